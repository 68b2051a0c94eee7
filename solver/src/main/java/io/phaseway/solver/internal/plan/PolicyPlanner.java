package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;

import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides by a policy, which was solved for the fleet's PH-graph, some time ago and for other
 * trips.
 *
 * <p>The trip's own forecast knows more: the levels at the times when it will reach its edges, its
 * pace, and the calibration. So the policy chooses the route and says what reacting on the way
 * adds, and the forecast gives the rest. A {@link PolicyScale} translates between the two.
 */
final class PolicyPlanner {
  private final Question question;
  private final Policy policy;
  private final @Nullable PricedRoute known;

  /** A route under the policy with the trip's own forecast for it. */
  private record Way(int[] route, PricedRoute priced, Forecast forecast) {}

  private PolicyPlanner(Question question, Policy policy, @Nullable PricedRoute known) {
    this.question = question;
    this.policy = policy;
    this.known = known;
  }

  /**
   * Null if the policy does not cover the vehicle or no longer fits the roads. The junction is
   * always decided anew, but the way on is walked only until it joins the {@code known} route.
   */
  static @Nullable Decision decide(Question question, Policy policy, @Nullable PricedRoute known) {
    return policy.covers(question.node(), question.approach().edge(), question.hasDeadline())
        ? new PolicyPlanner(question, policy, known).decide()
        : null;
  }

  /**
   * The rest of an earlier plan's route at the present prices, or null. While the policy is the
   * same, so are its turns, and walking them again costs more than pricing does.
   */
  static @Nullable PricedRoute repriced(Question question, Policy policy, int[] earlier) {
    int[] rest =
        question.present().length > 0 || earlier.length == 0
            ? question.present()
            : Arrays.copyOfRange(earlier, 1, earlier.length);
    PolicyWalk walk = PolicyWalk.along(policy, question.graph(), rest);
    return walk == null ? null : priced(question, walk, rest);
  }

  private @Nullable Decision decide() {
    int[] present = question.present();
    boolean onKnown = known != null && present.length > 0 && known.totals().endsWith(present);
    Way usual = onKnown ? rejoining(present) : way(firstWalk(), null);
    if (usual == null) {
      return null;
    }
    PolicyScale scale = PolicyScale.of(question, usual.forecast(), usual.priced().priceRatio());
    List<Plan.Choice> choices =
        scale.translate(JunctionChoices.of(question, policy, scale.budgetS()), usual.route()[0]);
    if (choices.isEmpty()) {
      return null;
    }
    choices = Preference.ranked(choices, question);
    int edge = choices.get(0).edge();
    Way way = onKnown && edge == present[0] ? usual : way(walk(edge, scale), usual);
    return way == null ? null : decision(way, choices);
  }

  /** The present route if the policy has it, or else the quickest. */
  private @Nullable PolicyWalk firstWalk() {
    PolicyWalk along = PolicyWalk.along(policy, question.graph(), question.present());
    if (along != null) {
      return along;
    }
    List<Plan.Choice> quickest =
        Preference.ranked(JunctionChoices.of(question, policy, Double.NaN), question);
    return quickest.isEmpty() ? null : walk(quickest.get(0).edge(), PolicyScale.NO_DEADLINE);
  }

  private @Nullable PolicyWalk walk(int edge, PolicyScale scale) {
    return PolicyWalk.from(
        policy, edge, scale, question, known == null ? new int[0] : known.totals().route());
  }

  private @Nullable Way way(@Nullable PolicyWalk walk, @Nullable Way usual) {
    if (walk == null) {
      return null;
    }
    int[] walked = walk.walked();
    int[] route = walk.route(walked);
    if (usual != null && Arrays.equals(route, usual.route())) {
      return usual;
    }
    if (!question.exits().allows(question.approach().edge(), walked)) {
      return null;
    }
    if (walk.rejoins()) {
      return rejoining(route);
    }
    PricedRoute priced = priced(question, walk, route);
    return priced == null
        ? null
        : new Way(route, priced, question.forecast(route, priced.totals()));
  }

  /** Null if the prices show that the policy no longer fits the roads. */
  private static @Nullable PricedRoute priced(Question question, PolicyWalk walk, int[] route) {
    RouteTotals totals = new RouteTotals(question.drive(route), null);
    double ratio = walk.edgesS() / totals.edgesS(route.length);
    if (ratio > TUNING.outdatedPolicy()
        || ratio < 1 / TUNING.outdatedPolicy()
        || walk.mostAddedS(totals) > TUNING.unknownJam() * totals.edgesS(route.length)) {
      return null;
    }
    double savingPerEdge = (1 - walk.saving()) / Math.max(1, route.length - 1);

    return new PricedRoute(totals, ratio, savingPerEdge);
  }

  private Way rejoining(int[] route) {
    PricedRoute priced = PricedRoute.of(question, route, known);
    return new Way(route, priced, question.forecast(route, priced.totals()));
  }

  /** States the choices on the scale of the trip's forecast. */
  private Decision decision(Way way, List<Plan.Choice> choices) {
    Forecast forecast = way.forecast();
    Plan.Choice best = choices.get(0);
    double aheadS = question.approach().remainingS();
    double saved = way.priced().savingPerEdge() * (way.route().length - 1);
    double expectedS = aheadS + (forecast.meanS() - aheadS) * (1 - saved);
    double factor = expectedS / forecast.meanS();
    double probability = best.probability();
    if (PolicyScale.inBody(probability)) {
      // The arrival quantiles must agree with the probability.
      factor = question.budgetS() / forecast.quantile(probability);
    } else {
      // A policy's curves are cut off at both ends, where only the forecast has a tail.
      probability = question.chance(new ScaledForecast(forecast, factor));
      probability =
          best.probability() > 0.5 ? Math.max(probability, 1 - PolicyScale.TAIL) : probability;
    }
    List<Plan.Choice> stated = new ArrayList<>(choices.size());
    for (Plan.Choice choice : choices) {
      stated.add(
          new Plan.Choice(
              choice.edge(),
              Math.max(0, Math.min(1, probability + choice.probability() - best.probability())),
              expectedS * choice.expectedS() / best.expectedS()));
    }
    return new Decision(
        way.route(),
        stated,
        new ScaledForecast(forecast, factor),
        probability,
        expectedS,
        policy.version(),
        0,
        way.priced());
  }
}
