package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.WrittenGraph;

/** The one way to a route's time distribution, for advice, path queries and the backtest alike. */
public final class Forecaster {
  private Forecaster() {}

  /**
   * The time from {@code atMs} to the end of the route, which begins at the junction approached. A
   * hand-written graph is the truth by definition, so it is convolved exactly.
   */
  public static Forecast forecast(
      PhGraph graph, Tracker tracker, Approach approach, int[] route, long atMs) {
    if (graph instanceof WrittenGraph) {
      return new ConvolvedForecast(graph, approach, route, atMs);
    }
    return SkewedForecast.of(RouteMoments.of(graph, approach, route, atMs));
  }
}
