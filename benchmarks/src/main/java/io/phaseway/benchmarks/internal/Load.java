package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.advisor.internal.service.InputProducer;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.simulators.internal.traffic.GpsReceiver;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.streams.internal.kafka.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import java.util.random.RandomGenerator;

/**
 * A fleet's telemetry, made beforehand. Trips set off within the same few seconds, an hour ago, and
 * hold to their least-mean routes with times drawn from the graph.
 *
 * @param traversals in order of exit
 * @param exitsMs when each of them ends
 * @param positions the start of the same drives as GPS fixes, in order of time
 */
record Load(
    List<InputProducer.Item> starts,
    List<InputProducer.Item> traversals,
    long[] exitsMs,
    BitSet edges,
    List<InputProducer.Item> positions) {
  static final int FIX_INTERVAL_S = 5;

  private static final long SPREAD_MS = 15_000;
  private static final int WALK_EDGES = 100;

  /** The trips' mean times lie between this and a third more. */
  private static final double SHORTEST_S = 1_050;

  private record Leg(long exitMs, InputProducer.Item item) {}

  /** Only what is driven in the first {@code seconds} is included. */
  static Load of(PhGraph graph, int destinations, int tripsEach, int seconds, int fixesEach) {
    Network network = graph.network();
    RandomGenerator random = new SplittableRandom(tripsEach);
    long firstMs = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
    List<InputProducer.Item> starts = new ArrayList<>();
    List<Leg> legs = new ArrayList<>();
    List<Leg> fixes = new ArrayList<>();
    BitSet edges = new BitSet();
    for (int[] route :
        Models.routes(graph, destinations, tripsEach, SHORTEST_S, SHORTEST_S * 4 / 3)) {
      String vehicle = "van-" + starts.size();
      long atMs = firstMs + random.nextLong(SPREAD_MS);
      long deadlineMs = atMs + (long) (1100 * Drive.whole(graph, route, 0).meanS());
      starts.add(
          Messages.of(
              network,
              vehicle,
              "t",
              Event.Start.between(
                  atMs, network.from(route[0]), network.to(route[route.length - 1]), deadlineMs)));
      List<Event.Traversal> driven = drive(graph, route, atMs, random);
      addFixes(network, vehicle, driven, fixesEach, fixes);
      for (Event.Traversal leg : driven) {
        if (leg.exitedMs() <= firstMs + 1000L * seconds) {
          legs.add(new Leg(leg.exitedMs(), Messages.of(network, vehicle, "t", leg)));
          edges.set(leg.edge());
        }
      }
    }
    legs.sort(Comparator.comparingLong(Leg::exitMs));
    fixes.sort(Comparator.comparingLong(Leg::exitMs));
    return new Load(
        starts,
        legs.stream().map(Leg::item).toList(),
        legs.stream().mapToLong(Leg::exitMs).toArray(),
        edges,
        fixes.stream().map(Leg::item).toList());
  }

  /** Sends the traversals in real time from now on, and has the answer to each timed. */
  CompletableFuture<Void> drive(Rig rig, Answers answers) {
    long startNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    IntToLongFunction due = k -> startNanos + 1_000_000 * (exitsMs[k] - exitsMs[0]);
    for (int k = 0; k < traversals.size(); k++) {
      answers.expect(requireNonNull(traversals.get(k).key()), exitsMs[k], due.applyAsLong(k));
    }
    return Threads.start("load", () -> rig.pace(traversals, due));
  }

  private static void addFixes(
      Network network, String vehicle, List<Event.Traversal> driven, int count, List<Leg> fixes) {
    GpsReceiver receiver = new GpsReceiver(network, vehicle);
    int on = 0;
    for (int k = 1; k <= count; k++) {
      long atMs = driven.get(0).enteredMs() + 1000L * FIX_INTERVAL_S * k;
      while (driven.get(on).exitedMs() < atMs) {
        on++;
      }
      Event.Traversal leg = driven.get(on);
      double tookMs = (double) (leg.exitedMs() - leg.enteredMs());
      Fix fix =
          receiver.fix(
              "t",
              atMs,
              leg.edge(),
              (atMs - leg.enteredMs()) / tookMs,
              3600 * network.spatialIndex().lengthM(leg.edge()) / tookMs);
      fixes.add(new Leg(atMs, Messages.of(network, vehicle, "t", new Event.Located(fix))));
    }
  }

  /** The lessons of a past week in which each edge was driven so often, on average. */
  static List<InputProducer.Item> history(PhGraph graph, int perEdge) {
    Network network = graph.network();
    RandomGenerator random = new SplittableRandom(perEdge);
    long weekMs = Duration.ofDays(7).toMillis();
    long firstMs = System.currentTimeMillis() - Duration.ofDays(8).toMillis();
    int walks = perEdge * network.edgeCount() / WALK_EDGES;
    List<InputProducer.Item> lessons = new ArrayList<>();
    for (int walk = 0; walk < walks; walk++) {
      int[] route = Fleets.walk(network, WALK_EDGES, random);
      int lastEdge = -1;
      double lastS = 0;
      for (Event.Traversal leg : drive(graph, route, firstMs + weekMs * walk / walks, random)) {
        double seconds = (leg.exitedMs() - leg.enteredMs()) / 1000.0;
        Lesson lesson =
            new Lesson.Passage(leg.edge(), leg.enteredMs(), seconds, true, lastEdge, lastS, walk);
        lessons.add(new InputProducer.Item(lesson.key(network), lesson.encode(network)));
        lastEdge = leg.edge();
        lastS = seconds;
      }
    }
    return lessons;
  }

  private static List<Event.Traversal> drive(
      PhGraph graph, int[] route, long startMs, RandomGenerator random) {
    List<Event.Traversal> legs = new ArrayList<>();
    Approach truth = Approach.START;
    long atMs = startMs;
    for (int edge : route) {
      int regime = random.nextDouble() < truth.entering(graph, edge)[0] ? 0 : 1;
      truth = Approach.at(edge, new double[] {1 - regime, regime});
      double seconds = graph.level(edge, 0) * graph.shape(edge).sample(regime, random);
      legs.add(new Event.Traversal(edge, atMs, atMs + 1 + (long) (1000 * seconds)));
      atMs = legs.get(legs.size() - 1).exitedMs();
    }
    return legs;
  }
}
