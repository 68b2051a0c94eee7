package io.phaseway.solver.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.MeanRange;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.hierarchy.Contraction;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The search on learned grids whose edges each have a rush of their own, and whose turns differ.
 */
class RouteFinderTest {
  private static final int SIDE = 14;
  private static final long HOUR_MS = 3_600_000;
  private static final long MONDAY_MS = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final long SEVEN_MS = MONDAY_MS + (7 * 24 + 7) * HOUR_MS;

  @ParameterizedTest
  @CsvSource({"1, 20", "2, 20", "3, 200"})
  void aBoundChangesNoRouteAndOneSearchServesManyDestinations(int seed, double blockS) {
    RandomGenerator random = new SplittableRandom(seed);
    PhGraph graph = learned(grid(random, blockS), random);
    Network network = graph.network();
    BitSet closed = new BitSet();
    random.ints(30, 0, network.edgeCount()).forEach(closed::set);
    Exits exits = Exits.of(network, Conditions.NONE.closing(closed));
    RouteFinder unaided = new RouteFinder(never -> {});
    RouteFinder aimed = new RouteFinder(Runnable::run);
    List<Waypoint> places =
        random
            .ints(40, 0, network.edgeCount())
            .mapToObj(edge -> Waypoint.on(edge, random.nextDouble()))
            .toList();
    for (int origin = 0; origin < 40; origin++) {
      SearchInput input =
          from(
              graph,
              exits,
              random.nextInt(network.nodeCount()),
              SEVEN_MS + origin / 10 * HOUR_MS / 3);
      FoundRoute[] row = aimed.findAll(input, places);
      for (int k = 0; k < places.size(); k++) {
        FoundRoute plain = unaided.find(input, places.get(k));
        assertThat(aimed.find(input, places.get(k))).usingRecursiveComparison().isEqualTo(plain);
        assertThat(row[k]).usingRecursiveComparison().isEqualTo(plain);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "3, 4"})
  void aBoundChangesNoPolicy(int seed, int trips) {
    RandomGenerator random = new SplittableRandom(seed);
    PhGraph graph = learned(grid(random, 20), random);
    Network network = graph.network();
    RouteFinder aimed = new RouteFinder(Runnable::run);
    network.contraction().hierarchy();
    aimed.prepare(graph, Conditions.NONE, SEVEN_MS);
    for (int round = 0; round < 10; round++) {
      Waypoint to = Waypoint.on(random.nextInt(network.edgeCount()), 0.3);
      List<Demand> demands =
          random
              .ints(trips, 0, network.nodeCount())
              .mapToObj(
                  node ->
                      new Demand(
                          "",
                          VehicleKind.CAR,
                          to,
                          node,
                          -1,
                          SEVEN_MS,
                          SEVEN_MS,
                          SEVEN_MS + 300_000))
              .toList();

      Policy policy =
          PolicySolver.solve(graph, Conditions.NONE, demands, SEVEN_MS, Effort.LIVE, aimed);

      assertThat(policy.encode(network))
          .isEqualTo(PolicySolver.solve(graph, Conditions.NONE, demands, SEVEN_MS).encode(network));
    }
    SearchInput input = from(graph, Exits.of(network, Conditions.NONE), 0, SEVEN_MS);
    assertThat(aimed.leastTimesTo(input, SEVEN_MS).applyAsDouble(network.edgeCount() - 1))
        .as("a bound was at hand")
        .isGreaterThan(100);
  }

  @Test
  void aDestinationThatMustBeWaitedForNeedsNoSearchOfTheWholeMap() {
    RandomGenerator random = new SplittableRandom(6);
    PhGraph graph = learned(grid(random, 20), random);
    Network network = graph.network();
    int square = network.nodeIndex("1.1");
    BitSet tried = new BitSet();
    SearchInput input =
        from(graph, Exits.of(network, Conditions.NONE), network.nodeIndex("0.0"), SEVEN_MS)
            .through(
                (trail, edge, atMs) -> {
                  tried.set(edge);
                  return network.to(edge) == square ? SEVEN_MS + HOUR_MS : atMs;
                });

    FoundRoute found = new RouteFinder(never -> {}).find(input, Waypoint.junction(square));

    assertThat(found.seconds()).isBetween(3600.0, 3700.0);
    assertThat(tried.cardinality()).isLessThan(network.edgeCount() / 2);
  }

  @Test
  void noRouteOfASmallGraphIsQuicker() {
    RandomGenerator random = new SplittableRandom(4);
    PhGraph graph = learned(Graphs.random(random, 12, false).network(), random);
    Exits exits = Exits.of(graph.network(), Conditions.NONE);
    RouteFinder finder = new RouteFinder(Runnable::run);
    for (int from = 0; from < 12; from++) {
      for (int to = (from + 1) % 12; to != from; to = (to + 1) % 12) {
        FoundRoute found = finder.find(from(graph, exits, from, SEVEN_MS), Waypoint.junction(to));
        assertThat(found.seconds())
            .isCloseTo(leastS(graph, exits, from, to, new int[0]), within(0.01));
      }
    }
  }

  @Test
  void equalRoutesAreChosenAlikeWithAndWithoutABound() {
    StringBuilder roads = new StringBuilder();
    forEachBlock((one, other) -> roads.append("%1$s-%2$s %1$s %2$s 10\n".formatted(one, other)));
    PhGraph graph = Graphs.of(roads.toString());
    Exits exits = Exits.of(graph.network(), Conditions.NONE);
    RouteFinder unaided = new RouteFinder(never -> {});
    RouteFinder aimed = new RouteFinder(Runnable::run);
    for (int node = 1; node < SIDE * SIDE; node++) {
      SearchInput input = from(graph, exits, node * 7 % (SIDE * SIDE), 0);
      assertThat(aimed.find(input, Waypoint.junction(node)).edges())
          .containsExactly(unaided.find(input, Waypoint.junction(node)).edges());
    }
  }

  /**
   * An hour's drive leads to a bridge that takes 100 s, or 900 s around eight, and a 400 s bypass.
   */
  @Test
  void aFarRoadIsPricedForTheHourAtWhichItIsReached() {
    Network network = Graphs.of("long a b 3600\nbridge b c 100\nbypass b c 400").network();
    OfflineModel model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    for (int minute = 5 * 60; minute < 11 * 60; minute++) {
      for (int edge = 0; edge < 3; edge++) {
        double seconds = edge == 1 && Math.abs(minute - 8 * 60) < 30 ? 900 : network.typicalS(edge);
        model.learn(
            new Lesson.Passage(edge, MONDAY_MS + 60_000L * minute, seconds, true, -1, 0, minute));
      }
    }
    PhGraph graph = model.refresh();

    assertThat(lastEdge(graph, SEVEN_MS)).isEqualTo("bypass");
    assertThat(lastEdge(graph, SEVEN_MS + HOUR_MS)).isEqualTo("bridge");
  }

  @Test
  void pricesAreTheSameLaidOutFlatAndLieWithinTheirRange() {
    RandomGenerator random = new SplittableRandom(5);
    Network network = grid(random, 20);
    OfflineModel model = teach(network, random);
    model.refresh().meanRange(SEVEN_MS, SEVEN_MS + HOUR_MS);
    for (int round = 0; round < 5; round++) {
      drive(model, network, SEVEN_MS + 20_000 * round, random);
      PhGraph graph = model.refresh();
      long fromMs = SEVEN_MS - 7 * 60_000;
      long[] instants = random.longs(20, fromMs, SEVEN_MS + HOUR_MS).toArray();
      double[] before = prices(graph, instants);

      MeanRange range = graph.meanRange(fromMs, SEVEN_MS + HOUR_MS);

      assertThat(prices(graph, instants)).isEqualTo(before);
      for (int edge = 0; edge < network.edgeCount(); edge++) {
        for (long atMs : instants) {
          assertThat(graph.meanS(edge, atMs))
              .isBetween(range.leastS()[edge] - 1e-9, range.mostS()[edge] + 1e-9);
        }
      }
    }
  }

  @Test
  void aStoredOrderIsUsedAndADamagedOneIsNot() {
    Contraction first = grid(new SplittableRandom(6), 20).contraction();
    Contraction restored = grid(new SplittableRandom(6), 20).contraction();
    Contraction damaged = grid(new SplittableRandom(6), 20).contraction();
    restored.restore(first.order());
    damaged.restore(new byte[first.order().length]);

    assertThat(restored.hierarchy().arcCount()).isEqualTo(first.hierarchy().arcCount());
    assertThat(damaged.hierarchy()).isNull();
  }

  private static double[] prices(PhGraph graph, long[] instants) {
    Network network = graph.network();
    return DoubleStream.concat(
            IntStream.range(0, network.turnCount()).mapToDouble(turn -> graph.turnS(turn, 20, 30)),
            IntStream.range(0, network.edgeCount() * instants.length)
                .mapToDouble(k -> graph.meanS(k / instants.length, instants[k % instants.length])))
        .toArray();
  }

  private static String lastEdge(PhGraph graph, long atMs) {
    Exits exits = Exits.of(graph.network(), Conditions.NONE);
    FoundRoute found =
        new RouteFinder(Runnable::run).find(from(graph, exits, 0, atMs), Waypoint.junction(2));
    return graph.network().edgeId(found.edges()[1]);
  }

  /** Tries every route that repeats no edge and takes no penalty. */
  private static double leastS(PhGraph graph, Exits exits, int node, int to, int[] route) {
    if (node == to) {
      return Drive.whole(graph, route, SEVEN_MS).meanS();
    }
    return Arrays.stream(exits.from(node, route.length == 0 ? -1 : route[route.length - 1]))
        .filter(edge -> Arrays.stream(route).noneMatch(driven -> driven == edge))
        .mapToDouble(
            edge ->
                leastS(
                    graph,
                    exits,
                    graph.network().to(edge),
                    to,
                    IntStream.concat(Arrays.stream(route), IntStream.of(edge)).toArray()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static SearchInput from(PhGraph graph, Exits exits, int node, long atMs) {
    return new SearchInput(
        graph,
        exits,
        List.of(new SearchInput.Start(Approach.START, List.of(), exits.from(node, -1))),
        atMs);
  }

  private static Network grid(RandomGenerator random, double blockS) {
    NetworkBuilder builder = new NetworkBuilder();
    forEachBlock(
        (one, other) ->
            builder.edge(one + "-" + other, one, other, blockS * random.nextDouble(0.5, 1.5)));
    return builder.build();
  }

  private static void forEachBlock(BiConsumer<String, String> road) {
    for (int line = 0; line < SIDE; line++) {
      for (int block = 0; block + 1 < SIDE; block++) {
        road.accept(line + "." + block, line + "." + (block + 1));
        road.accept(line + "." + (block + 1), line + "." + block);
        road.accept(block + "." + line, (block + 1) + "." + line);
        road.accept((block + 1) + "." + line, block + "." + line);
      }
    }
  }

  private static PhGraph learned(Network network, RandomGenerator random) {
    return teach(network, random).refresh();
  }

  private static OfflineModel teach(Network network, RandomGenerator random) {
    OfflineModel model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    for (int walk = 0; walk < 400; walk++) {
      drive(model, network, MONDAY_MS + 6 * HOUR_MS + 36_000L * walk, random);
    }
    return model;
  }

  /** A walk on which each edge is slower around eight, and before every third turn. */
  private static void drive(
      OfflineModel model, Network network, long atMs, RandomGenerator random) {
    double hours = atMs % (24 * HOUR_MS) / (double) HOUR_MS;
    int before = -1;
    double beforeS = 0;
    int edge = random.nextInt(network.edgeCount());
    for (int k = 0; k < 30; k++) {
      int turn = random.nextInt(network.turnStart(edge), network.turnEnd(edge));
      double seconds =
          network.typicalS(edge)
              * (1 + edge % 4 * Math.exp(-2 * Math.pow(hours - 8, 2)))
              * (turn % 3 == 0 ? 1.5 : 1)
              * random.nextDouble(0.9, 1.1);
      model.learn(new Lesson.Passage(edge, atMs, seconds, true, before, beforeS, atMs));
      before = edge;
      beforeS = seconds;
      edge = network.turnTo(turn);
    }
  }
}
