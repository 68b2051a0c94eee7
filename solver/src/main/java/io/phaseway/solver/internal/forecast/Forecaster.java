package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.model.WrittenGraph;
import org.jspecify.annotations.Nullable;

/** The one way to a route's time distribution, for advice, path queries and the backtest alike. */
public final class Forecaster {
  private Forecaster() {}

  /**
   * The time from {@code atMs} to the end of the route, which begins at the junction approached. A
   * hand-written graph is the truth by definition, so it is convolved exactly.
   */
  public static Forecast forecast(
      PhGraph graph, Tracker tracker, Approach approach, int[] route, long atMs) {
    return forecast(graph, tracker, approach, route, atMs, null);
  }

  /** The same, without pricing again the end that the route shares with a {@code known} one. */
  public static Forecast forecast(
      PhGraph graph,
      Tracker tracker,
      Approach approach,
      int[] route,
      long atMs,
      @Nullable Itinerary known) {
    if (graph instanceof WrittenGraph) {
      return new ConvolvedForecast(graph, approach, route, atMs);
    }
    MomentSum tally =
        known == null
            ? MomentSum.of(graph, approach, route, atMs)
            : known.tally(graph, approach, route, atMs);
    Forecast plain = SkewedForecast.of(tally.moments());
    Calibration calibration = graph.calibration();
    Stretch stretch = tally.stretch(graph.novelty(atMs), tracker.pastS(), tracker.pace());
    if (calibration == null || stretch.meanS() <= 0) {
      return plain;
    }
    if (route.length > RegimeForecast.MOST_EDGES) {
      return new CalibratedForecast(calibration.law(stretch), plain);
    }
    double meanS = stretch.meanS() * calibration.paceFactor(stretch);
    return new RegimeForecast(graph, approach, route, atMs, meanS, stretch.doubt(), plain);
  }
}
