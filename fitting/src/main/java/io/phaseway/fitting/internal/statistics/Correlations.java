package io.phaseway.fitting.internal.statistics;

/**
 * Shrinks a correlation that an edge measures on its own pairs of traversals toward that of all
 * edges. A level follows its data as far as such a correlation warrants, so one that arose by
 * chance would make it chase noise: what chance explains is discounted.
 */
public final class Correlations {
  private static final double LEAST = 0.001;
  private static final double MOST = 0.9;
  public static final double IMAGINED_PAIRS = 100;

  // Three standard errors, squared.
  public static final double BEYOND_CHANCE = 9;

  private Correlations() {}

  /** A correlation within the range that levels can use. */
  public static double bounded(double correlation) {
    return Math.max(LEAST, Math.min(MOST, correlation));
  }

  /**
   * How many of an edge's traversals it takes to be believed as much as the wider figure: few where
   * they are much alike, hundreds where they are not.
   */
  public static double inertia(double pairs, double correlation, double pooled) {
    double excess = correlation - pooled;
    // Edges differ from the pool by about its own size, unless their pairs prove more.
    double proven = pairs > 0 ? Math.max(0, excess * excess - BEYOND_CHANCE / pairs) : 0;
    double imagined = Math.max(IMAGINED_PAIRS, 1 / (pooled * pooled + proven));
    return 1 / bounded(pooled + excess * pairs / (pairs + imagined)) - 1;
  }
}
