package io.phaseway.simulators.internal.race;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.traffic.Rider;
import java.util.function.Supplier;

/** Drives a trial by least-mean routes, which are the same for every deadline. */
final class RouteRider extends Rider {
  private final TripTrial trial;
  private final Strategy strategy;
  private final Network network;
  private final Supplier<Navigator> navigator;
  private final int[] firstRoute;
  private int driven;

  RouteRider(
      TripTrial trial,
      Strategy strategy,
      Network network,
      Supplier<Navigator> navigator,
      int[] firstRoute) {
    super(trial.seed);
    this.trial = trial;
    this.strategy = strategy;
    this.network = network;
    this.navigator = navigator;
    this.firstRoute = firstRoute;
  }

  @Override
  protected int reached(int edge, long enteredAtMs, long exitedMs) {
    int node = network.to(edge);
    if (node == trial.destination) {
      for (Deadline deadline : Deadline.values()) {
        trial.arrive(new TripTrial.Entry(strategy, deadline), exitedMs);
      }
      return -1;
    }
    return strategy == Strategy.FIXED
        ? firstRoute[++driven]
        : navigator.get().route(node, edge, trial.destination)[0];
  }
}
