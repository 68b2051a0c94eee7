package io.phaseway.simulators.internal.bench;

import io.phaseway.advisor.internal.service.Inlet;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.RouteMoments;
import io.phaseway.solver.internal.guide.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * A fleet's telemetry, made beforehand. Trips set off within the same few seconds, an hour ago, and
 * hold to their least-mean routes with times drawn from the graph.
 *
 * @param traversals in order of exit
 * @param exitsMs when each of them ends
 */
record Load(List<Inlet.Item> starts, List<Inlet.Item> traversals, long[] exitsMs, BitSet edges) {
  private static final long SPREAD_MS = 15_000;

  /** The trips' mean times lie between this and a third more. */
  private static final double SHORTEST_S = 1_050;

  private record Leg(long exitMs, Inlet.Item item) {}

  /** Only what is driven in the first {@code seconds} is included. */
  static Load of(PhGraph graph, int destinations, int tripsEach, int seconds) {
    Network network = graph.network();
    RandomGenerator random = new SplittableRandom(tripsEach);
    long firstMs = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
    List<Inlet.Item> starts = new ArrayList<>();
    List<Leg> legs = new ArrayList<>();
    BitSet edges = new BitSet();
    for (int[] route :
        Models.routes(graph, destinations, tripsEach, SHORTEST_S, SHORTEST_S * 4 / 3)) {
      String vehicle = "van-" + starts.size();
      long atMs = firstMs + random.nextLong(SPREAD_MS);
      long deadlineMs = atMs + (long) (1100 * RouteMoments.marginalS(graph, route, 0));
      starts.add(
          Messages.of(
              network,
              vehicle,
              "t",
              new Event.Start(
                  atMs,
                  network.from(route[0]),
                  -1,
                  network.to(route[route.length - 1]),
                  deadlineMs,
                  true)));
      Approach truth = Approach.START;
      for (int edge : route) {
        int regime = random.nextDouble() < truth.entering(graph, edge)[0] ? 0 : 1;
        truth = Approach.at(edge, new double[] {1 - regime, regime});
        long exitMs =
            atMs
                + 1
                + (long) (1000 * graph.level(edge, 0) * graph.shape(edge).sample(regime, random));
        if (exitMs > firstMs + 1000L * seconds) {
          break;
        }
        legs.add(
            new Leg(
                exitMs,
                Messages.of(network, vehicle, "t", new Event.Traversal(edge, atMs, exitMs))));
        edges.set(edge);
        atMs = exitMs;
      }
    }
    legs.sort(Comparator.comparingLong(Leg::exitMs));
    return new Load(
        starts,
        legs.stream().map(Leg::item).toList(),
        legs.stream().mapToLong(Leg::exitMs).toArray(),
        edges);
  }
}
