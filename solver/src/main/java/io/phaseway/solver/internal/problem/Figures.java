package io.phaseway.solver.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;

/** How the answers to these problems are rounded. */
public final class Figures {
  private static final MathContext DIGITS = new MathContext(10);

  private Figures() {}

  /** Ten significant digits, which hides the noise of floating point. */
  public static double tidy(double value) {
    return new BigDecimal(value, DIGITS).doubleValue();
  }

  /** A probability to six places. */
  public static double chance(double probability) {
    return Math.round(1e6 * Math.max(0, Math.min(1, probability))) / 1e6;
  }
}
