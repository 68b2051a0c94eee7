package io.phaseway.solver.internal.tour;

import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Ties the legs of a day together, since a slow day is slow throughout. Each leg's normal score is
 * correlated with the luck of all legs before it, just so strongly that the driving so far has the
 * variance that the model gives one trip along the same roads.
 */
final class SharedDelay {
  private static final double MOST_CORRELATION = 0.95;

  private final Planner planner;
  private final Situation situation;
  private final long atMs;

  /** By day, the sum of the legs' scores, each weighted by its leg's deviation. */
  private final float[] luckS;

  private double variance;
  private double tripMeanS;
  private @Nullable Stretch trip;
  private int[] lastRoute = {};

  SharedDelay(Planner planner, Situation situation, long atMs, int days) {
    this.planner = planner;
    this.situation = situation;
    this.atMs = atMs;
    luckS = new float[days];
  }

  /**
   * Writes the next leg's scores, and returns a factor on its time.
   *
   * @param own scores that are independent of all others
   * @param nonstop whether it follows the last leg with no service between, so that the two are one
   *     trip and must have one trip's mean as well
   */
  float next(Plan leg, float[] own, boolean nonstop, float[] scores) {
    Forecast forecast = leg.forecast();
    Calibration calibration = situation.graph().calibration();
    Stretch stretch = forecast.stretch();
    double factor = 1;
    double covariance = 0;
    if (calibration != null && stretch != null) {
      boolean first = trip == null;
      trip = trip == null ? stretch : trip.then(stretch);
      Forecast whole = first ? forecast : planner.asOneTrip(trip, calibration);
      factor =
          nonstop && !first
              ? Math.max(0.5, Math.min(2, (whole.meanS() - tripMeanS) / forecast.meanS()))
              : 1;
      covariance =
          Math.max(0, square(whole.sdS()) - variance - square(factor * forecast.sdS())) / 2;
      tripMeanS = whole.meanS();
    } else if (calibration == null && nonstop && lastRoute.length > 0 && leg.route().length > 0) {
      int[] both = IntStream.concat(Arrays.stream(lastRoute), Arrays.stream(leg.route())).toArray();
      covariance =
          (plainVariance(both) - plainVariance(lastRoute) - plainVariance(leg.route())) / 2;
    }
    lastRoute = leg.route();
    double sdS = factor * forecast.sdS();
    double soFarS = Math.sqrt(variance);
    double correlation =
        soFarS * sdS > 0
            ? Math.max(-MOST_CORRELATION, Math.min(MOST_CORRELATION, covariance / (soFarS * sdS)))
            : 0;
    float shared = (float) (correlation == 0 ? 0 : correlation / soFarS);
    float apart = (float) Math.sqrt(1 - square(correlation));
    for (int day = 0; day < scores.length; day++) {
      scores[day] = shared * luckS[day] + apart * own[day];
      luckS[day] += (float) sdS * scores[day];
    }
    variance += square(sdS) + 2 * correlation * soFarS * sdS;
    return (float) factor;
  }

  private double plainVariance(int[] route) {
    return square(
        planner
            .plan(Request.along(situation.graph().network(), -1, route, atMs), situation)
            .forecast()
            .sdS());
  }

  private static double square(double value) {
    return value * value;
  }
}
