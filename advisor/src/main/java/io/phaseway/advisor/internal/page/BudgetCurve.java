package io.phaseway.advisor.internal.page;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.query.PathAnswer;
import io.phaseway.solver.internal.query.RouteAnswer;
import io.phaseway.solver.internal.query.RouteQuery;
import io.phaseway.streams.internal.live.Live;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The planner's answer: the advice for one budget, and the chance of being on time for others.
 *
 * @param budgetS the budget asked for, or else one that is met about four times in five
 */
record BudgetCurve(String from, String to, double budgetS, RouteAnswer advice, List<Point> curve) {
  private static final int STEPS = 40;
  private static final double USUAL_CHANCE = 0.8;

  /**
   * The chance when following the advice, and when holding to the route that is quickest on
   * average.
   */
  record Point(double budgetS, @Nullable Double advised, @Nullable Double fixed) {}

  static BudgetCurve of(Live live, int from, int to, Optional<Double> budgetS) {
    PhGraph graph = live.conditions().priced(live.graph());
    Network network = graph.network();
    long atMs = live.nowMs();
    RouteQuery query = new RouteQuery(graph, live.conditions(), from, to, List.of(), atMs);
    RouteAnswer quickest = query.answer(Double.NaN);
    List<Double> quantilesS = quickest.quantilesS();
    List<String> route = quickest.advice().route();
    if (quantilesS == null || route == null) {
      return new BudgetCurve(network.nodeId(from), network.nodeId(to), 0, quickest, List.of());
    }
    int[] edges = route.stream().mapToInt(network::requireEdge).toArray();
    double spreadS = Math.max(1, quantilesS.get(quantilesS.size() - 1) - quantilesS.get(0));
    double lowS = Math.max(0, quantilesS.get(0) - 0.25 * spreadS);
    List<Point> curve = new ArrayList<>();
    for (int step = 0; step <= STEPS; step++) {
      double eachS = Math.min(RouteQuery.LONGEST_BUDGET_S, lowS + 1.75 * spreadS * step / STEPS);
      curve.add(
          new Point(
              eachS,
              query.answer(eachS).advice().onTimeProbability(),
              PathAnswer.of(graph, edges, eachS, List.of(), atMs).onTimeProbability()));
    }
    double usualS = Math.ceil(quantilesS.get((int) Math.round(20 * USUAL_CHANCE) - 1));
    double chosenS = budgetS.orElse(Math.min(RouteQuery.LONGEST_BUDGET_S, usualS));
    return new BudgetCurve(
        network.nodeId(from), network.nodeId(to), chosenS, query.answer(chosenS), curve);
  }
}
