package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Forecaster;
import io.phaseway.solver.internal.forecast.Itinerary;
import io.phaseway.solver.internal.forecast.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle that needs to know its way on.
 *
 * @param node the junction that it is at or approaching
 * @param budgetS the time left until its deadline; NaN if it has none
 * @param present what remains of the route that it was last given; empty if none
 */
public record Question(
    PhGraph graph,
    Exits exits,
    Tracker tracker,
    Approach approach,
    int node,
    int destination,
    long atMs,
    double budgetS,
    int[] present) {
  public boolean hasDeadline() {
    return !Double.isNaN(budgetS);
  }

  public Question withBudget(double seconds) {
    return new Question(graph, exits, tracker, approach, node, destination, atMs, seconds, present);
  }

  Question toward(int target, Exits open) {
    return new Question(graph, open, tracker, approach, node, target, atMs, budgetS, present);
  }

  /** The edges that it may take at the junction. */
  public int[] choices() {
    return exits.from(node, approach.edge());
  }

  public Forecast forecast(int[] route) {
    return forecast(route, null);
  }

  Forecast forecast(int[] route, @Nullable Itinerary known) {
    return Forecaster.forecast(graph, tracker, approach, route, atMs, known);
  }

  /** The edge that it has been told to take, or -1. */
  int presentEdge() {
    return present.length == 0 ? -1 : present[0];
  }
}
