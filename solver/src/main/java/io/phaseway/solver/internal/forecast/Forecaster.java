package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.model.WrittenGraph;
import org.jspecify.annotations.Nullable;

/** Gives a drive's time distribution. Only the planner calls it. */
public final class Forecaster {
  private Forecaster() {}

  /**
   * A hand-written graph is the truth by definition, so it is convolved exactly. Otherwise the end
   * that the route shares with a {@code known} one is not priced again.
   */
  public static Forecast forecast(Drive drive, Tracker tracker, @Nullable RouteTotals known) {
    PhGraph graph = drive.graph();
    if (graph instanceof WrittenGraph) {
      return new ConvolvedForecast(drive);
    }
    return of(
        drive,
        tracker,
        known == null ? MomentSum.of(drive, drive.route().length) : known.sum(drive));
  }

  /** The same from the drive's moments. */
  static Forecast of(Drive drive, Tracker tracker, MomentSum sum) {
    PhGraph graph = drive.graph();
    Forecast plain = SkewedForecast.of(sum.moments());
    Calibration calibration = graph.calibration();
    Stretch stretch =
        sum.stretch(
            graph.novelty(drive.atMs()),
            tracker.pastS(),
            tracker.pace(),
            graph.logPace(tracker.vehicleHash()),
            drive.advised(),
            tracker.adherence(graph));
    if (calibration == null || stretch.meanS() <= 0) {
      return plain;
    }
    if (drive.route().length > RegimeForecast.MOST_EDGES) {
      return new CalibratedForecast(calibration, stretch, plain);
    }
    double meanS = stretch.meanS() * calibration.paceFactor(stretch);
    return new RegimeForecast(drive, meanS, stretch, plain);
  }

  /** The forecast for several drives whose stretches have been added up. */
  public static Forecast forecast(Calibration calibration, Stretch stretch) {
    return new CalibratedForecast(
        calibration,
        stretch,
        SkewedForecast.of(new RouteMoments(stretch.meanS(), stretch.variance(), 0)));
  }
}
