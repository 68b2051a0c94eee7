package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import java.util.ArrayList;
import java.util.List;

/**
 * Translates between one trip's forecast and a policy, by a route that both of them price.
 *
 * <p>The budget is carried over to the policy's scale, to where that route has the same chance. But
 * the PH-graph explains only a share of the variance that trips really show. The rest, such as jams
 * that have not begun, threatens every route alike, and only time in hand guards against it. So a
 * choice's chance is that share of the policy's, and for the rest the route's own chance less what
 * the choice's extra time costs.
 *
 * @param budgetS the budget on the policy's scale; NaN without a deadline
 * @param explained the weight of the policy's chances
 * @param holding the forecast's chance for the route
 * @param slope the chance that one more second would add to that
 */
record PolicyScale(double budgetS, double explained, double holding, double slope) {
  /** A policy's curves are not exact beyond this chance, or within it of 1. */
  static final double TAIL = 0.005;

  static final PolicyScale NO_DEADLINE = new PolicyScale(Double.NaN, 1, 0, 0);

  /** The slope is taken over this many deviations either way. */
  private static final double SPAN = 0.5;

  static boolean inBody(double probability) {
    return probability > TAIL && probability < 1 - TAIL;
  }

  /** The policy prices the route at {@code priceRatio} times what the trip will meet. */
  static PolicyScale of(Question question, Forecast forecast, double priceRatio) {
    if (!question.hasDeadline()) {
      return NO_DEADLINE;
    }
    double budgetS = question.budgetS();
    double aheadS = question.approach().remainingS();
    double holding = forecast.probability(budgetS);
    Forecast plain = forecast.plain();
    if (plain.equals(forecast) || plain.sdS() <= 0) {
      return new PolicyScale(aheadS + (budgetS - aheadS) * priceRatio, 1, holding, 0);
    }
    double kept = Math.max(TAIL, Math.min(1 - TAIL, holding));
    double plainS =
        plain.quantile(kept) + (kept == holding ? 0 : budgetS - forecast.quantile(kept));
    double spanS = SPAN * plain.sdS();
    double slope =
        (forecast.probability(budgetS + spanS) - forecast.probability(budgetS - spanS))
            / (2 * spanS);
    double explained = Math.min(1, Math.pow(plain.sdS() / forecast.sdS(), 2));
    return new PolicyScale(aheadS + (plainS - aheadS) * priceRatio, explained, holding, slope);
  }

  /** The policy's choices with the trip's chances. The route begins with {@code usualEdge}. */
  List<Plan.Choice> translate(List<Plan.Choice> valued, int usualEdge) {
    double usualS = 0;
    for (Plan.Choice choice : valued) {
      usualS = choice.edge() == usualEdge ? choice.expectedS() : usualS;
    }
    List<Plan.Choice> translated = new ArrayList<>(valued.size());
    for (Plan.Choice choice : valued) {
      double chance = chance(choice.probability(), holding, choice.expectedS() - usualS);
      translated.add(new Plan.Choice(choice.edge(), chance, choice.expectedS()));
    }
    return translated;
  }

  /**
   * The chance of a choice that the policy values so, and that takes {@code laterS} longer than a
   * rival with the given chance.
   */
  double chance(double policyChance, double rivalChance, double laterS) {
    return explained * policyChance
        + (1 - explained) * Math.max(0, Math.min(1, rivalChance - slope * laterS));
  }
}
