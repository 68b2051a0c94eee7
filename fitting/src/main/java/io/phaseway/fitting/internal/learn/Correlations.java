package io.phaseway.fitting.internal.learn;

/**
 * Pools a correlation that every edge measures on its own pairs of traversals, and shrinks each
 * edge's toward the pool's. A level follows its data as far as such a correlation warrants, so one
 * that arose by chance would make it chase noise: what chance explains is discounted.
 */
final class Correlations {
  private static final double LEAST = 0.001;
  private static final double MOST = 0.9;
  private static final double IMAGINED_PAIRS = 100;
  private static final double IMAGINED_EDGES = 0.01;

  // Three standard errors, squared.
  static final double BEYOND_CHANCE = 9;

  private Correlations() {}

  /** Puts an edge's measurement into three sums, with {@code sign} 1, or takes it out. */
  static void count(long[] sums, int sign, double pairs, double correlation) {
    double share = 1 / (pairs + IMAGINED_PAIRS);
    FleetSums.add(sums, sign * pairs * share, correlation, share);
  }

  /** The correlation over all edges, less two standard errors. */
  static double pooled(long[] sums, double prior) {
    double error = Math.sqrt(FleetSums.real(sums[2])) / (FleetSums.real(sums[0]) + IMAGINED_EDGES);
    return Math.max(
        LEAST, Math.min(MOST, FleetSums.shrunk(sums, IMAGINED_EDGES, prior) - 2 * error));
  }

  /**
   * How many of an edge's traversals it takes to be believed as much as the wider figure: few where
   * they are much alike, hundreds where they are not.
   */
  static double inertia(double pairs, double correlation, double pooled) {
    double excess = correlation - pooled;
    // Edges differ from the pool by about its own size, unless their pairs prove more.
    double proven = pairs > 0 ? Math.max(0, excess * excess - BEYOND_CHANCE / pairs) : 0;
    double imagined = Math.max(IMAGINED_PAIRS, 1 / (pooled * pooled + proven));
    return 1 / Math.max(LEAST, Math.min(MOST, pooled + excess * pairs / (pairs + imagined))) - 1;
  }
}
