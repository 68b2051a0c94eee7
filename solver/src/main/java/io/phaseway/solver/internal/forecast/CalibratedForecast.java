package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Normal;
import io.phaseway.fitting.internal.model.Stretch;
import java.util.stream.IntStream;

/** A route's time as the calibration has it. Probabilities and quantiles come from the one law. */
final class CalibratedForecast implements Forecast {
  private static final double[] WEIGHTS =
      IntStream.range(0, Calibration.SCORES).mapToDouble(Calibration::weightAt).toArray();

  private final Calibration.Law law;
  private final Stretch stretch;
  private final Forecast plain;
  private double meanS = Double.NaN;
  private double sdS;

  CalibratedForecast(Calibration calibration, Stretch stretch, Forecast plain) {
    law = calibration.law(stretch);
    this.stretch = stretch;
    this.plain = plain;
  }

  @Override
  public double meanS() {
    integrate();
    return meanS;
  }

  @Override
  public double sdS() {
    integrate();
    return sdS;
  }

  @Override
  public double probability(double budgetS) {
    return budgetS <= 0 ? 0 : Normal.cdf(law.score(budgetS));
  }

  @Override
  public double quantile(double probability) {
    return atScore(Normal.score(probability));
  }

  @Override
  public double atScore(double score) {
    return law.seconds(score);
  }

  @Override
  public Forecast plain() {
    return plain;
  }

  @Override
  public Stretch stretch() {
    return stretch;
  }

  private void integrate() {
    if (Double.isNaN(meanS)) {
      double first = 0;
      double second = 0;
      for (int k = 0; k < WEIGHTS.length; k++) {
        // The law's far tail would swamp the mean of a short route.
        double seconds =
            Math.min(law.seconds(Calibration.scoreAt(k)), Forecast.longestDriveS(stretch.meanS()));
        first += WEIGHTS[k] * seconds;
        second += WEIGHTS[k] * seconds * seconds;
      }
      sdS = Math.sqrt(Math.max(0, second - first * first));
      meanS = first;
    }
  }
}
