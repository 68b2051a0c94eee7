package io.phaseway.fitting.internal.model;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/** Figures of a whole shape, its regimes mixed by their weights. */
public final class Shapes {
  private Shapes() {}

  public static double variance(Shape shape) {
    double second = 0;
    for (int regime = 0; regime < shape.regimes(); regime++) {
      second += shape.weight(regime) * shape.moment(regime, 2);
    }
    return Math.max(0, second - shape.mean() * shape.mean());
  }

  public static double cdf(Shape shape, double x) {
    double total = 0;
    for (int regime = 0; regime < shape.regimes(); regime++) {
      total += shape.weight(regime) * shape.cdf(regime, x);
    }
    return total;
  }

  /** The time that is not exceeded with the given probability, strictly between 0 and 1. */
  public static double quantile(Shape shape, double probability) {
    // Cantelli's inequality bounds the quantile from above.
    double high = shape.mean() + Math.sqrt(variance(shape) / (1 - probability));
    return new BrentSolver(1e-9 * high)
        .solve(500, x -> cdf(shape, x) - probability, shape.shift(), high * (1 + 1e-9));
  }

  /** The correlation of two successive times, for a matrix as {@link PhGraph#transfer} gives it. */
  public static double correlation(Shape first, double @Nullable [] transfer, Shape second) {
    if (transfer == null) {
      return 0;
    }
    double covariance = 0;
    for (int x = 0; x < first.regimes(); x++) {
      for (int y = 0; y < second.regimes(); y++) {
        covariance +=
            first.weight(x)
                * transfer[x * second.regimes() + y]
                * (first.moment(x, 1) - first.mean())
                * (second.moment(y, 1) - second.mean());
      }
    }
    return covariance / Math.sqrt(variance(first) * variance(second));
  }

  /** Writes the first three raw moments of a time plus a fixed delay, from those of the time. */
  static void shifted(
      double shift, double first, double second, double third, double[] out, int at) {
    out[at] = shift + first;
    out[at + 1] = shift * (shift + 2 * first) + second;
    out[at + 2] = shift * (shift * (shift + 3 * first) + 3 * second) + third;
  }
}
