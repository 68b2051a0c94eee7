package io.phaseway.solver.internal.lattice;

import java.util.Arrays;

/**
 * How many points stand for one regime. Point a is the mean of the slice of probability between
 * sin²(πa/2n) and sin²(π(a+1)/2n), so the tails are cut finer than the middle.
 */
public enum Resolution {
  /** Loses under 2% of the variance; enough wherever later edges smooth the result. */
  COARSE(16),
  /** Distribution function within 0.009. */
  MEDIUM(96),
  /** Distribution function within 0.001. */
  FINE(1024);

  private final int points;

  Resolution(int points) {
    this.points = points;
  }

  public int points() {
    return points;
  }

  double[] masses() {
    double[] masses = new double[points];
    Arrays.setAll(masses, a -> below(a + 1) - below(a));
    return masses;
  }

  private double below(int point) {
    double sine = Math.sin(Math.PI * point / (2 * points));
    return sine * sine;
  }
}
