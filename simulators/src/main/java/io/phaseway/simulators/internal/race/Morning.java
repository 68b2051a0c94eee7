package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.traffic.Traffic;
import io.phaseway.simulators.internal.traffic.World;
import io.phaseway.solver.internal.conditions.Conditions;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * One simulated morning: traffic, learning from its reports, and trials setting off at a steady
 * rate.
 */
final class Morning {
  static final long FILL_MS = 15 * 60_000;
  private static final long BLOCK_MS = 30 * 60_000;
  private static final int BLOCKS = 4;
  static final long REFRESH_MS = 20_000;
  private static final long TRIAL_MS = 10_000;

  /** Trials go to a few depots that change each day, which keeps the number of solves down. */
  private static final int DEPOTS = 4;

  private static final int FEWEST_EDGES = 7;

  /** One reporting car for so many edges. */
  static final int EDGES_PER_REPORTER = 5;

  private final Network network;
  private final OfflineModel model;
  private final Traffic traffic;
  private final RandomGenerator random;
  private final long firstMs;
  private final int[] depots;
  private final OfflineService phaseway;
  private final OfflineService independent;
  private Navigator navigator;

  Morning(World world, OfflineModel model, long startMs, long seed) {
    this.model = model;
    network = model.current().network();
    traffic =
        new Traffic(
            network,
            world,
            seed,
            startMs,
            network.edgeCount() / EDGES_PER_REPORTER,
            new Reports(model));
    random = new SplittableRandom(~seed);
    firstMs = startMs + FILL_MS;
    depots = random.ints(DEPOTS, 0, network.nodeCount()).toArray();
    phaseway = new OfflineService(model.current(), model::learn);
    independent = new OfflineService(new Independent(model.current()), lesson -> {});
    navigator = new Navigator(model.current(), Conditions.NONE, startMs);
  }

  /** Runs until the last trial has arrived; a negative {@code day} only learns. */
  List<TripTrial> run(int day) {
    List<TripTrial> trials = new ArrayList<>();
    long lastMs = firstMs + BLOCKS * BLOCK_MS;
    while (traffic.nowMs() < lastMs || !trials.stream().allMatch(TripTrial::finished)) {
      traffic.step();
      long sinceMs = traffic.nowMs() - firstMs;
      if (sinceMs % REFRESH_MS == 0) {
        refresh();
      }
      if (day >= 0 && sinceMs >= 0 && traffic.nowMs() < lastMs && sinceMs % TRIAL_MS == 0) {
        trials.add(start(day * BLOCKS + (int) (sinceMs / BLOCK_MS)));
      }
    }
    return trials;
  }

  private void refresh() {
    LearnedGraph graph = model.refresh();
    phaseway.refresh(graph, traffic.nowMs());
    independent.refresh(new Independent(graph), traffic.nowMs());
    navigator = new Navigator(graph, Conditions.NONE, traffic.nowMs());
  }

  private TripTrial start(int block) {
    int destination = depots[random.nextInt(DEPOTS)];
    int[] route = new int[0];
    while (route.length < FEWEST_EDGES) {
      route = navigator.route(random.nextInt(network.nodeCount()), -1, destination);
    }
    TripTrial trial =
        new TripTrial(
            block,
            network.from(route[0]),
            destination,
            traffic.nowMs(),
            random.nextLong(),
            navigator.expectedS(route));
    for (Strategy strategy : List.of(Strategy.FIXED, Strategy.NAVIGATOR)) {
      traffic.enter(
          new RouteRider(trial, strategy, network, () -> navigator, route),
          route[0],
          trial.startMs);
    }
    for (Strategy strategy : List.of(Strategy.INDEPENDENT, Strategy.PHASEWAY)) {
      for (Deadline deadline : Deadline.values()) {
        AdvisedRider rider =
            new AdvisedRider(
                trial,
                new TripTrial.Entry(strategy, deadline),
                strategy == Strategy.PHASEWAY ? phaseway : independent);
        traffic.enter(rider, rider.start(), trial.startMs);
      }
    }
    return trial;
  }
}
