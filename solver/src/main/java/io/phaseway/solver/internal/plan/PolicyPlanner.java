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
 * pace, and the calibration. So the policy is asked through a {@link Reading}, and its answer is
 * carried back to the trip's scale.
 */
public final class PolicyPlanner {
  /** A policy whose prices are off by more than this factor is out of date. */
  private static final double STALE = 1.3;

  private static final double MOST_SAVING = 1.5;

  private PolicyPlanner() {}

  /** A route under the policy with the trip's own forecast for it. */
  private record Way(PolicyWalk walk, int[] route, Forecast forecast, double priceRatio) {}

  /** The plan, or null if the policy does not cover the vehicle or no longer fits the roads. */
  public static @Nullable Plan plan(Question question, Policy policy) {
    return plan(question, policy, false);
  }

  /**
   * With {@code settled}, the present route was walked under this policy a moment ago. The junction
   * is decided as ever, but if the route's first edge wins the rest is not walked again.
   */
  public static @Nullable Plan plan(Question question, Policy policy, boolean settled) {
    Approach approach = question.approach();
    if (!policy.covers(question.node(), approach.edge(), question.hasDeadline())) {
      return null;
    }
    PolicyWalk first = PolicyWalk.along(policy, question.present());
    if (first == null) {
      List<Plan.Choice> quickest = Junction.choices(question, policy, Double.NaN);
      first =
          quickest.isEmpty()
              ? null
              : PolicyWalk.from(
                  policy, quickest.get(0).edge(), Reading.NO_DEADLINE, 0, question.present());
    }
    Way usual = way(question, first, null);
    if (usual == null) {
      return null;
    }
    Reading reading =
        question.hasDeadline()
            ? Reading.of(question, usual.forecast(), usual.priceRatio())
            : Reading.NO_DEADLINE;
    List<Plan.Choice> choices = choices(question, policy, reading, usual.route()[0]);
    if (settled && choices.get(0).edge() == usual.route()[0]) {
      return restate(question, usual, choices, policy.version());
    }
    Way way =
        way(
            question,
            PolicyWalk.from(
                policy, choices.get(0).edge(), reading, approach.remainingS(), question.present()),
            usual);
    return way == null ? null : restate(question, way, choices, policy.version());
  }

  private static List<Plan.Choice> choices(
      Question question, Policy policy, Reading reading, int usualEdge) {
    List<Plan.Choice> valued = Junction.choices(question, policy, reading.budgetS());
    if (reading.trust() == 1) {
      return valued;
    }
    double usualS = 0;
    for (Plan.Choice choice : valued) {
      usualS = choice.edge() == usualEdge ? choice.expectedS() : usualS;
    }
    List<Plan.Choice> read = new ArrayList<>(valued.size());
    for (Plan.Choice choice : valued) {
      read.add(
          new Plan.Choice(
              choice.edge(),
              reading.chance(choice.probability(), reading.holding(), choice.expectedS() - usualS),
              choice.expectedS()));
    }
    return Preference.ranked(read, question.presentEdge());
  }

  private static @Nullable Way way(
      Question question, @Nullable PolicyWalk walk, @Nullable Way known) {
    double aheadS = question.approach().remainingS();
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
      if (holding > 1 - Reading.TAIL
          || (holding < Reading.TAIL && probability < 2 * Reading.TAIL)) {
        probability = holding;
      } else if (probability < 1 - Reading.TAIL && probability > Reading.TAIL) {
        // The arrival quantiles must tell the same story as the probability.
        double implied = question.budgetS() / forecast.quantile(probability);
        saving = Math.max(1 / MOST_SAVING, Math.min(MOST_SAVING, implied));
      } else if (probability > Reading.TAIL) {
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
