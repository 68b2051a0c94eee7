package io.phaseway.solver.internal.forecast;

import org.apache.commons.math3.special.Erf;

/**
 * A shifted log-normal distribution with given first three moments, as far as a shift of 0 or more
 * allows.
 */
record SkewedForecast(double meanS, double sdS, double shift, double mu, double sigma)
    implements Forecast {
  private static final double ROOT_TWO = Math.sqrt(2);

  static SkewedForecast of(RouteMoments moments) {
    double mean = Math.max(1e-9, moments.meanS());
    double sd = Math.max(1e-6 * mean, Math.sqrt(moments.variance()));
    double skew = Math.max(0, moments.third() / (sd * sd * sd));
    // A log-normal's coefficient of variation c solves c³ + 3c = skew.
    double root = Math.cbrt(skew / 2 + Math.sqrt(skew * skew / 4 + 1));
    double variation = Math.max(root - 1 / root, sd / mean);
    double scale = sd / variation;
    double logVariance = Math.log1p(variation * variation);
    return new SkewedForecast(
        mean, sd, mean - scale, Math.log(scale) - logVariance / 2, Math.sqrt(logVariance));
  }

  @Override
  public double probability(double budgetS) {
    return budgetS <= shift
        ? 0
        : Erf.erfc((mu - Math.log(budgetS - shift)) / (sigma * ROOT_TWO)) / 2;
  }

  @Override
  public double quantile(double probability) {
    return shift + Math.exp(mu + sigma * ROOT_TWO * Erf.erfInv(2 * probability - 1));
  }
}
