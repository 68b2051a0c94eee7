package io.phaseway.fitting.internal.model;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** The standard normal law, fast enough for every event of a stream. */
public final class Normal {
  private static final int REACH = 8;
  private static final int STEPS = 64;
  private static final double[] CDF =
      IntStream.rangeClosed(-REACH * STEPS, REACH * STEPS)
          .mapToDouble(k -> Erf.erfc(-k / (STEPS * Math.sqrt(2))) / 2)
          .toArray();

  private Normal() {}

  /** From a table, within 0.00001. */
  public static double cdf(double score) {
    double position = Math.max(0, Math.min(CDF.length - 1, (score + REACH) * STEPS));
    int k = Math.min(CDF.length - 2, (int) position);
    return CDF[k] + (position - k) * (CDF[k + 1] - CDF[k]);
  }

  /** The inverse of {@link #cdf}, finite even at 0 and 1. */
  public static double score(double probability) {
    return Math.max(-REACH, Math.min(REACH, Math.sqrt(2) * Erf.erfInv(2 * probability - 1)));
  }
}
