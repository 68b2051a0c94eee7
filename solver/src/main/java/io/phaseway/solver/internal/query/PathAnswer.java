package io.phaseway.solver.internal.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distribution of the time along given edges. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PathAnswer(
    double meanS, double sdS, List<Double> quantilesS, @Nullable Double onTimeProbability) {
  public static final int MOST_EDGES = 10_000;

  /**
   * The budget is NaN if there is none. The driven edges end where the path begins, at {@code
   * atMs}.
   */
  public static PathAnswer of(
      Planner planner,
      Situation situation,
      VehicleKind kind,
      int[] edges,
      double budgetS,
      List<Driven> driven,
      long atMs) {
    PhGraph graph = situation.forKind(kind, atMs).conditions().priced(situation.graph());
    if (edges.length == 0 || edges.length > MOST_EDGES) {
      throw new BadInputException(
          "a path has 1 to " + MOST_EDGES + " edges; found " + edges.length);
    }
    RouteQuery.requireBudget(budgetS);
    Network network = graph.network();
    Driven.requireConsecutive(network, edges);
    Tracker tracker = Driven.track(graph, driven, atMs);
    int lastEdge = Driven.lastEdge(network, driven, network.from(edges[0]));
    Forecast forecast =
        planner
            .plan(Request.along(network, lastEdge, edges, atMs).by(kind).after(tracker), situation)
            .forecast();
    return new PathAnswer(
        Advice.seconds(forecast.meanS()),
        Advice.seconds(forecast.sdS()),
        Quantiles.of(forecast::quantile),
        Double.isNaN(budgetS) ? null : Advice.chance(forecast.probability(budgetS)));
  }
}
