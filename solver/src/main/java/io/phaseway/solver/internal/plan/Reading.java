package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;

/**
 * How one trip reads a policy, judged from one route that both its forecast and the policy price.
 *
 * <p>The budget is carried over to the policy's scale, to where that route has the same chance. But
 * the PH-graph explains only a share of the variance that trips really show. The rest, such as jams
 * that have not begun, threatens every route alike, and only time in hand guards against it. So a
 * choice's chance is that share of the policy's, and for the rest the route's own chance less what
 * the choice's extra time costs.
 *
 * @param budgetS the budget on the policy's scale; NaN without a deadline
 * @param trust the weight of the policy's chances
 * @param holding the forecast's chance for the route
 * @param slope the chance that one more second would add to the rest
 */
record Reading(double budgetS, double trust, double holding, double slope) {
  /** Outside these chances the policy's curves are cut off, and only the forecast has a tail. */
  static final double TAIL = 0.005;

  static final Reading NO_DEADLINE = new Reading(Double.NaN, 1, 0, 0);

  /** The slope is taken over this many deviations either way. */
  private static final double SPAN = 0.5;

  /** The policy prices the route at {@code priceRatio} times what the trip will meet. */
  static Reading of(Question question, Forecast forecast, double priceRatio) {
    double budgetS = question.budgetS();
    double aheadS = question.approach().remainingS();
    double holding = forecast.probability(budgetS);
    Forecast plain = forecast.plain();
    if (plain.equals(forecast) || plain.sdS() <= 0) {
      return new Reading(aheadS + (budgetS - aheadS) * priceRatio, 1, holding, 0);
    }
    double kept = Math.max(TAIL, Math.min(1 - TAIL, holding));
    double plainS =
        plain.quantile(kept) + (kept == holding ? 0 : budgetS - forecast.quantile(kept));
    double spanS = SPAN * plain.sdS();
    double slope = slope(forecast, budgetS, spanS);
    double explained = Math.min(1, Math.pow(plain.sdS() / forecast.sdS(), 2));
    // Where the forecast is flatter than the policy's curve, a second is worth less than it says.
    double trust = explained * Math.min(1, slope / Math.max(1e-12, slope(plain, plainS, spanS)));
    return new Reading(
        aheadS + (plainS - aheadS) * priceRatio,
        trust,
        holding,
        trust < 1 ? slope * (1 - explained) / (1 - trust) : 0);
  }

  private static double slope(Forecast forecast, double atS, double spanS) {
    return (forecast.probability(atS + spanS) - forecast.probability(atS - spanS)) / (2 * spanS);
  }

  /**
   * The chance of a choice that the policy values so, and that takes {@code laterS} longer than a
   * rival with the given chance.
   */
  double chance(double policyChance, double rivalChance, double laterS) {
    return trust * policyChance
        + (1 - trust) * Math.max(0, Math.min(1, rivalChance - slope * laterS));
  }
}
