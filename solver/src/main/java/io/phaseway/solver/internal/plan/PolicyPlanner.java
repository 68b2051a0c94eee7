package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.RouteMoments;
import io.phaseway.solver.internal.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans from a policy that was solved for the fleet's PH-graph, some time ago and for other trips.
 *
 * <p>The trip's own forecast knows more: the levels at the times when it will reach its edges, its
 * pace, and the calibration. So the budget is first carried over to the policy's scale, to where
 * the same route has the same chance there, and the policy is asked at that budget.
 */
public final class PolicyPlanner {
  /** Outside these chances the policy's curves are cut off, and only the forecast has a tail. */
  private static final double TAIL = 0.005;

  /** A policy whose prices are off by more than this factor is out of date. */
  private static final double STALE = 1.3;

  private static final double MOST_SAVING = 1.5;

  private PolicyPlanner() {}

  /** A route under the policy with the trip's own forecast for it. */
  private record Way(PolicyWalk walk, int[] route, Forecast forecast, double priceRatio) {}

  /** The plan, or null if the policy does not cover the vehicle or no longer fits the roads. */
  public static @Nullable Plan plan(Question question, Policy policy) {
    Approach approach = question.approach();
    if (!policy.covers(question.node(), approach.edge(), question.hasDeadline())) {
      return null;
    }
    List<Plan.Choice> choices = Junction.choices(question, policy, question.budgetS());
    Way way =
        choices.isEmpty() ? null : way(question, policy, choices.get(0), question.budgetS(), null);
    if (way != null && question.hasDeadline()) {
      double budgetS = policyBudgetS(question, way);
      choices = Junction.choices(question, policy, budgetS);
      way = way(question, policy, choices.get(0), budgetS, way);
    }
    return way == null ? null : restate(question, way, choices, policy.version());
  }

  private static @Nullable Way way(
      Question question, Policy policy, Plan.Choice first, double budgetS, @Nullable Way known) {
    double aheadS = question.approach().remainingS();
    PolicyWalk walk = PolicyWalk.from(policy, first.edge(), budgetS - aheadS, question.present());
    if (walk == null) {
      return null;
    }
    int[] route = walk.route();
    if (known != null && Arrays.equals(route, known.route())) {
      return known;
    }
    double nowS =
        RouteMoments.marginalS(question.graph(), route, question.atMs() + (long) (1000 * aheadS));
    double ratio = nowS > 0 ? walk.meanS() / nowS : 1;
    if (ratio > STALE
        || ratio < 1 / STALE
        || !question.exits().allows(question.approach().edge(), route)) {
      return null;
    }
    return new Way(walk, route, question.forecast(route), ratio);
  }

  private static double policyBudgetS(Question question, Way way) {
    Forecast forecast = way.forecast();
    double budgetS = question.budgetS();
    if (!forecast.plain().equals(forecast)) {
      double chance = forecast.probability(budgetS);
      double kept = Math.max(TAIL, Math.min(1 - TAIL, chance));
      budgetS =
          forecast.plain().quantile(kept)
              + (kept == chance ? 0 : budgetS - forecast.quantile(kept));
    }
    double aheadS = question.approach().remainingS();
    return aheadS + (budgetS - aheadS) * way.priceRatio();
  }

  /** Carries the policy's values back to the trip's scale. */
  private static Plan restate(Question question, Way way, List<Plan.Choice> choices, long version) {
    Forecast forecast = way.forecast();
    Plan.Choice best = choices.get(0);
    double aheadS = question.approach().remainingS();
    double expectedS = aheadS + (forecast.meanS() - aheadS) * way.walk().saving();
    double saving = forecast.meanS() > 0 ? expectedS / forecast.meanS() : 1;
    double probability = best.probability();
    if (question.hasDeadline()) {
      double holding = forecast.probability(question.budgetS());
      if (holding > 1 - TAIL || (holding < TAIL && probability < 2 * TAIL)) {
        probability = holding;
      } else if (probability < 1 - TAIL && probability > TAIL) {
        // The arrival quantiles must tell the same story as the probability.
        double implied = question.budgetS() / forecast.quantile(probability);
        saving = Math.max(1 / MOST_SAVING, Math.min(MOST_SAVING, implied));
      } else if (probability > TAIL) {
        probability = Math.min(probability, 1 - (1 - holding) / 10);
      }
    }
    List<Plan.Choice> restated = new ArrayList<>(choices.size());
    for (Plan.Choice choice : choices) {
      double chance =
          Math.max(0, Math.min(1, probability + choice.probability() - best.probability()));
      double seconds =
          best.expectedS() > 0 ? expectedS * choice.expectedS() / best.expectedS() : expectedS;
      restated.add(new Plan.Choice(choice.edge(), chance, seconds));
    }
    return new Plan(way.route(), restated, forecast, probability, expectedS, saving, version);
  }
}
