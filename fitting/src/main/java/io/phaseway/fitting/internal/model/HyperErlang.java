package io.phaseway.fitting.internal.model;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** A fixed delay plus a mixture of Erlang branches. Phases are never enumerated. */
public final class HyperErlang implements Shape {
  private static final double TINY = 1e-280;
  private static final int MOST_MATCHED_ORDER = 100;

  // The figures of a branch, by their place. The raw moments follow the weight, in order.
  private static final int WEIGHT = 0;
  private static final int ORDER = 4;
  private static final int RATE = 5;
  private static final int LOG_NORMALISER = 6;
  private static final int FIGURES = 7;

  private final double shift;

  /**
   * One array, since a model holds a shape for each edge and a forecast reads one after another.
   */
  private final double[] branches;

  // Solvers ask for these on every edge, and should not have to fetch an array for them.
  private final int regimes;
  private final double mean;

  /**
   * Branch r has probability {@code weights[r]}, and {@code orders[r]} phases of {@code rates[r]}.
   */
  public HyperErlang(double shift, double[] weights, int[] orders, double[] rates) {
    this.shift = shift;
    branches = new double[FIGURES * weights.length];
    for (int r = 0; r < weights.length; r++) {
      double first = orders[r] / rates[r];
      double second = first * (orders[r] + 1) / rates[r];
      double third = second * (orders[r] + 2) / rates[r];
      int at = FIGURES * r;
      Shapes.shifted(shift, first, second, third, branches, at + 1);
      branches[at + WEIGHT] = weights[r];
      branches[at + ORDER] = orders[r];
      branches[at + RATE] = rates[r];
      branches[at + LOG_NORMALISER] = Math.log(rates[r]) - Gamma.logGamma(orders[r]);
    }
    regimes = weights.length;
    mean = Shape.super.mean();
  }

  /** The simplest shape with this mean and this standard deviation, both above 0. */
  public static HyperErlang withMoments(double mean, double deviation) {
    double spread = deviation * deviation / (mean * mean);
    if (spread <= 1) {
      int order = (int) Math.min(MOST_MATCHED_ORDER, 1 / spread + 1e-9);
      double erlangMean = deviation * Math.sqrt(order);
      return new HyperErlang(
          Math.max(0, mean - erlangMean),
          new double[] {1},
          new int[] {order},
          new double[] {order / erlangMean});
    }
    // Two exponential branches that each give half of the mean.
    double fast = (1 + Math.sqrt((spread - 1) / (spread + 1))) / 2;
    return new HyperErlang(
        0,
        new double[] {fast, 1 - fast},
        new int[] {1, 1},
        new double[] {2 * fast / mean, 2 * (1 - fast) / mean});
  }

  /** The same mixture with every time's distance from the mean multiplied by a factor up to 1. */
  public HyperErlang narrowed(double factor) {
    return stretched(mean + factor * (shift - mean), factor);
  }

  /** The same mixture with every time multiplied by a factor. */
  public HyperErlang scaled(double factor) {
    return stretched(shift * factor, factor);
  }

  private HyperErlang stretched(double newShift, double factor) {
    double[] weights = new double[regimes];
    int[] orders = new int[regimes];
    double[] rates = new double[regimes];
    for (int r = 0; r < regimes; r++) {
      weights[r] = weight(r);
      orders[r] = order(r);
      rates[r] = rate(r) / factor;
    }
    return new HyperErlang(newShift, weights, orders, rates);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HyperErlang that
        && shift == that.shift
        && Arrays.equals(branches, that.branches);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(branches);
  }

  public int order(int regime) {
    return (int) branches[FIGURES * regime + ORDER];
  }

  public double rate(int regime) {
    return branches[FIGURES * regime + RATE];
  }

  @Override
  public int regimes() {
    return regimes;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double weight(int regime) {
    return branches[FIGURES * regime + WEIGHT];
  }

  @Override
  public double moment(int regime, int order) {
    return branches[FIGURES * regime + order];
  }

  @Override
  public double shift() {
    return shift;
  }

  @Override
  public double cdf(int regime, double x) {
    return x <= shift ? 0 : Gamma.regularizedGammaP(order(regime), rate(regime) * (x - shift));
  }

  @Override
  public double logDensity(int regime, double x) {
    double z = rate(regime) * (x - shift);
    if (z < 0) {
      return Double.NEGATIVE_INFINITY;
    }
    return branches[FIGURES * regime + LOG_NORMALISER]
        - z
        + (order(regime) == 1 ? 0 : (order(regime) - 1) * Math.log(z));
  }

  @Override
  public double logSurvival(int regime, double x) {
    if (x <= shift) {
      return 0;
    }
    double z = rate(regime) * (x - shift);
    double survival = Gamma.regularizedGammaQ(order(regime), z);
    // Far in the tail the survival is the density over the hazard, which tends to rate(1 -
    // (k-1)/z).
    return survival > TINY
        ? Math.log(survival)
        : logDensity(regime, x) - Math.log(rate(regime) * (1 - (order(regime) - 1) / z));
  }

  /** Marsaglia and Tsang's method, whose cost does not grow with the order. */
  @Override
  public double sample(int regime, RandomGenerator random) {
    double d = order(regime) - 1.0 / 3;
    while (true) {
      double normal = random.nextGaussian();
      double root = 1 + normal / Math.sqrt(9 * d);
      double v = root * root * root;
      double square = normal * normal;
      double uniform = random.nextDouble();
      // The first test is a bound on the second, and spares nine draws in ten their logarithms.
      if (v > 0
          && (uniform < 1 - 0.0331 * square * square
              || Math.log(uniform) < square / 2 + d * (1 - v + Math.log(v)))) {
        return shift + d * v / rate(regime);
      }
    }
  }
}
