package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Trips by paths on a large grid whose trees are no longer kept, as with more destinations than
 * trees fit in the heap.
 */
class WithoutTreeTest {
  private static final int SIDE = 63;
  private static final PhGraph GRID = grid();
  private static final Waypoint GOAL = Waypoint.junction(GRID.network().requireNode("62.62"));

  private final RandomGenerator places = new SplittableRandom(2);
  private Planner planner = new Planner();

  @Test
  void aChangeSpreadOverTheRouteIsPricedWithoutASearch() {
    Plan first = from("0.0");
    PhGraph slower = scaled(edge -> 1.1);
    Plan next = after(first, first.route()[0], slower, planner);
    assertThat(next.route())
        .containsExactly(Arrays.copyOfRange(first.route(), 1, first.route().length));
    assertThat(next.expectedS())
        .isCloseTo(1.1 * (first.expectedS() - GRID.meanS(first.route()[0], 0)), within(1.0));
    assertThat(searched(first.route()[0], slower)).isFalse();
  }

  @Test
  void oneSlowEdgeFarAheadIsAvoided() {
    Plan first = from("0.0");
    int jammed = first.route()[50];
    PhGraph slower = scaled(edge -> edge == jammed ? 10 : 1);
    assertThat(after(first, first.route()[0], slower, planner).route()).doesNotContain(jammed);
    assertThat(searched(first.route()[0], slower)).isTrue();
  }

  @Test
  void aVehicleThatStraysIsLedBackByAWayNearlyAsQuickAsTheBest() {
    DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    for (int row = 1; row < SIDE - 1; row++) {
      Plan first = from(row + "." + (1 + 7 * row % 20));
      int strayed = wrongExit(first);
      planner = new Planner();
      Plan back = after(first, strayed, GRID, planner);
      assertThat(searched(strayed, GRID)).isFalse();
      assertThat(Exits.of(GRID.network(), Conditions.NONE).allows(strayed, back.route())).isTrue();
      excess.accept(back.expectedS() / after(null, strayed, GRID, new Planner()).expectedS() - 1);
    }
    assertThat(excess.getAverage()).isBetween(-1e-6, PlannerTuning.TUNING.timeMargin());
    assertThat(excess.getMax()).isLessThan(0.03);
  }

  @Test
  void aVehicleInADeadEndIsLedBackWithoutASearch() {
    int deadEnd = GRID.network().requireEdge("in");
    Plan back = after(from("10.40"), deadEnd, GRID, planner);
    assertThat(searched(deadEnd, GRID)).isFalse();
    assertThat(back.route()).containsExactly(after(null, deadEnd, GRID, new Planner()).route());
  }

  @Test
  void aCrowdThatStraysSharesATree() {
    Plan first = from("5.5");
    for (int van = 0; van < 10; van++) {
      after(first, wrongExit(first), GRID, planner);
    }
    assertThat(searched(wrongExit(first), GRID)).isTrue();
  }

  @Test
  void aSearchThatIsAimedByLandmarksFindsTheBestWayAmongFewerEdges() {
    assertThat(excessOfTrips(GRID).getMax()).isLessThan(1e-4);
    Exits exits = Exits.of(GRID.network(), Situation.of(GRID, 0).forKind(null, 0).conditions());
    int[] starts = exits.from(GRID.network().requireNode("30.10"), -1);
    Waypoint goal = Waypoint.junction(GRID.network().requireNode("30.40"));
    MeanTree aimed = planner.cache().landmarks(exits).aimedTree(GRID, exits, goal, starts, 0);
    MeanTree plain = new MeanTree(GRID, exits, goal, 0, 0);
    assertThat(aimed.bestOf(Approach.START, starts))
        .isEqualTo(plain.bestOf(Approach.START, starts));
    assertThat(aimed.found()).isLessThan(plain.found() / 2);
  }

  @Test
  void landmarksOfOlderPricesCostLittleTime() {
    excessOfTrips(GRID);
    RandomGenerator random = new SplittableRandom(3);
    assertThat(excessOfTrips(scaled(edge -> random.nextDouble(0.5, 1.1))).getAverage())
        .isBetween(-1e-6, PlannerTuning.TUNING.timeMargin());
  }

  /** How much slower than the best the routes are of trips with destinations of their own. */
  private DoubleSummaryStatistics excessOfTrips(PhGraph graph) {
    DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    for (int trip = 0; trip < 80; trip++) {
      Waypoint from = Waypoint.junction(places.nextInt(SIDE * SIDE));
      Waypoint to = Waypoint.junction(places.nextInt(SIDE * SIDE));
      Situation now = Situation.of(graph, 0);
      Plan plan = planner.plan(Request.between(from, to, 0, Request.Method.SHARED_POLICY), now);
      Plan best = new Planner().plan(Request.between(from, to, 0, Request.Method.LEAST_MEAN), now);
      excess.accept(plan.expectedS() / best.expectedS() - 1);
    }
    return excess;
  }

  private static int wrongExit(Plan plan) {
    Network network = GRID.network();
    return IntStream.range(network.outStart(plan.node()), network.outEnd(plan.node()))
        .map(network::outEdge)
        .filter(edge -> edge != plan.route()[0])
        .findFirst()
        .orElseThrow();
  }

  private static Plan from(String node) {
    Waypoint origin = Waypoint.junction(GRID.network().requireNode(node));
    return new Planner()
        .plan(
            Request.between(origin, GOAL, 0, Request.Method.SHARED_POLICY), Situation.of(GRID, 0));
  }

  private static Plan after(Plan previous, int edge, PhGraph graph, Planner by) {
    return by.plan(atEndOf(edge).following(previous), Situation.of(graph, 0));
  }

  private static Request atEndOf(int edge) {
    return Request.between(Waypoint.on(edge, 1), GOAL, 1000, Request.Method.SHARED_POLICY);
  }

  private boolean searched(int edge, PhGraph graph) {
    Conditions open = Situation.of(graph, 0).forKind(null, 1000).conditions();
    return planner.cache().keptTree(Question.of(atEndOf(edge), graph, open).get(0)) != null;
  }

  private static PhGraph scaled(IntToDoubleFunction factor) {
    FixedGraph.Builder graph = FixedGraph.on(GRID.network());
    for (int edge = 0; edge < GRID.network().edgeCount(); edge++) {
      graph
          .shape(edge, GRID.shape(edge))
          .level(edge, factor.applyAsDouble(edge) * GRID.level(edge, 0));
    }
    return graph.build();
  }

  private static PhGraph grid() {
    RandomGenerator random = new SplittableRandom(1);
    StringBuilder roads = new StringBuilder();
    for (int line = 0; line < SIDE; line++) {
      for (int block = 0; block + 1 < SIDE; block++) {
        for (List<String> ends :
            List.of(
                List.of(line + "." + block, line + "." + (block + 1)),
                List.of(block + "." + line, (block + 1) + "." + line))) {
          for (int way = 0; way < 2; way++) {
            roads.append(
                "%1$s-%2$s %1$s %2$s %3$d\n"
                    .formatted(ends.get(way), ends.get(1 - way), random.nextInt(6, 15)));
          }
        }
      }
    }
    roads.append("in 10.40 yard 10\nout yard 10.40 10\n");
    return Graphs.of(roads.toString());
  }
}
