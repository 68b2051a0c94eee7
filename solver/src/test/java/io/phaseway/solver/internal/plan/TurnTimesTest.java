package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.policy.Effort;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Turn times and points on edges in the choice of route. */
class TurnTimesTest {
  private static final int NODES = 14;

  /** A graph with a fixed time for each turn. */
  private record WithTurns(PhGraph base, double[] turnsS) implements PhGraph {
    @Override
    public Network network() {
      return base.network();
    }

    @Override
    public Shape shape(int edge) {
      return base.shape(edge);
    }

    @Override
    public double level(int edge, long atMs) {
      return base.level(edge, atMs);
    }

    @Override
    public double @Nullable [] transfer(int turn) {
      return base.transfer(turn);
    }

    @Override
    public long asOfMs() {
      return 0;
    }

    @Override
    public double turnS(int turn, double beforeS, double afterS) {
      return turnsS[turn];
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @EnumSource(names = {"LEAST_MEAN", "OWN_POLICY"})
  void aLeftTurnThatWaitsLosesToGoingStraightOn(Request.Method method) {
    PhGraph roads = Graphs.of("in s m 40\nleft m t 40\nstraight m t 60");
    Network network = roads.network();
    double[] turnsS = new double[network.turnCount()];
    turnsS[network.turn(0, network.requireEdge("left"))] = 60;
    Request request = Request.between(junction(network, "s"), junction(network, "t"), 0, method);
    for (double budgetS : new double[] {Double.NaN, 110}) {
      Plan plan =
          new Planner()
              .plan(request.within(budgetS), Situation.of(new WithTurns(roads, turnsS), 0));
      assertThat(plan.route()).containsExactly(0, network.requireEdge("straight"));
      assertThat(plan.expectedS()).isCloseTo(100, within(0.01));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithAPlainDijkstra(int seed) {
    RandomGenerator random = new SplittableRandom(seed);
    PhGraph graph = random(random, true);
    int edges = graph.network().edgeCount();
    for (int run = 0; run < 10; run++) {
      Place from = new Place(random.nextInt(edges), random.nextDouble(0.02));
      Place to =
          new Place(
              random.nextInt(4) == 0 ? from.edge() : random.nextInt(edges), random.nextDouble());
      check(graph, from, to);
      check(
          random(random, false),
          new Place(random.nextInt(NODES), random.nextDouble()),
          new Place(random.nextInt(NODES), random.nextDouble()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void vehiclesReachWhatAPolicyWithTurnTimesPromises(int seed) {
    RandomGenerator random = new SplittableRandom(seed);
    PhGraph graph = random(random, false);
    int to = graph.network().requireNode("" + random.nextInt(6, 10));
    double meanS =
        PolicyFollowers.drive(graph, graph, 0, to, Double.NaN, Effort.QUERY, 1)
            .promised()
            .expectedS();
    PolicyFollowers fleet =
        PolicyFollowers.drive(graph, graph, 0, to, 1.1 * meanS, Effort.QUERY, 20_000);
    assertThat(fleet.onTime()).isCloseTo(fleet.promised().probability(), within(0.015));
  }

  private static void check(PhGraph graph, Place from, Place to) {
    double leastS = dijkstraS(graph, from, to);
    for (Request.Method method : List.of(Request.Method.LEAST_MEAN, Request.Method.OWN_POLICY)) {
      Request request =
          Request.between(
              Waypoint.on(from.edge(), from.fraction()),
              Waypoint.on(to.edge(), to.fraction()),
              0,
              method);
      Plan plan = new Planner().plan(request, Situation.of(graph, 0));
      assertThat(plan.expectedS())
          .as("%s from %s to %s", method, from, to)
          .isCloseTo(leastS, within(1e-3 * leastS + 1e-3));
    }
  }

  /** Half of the turns take time, and some may save up to half of the edge before. */
  private static PhGraph random(RandomGenerator random, boolean saving) {
    PhGraph roads = Graphs.random(random, NODES, false);
    double[] turnsS = new double[roads.network().turnCount()];
    Arrays.setAll(
        turnsS,
        turn ->
            random.nextBoolean()
                ? random.nextDouble(40)
                : saving
                    ? -random.nextDouble(0.5) * roads.meanS(roads.network().turnFrom(turn), 0)
                    : 0);
    return new WithTurns(roads, turnsS);
  }

  /** Forward, with a label at the end of each edge and no queue. The graphs have no U-turns. */
  private static double dijkstraS(PhGraph graph, Place from, Place to) {
    if (from.edge() == to.edge() && from.fraction() <= to.fraction()) {
      return (to.fraction() - from.fraction()) * graph.meanS(from.edge(), 0);
    }
    Network network = graph.network();
    Map<Integer, Double> open =
        new HashMap<>(Map.of(from.edge(), (1 - from.fraction()) * graph.meanS(from.edge(), 0)));
    Map<Integer, Double> done = new HashMap<>();
    double leastS = Double.POSITIVE_INFINITY;
    while (!open.isEmpty()) {
      int edge = Collections.min(open.entrySet(), Map.Entry.comparingByValue()).getKey();
      done.put(edge, open.remove(edge));
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        int next = network.turnTo(turn);
        double enteredS = done.get(edge) + graph.turnS(turn, 0, 0);
        double exitS = enteredS + graph.meanS(next, 0);
        if (next == to.edge()) {
          leastS = Math.min(leastS, enteredS + to.fraction() * graph.meanS(next, 0));
        } else if (exitS < done.getOrDefault(next, Double.POSITIVE_INFINITY)) {
          open.merge(next, exitS, Math::min);
        }
      }
    }
    return leastS;
  }

  private static Waypoint junction(Network network, String id) {
    return Waypoint.junction(network.requireNode(id));
  }
}
