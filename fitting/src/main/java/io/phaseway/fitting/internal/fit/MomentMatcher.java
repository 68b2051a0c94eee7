package io.phaseway.fitting.internal.fit;

import io.phaseway.fitting.internal.model.HyperErlang;

/**
 * Matches three moments with two Erlang branches of one order (Johnson and Taaffe, 1989), after a
 * fixed delay where the skew allows one.
 */
public final class MomentMatcher {
  private static final double LEAST_WEIGHT = 1e-4;
  private static final double LEAST_DENSITY = 1e-9;
  private static final double SHIFT_SHARE = 0.5;

  private MomentMatcher() {}

  /**
   * A mixture with these raw moments. Many orders reach them, and the one that suits the sample
   * best is taken. Where none does, one branch with the same mean and nearly the same variance.
   */
  public static HyperErlang match(double first, double second, double third, Sample sample) {
    double shift = SHIFT_SHARE * sample.quantile(0.002);
    double m1 = first - shift;
    double m2 = second - shift * (2 * first - shift);
    double m3 = third - shift * (3 * second - shift * (3 * first - shift));
    double variance = Math.max(m2 - m1 * m1, m1 * m1 / MixtureFitter.MOST_ORDER);
    int least = (int) Math.ceil(m1 * m1 / variance);
    HyperErlang best = null;
    double bestFit = Double.NEGATIVE_INFINITY;
    for (int order = least; order <= MixtureFitter.MOST_ORDER; order += 1 + order / 4) {
      // Dividing out the Erlang's own moments leaves those of a two-point law of phase means.
      double a = m1 / order;
      double b = m2 / order / (order + 1);
      double c = m3 / order / (order + 1) / (order + 2);
      double sum = (c - a * b) / (b - a * a);
      double root = Math.sqrt(sum * sum - 4 * (a * c - b * b) / (b - a * a));
      double fast = (sum - root) / 2;
      double slow = (sum + root) / 2;
      double weight = (slow - a) / root;
      if (b > a * a && fast > 0.05 * a && weight > LEAST_WEIGHT && weight < 1 - LEAST_WEIGHT) {
        HyperErlang shape =
            new HyperErlang(
                shift,
                new double[] {weight, 1 - weight},
                new int[] {order, order},
                new double[] {1 / fast, 1 / slow});
        double fit = logLikelihood(shape, sample);
        if (fit > bestFit) {
          best = shape;
          bestFit = fit;
        }
      }
    }
    int order = (int) Math.max(1, Math.round(m1 * m1 / variance));
    return best != null
        ? best
        : new HyperErlang(shift, new double[] {1}, new int[] {order}, new double[] {order / m1});
  }

  private static double logLikelihood(HyperErlang shape, Sample sample) {
    double total = 0;
    for (int k = 0; k < sample.values().length; k++) {
      double density = LEAST_DENSITY;
      for (int r = 0; r < shape.regimes(); r++) {
        density += shape.weight(r) * Math.exp(shape.logDensity(r, sample.values()[k]));
      }
      total += sample.weights()[k] * Math.log(density);
    }
    return total;
  }
}
