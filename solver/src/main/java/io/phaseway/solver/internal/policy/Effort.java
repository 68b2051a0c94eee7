package io.phaseway.solver.internal.policy;

/**
 * How much work a solve may spend.
 *
 * @param slackSds how far from the least-mean route to look, in deviations of that route's time
 * @param breadth the corridor's limit, in edges for each edge of the least-mean routes
 * @param addedVariance the share of a route's variance that the time lattice may add
 * @param tolerance the probability below which a tail, a gain or a change is ignored
 * @param thinning the error allowed in keeping only every n-th point of a curve
 */
public record Effort(
    double slackSds, int breadth, double addedVariance, float tolerance, double thinning) {
  /** For the service, where many policies are solved, sent and held. */
  public static final Effort LIVE = new Effort(2, 10, 0.04, 3e-4f, 0.003);

  /** For one question at a time. */
  public static final Effort QUERY = new Effort(3, 40, 0.03, 2e-4f, 0);

  /** The yardstick for the other two: every edge, and a lattice a fourth as wide. */
  public static final Effort EXHAUSTIVE = new Effort(1e6, 1_000_000, 0.002, 1e-5f, 0);
}
