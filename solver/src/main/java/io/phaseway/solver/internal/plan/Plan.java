package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import java.util.List;

/**
 * The way on from a junction, and what following the advice from there is worth. Immutable.
 *
 * @param route the likeliest way on; empty if the junction is the destination
 * @param choices the edges worth naming at the junction, the chosen one first
 * @param forecast the time of holding to {@code route}
 * @param saving the factor by which reacting on the way shortens that time
 * @param policyVersion the policy's version, or {@link #FROM_PATH}
 * @param waitS how long to wait at the junction before asking again; 0 to go
 */
public record Plan(
    int[] route,
    List<Choice> choices,
    Forecast forecast,
    double probability,
    double expectedS,
    double saving,
    long policyVersion,
    double waitS) {
  private static final long FROM_PATH = -1;

  /** A plan to go at once. */
  public Plan(
      int[] route,
      List<Choice> choices,
      Forecast forecast,
      double probability,
      double expectedS,
      double saving,
      long policyVersion) {
    this(route, choices, forecast, probability, expectedS, saving, policyVersion, 0);
  }

  public boolean waits() {
    return waitS > 0;
  }

  /** One edge out of the junction. The probability is NaN without a deadline. */
  public record Choice(int edge, double probability, double expectedS) {}

  /** The plan of holding to a route. */
  public static Plan fixed(int[] route, List<Choice> choices, Forecast forecast, double budgetS) {
    return new Plan(
        route, choices, forecast, chance(forecast, budgetS), forecast.meanS(), 1, FROM_PATH);
  }

  static double chance(Forecast forecast, double budgetS) {
    return Double.isNaN(budgetS) ? Double.NaN : forecast.probability(budgetS);
  }

  public boolean fromPolicy() {
    return policyVersion != FROM_PATH;
  }

  /** A quantile of the time to go. */
  public double quantileS(double share) {
    return saving * forecast.quantile(share);
  }
}
