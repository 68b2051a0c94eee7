package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Itinerary;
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

  private final Question question;
  private final Policy policy;
  private final FarPart farPart;
  private final @Nullable Itinerary known;

  /** A route under the policy with the trip's own forecast for it. */
  private record Way(
      int[] route, Forecast forecast, double priceRatio, double saving, boolean rejoins) {}

  private PolicyPlanner(Question question, Policy policy, FarPart farPart) {
    this.question = question;
    this.policy = policy;
    this.farPart = farPart;
    known = farPart.under(policy, question.atMs());
  }

  /** The plan, or null if the policy does not cover the vehicle or no longer fits the roads. */
  public static @Nullable Plan plan(Question question, Policy policy) {
    return plan(question, policy, new FarPart());
  }

  /** The junction is always decided anew, but the way on is walked only up to the far part. */
  public static @Nullable Plan plan(Question question, Policy policy, FarPart farPart) {
    return policy.covers(question.node(), question.approach().edge(), question.hasDeadline())
        ? new PolicyPlanner(question, policy, farPart).plan()
        : null;
  }

  private @Nullable Plan plan() {
    int[] present = question.present();
    boolean onKnown = known != null && present.length > 0 && known.endsWith(present);
    Way usual = onKnown ? rejoining(present) : way(firstWalk(), null);
    if (usual == null) {
      return null;
    }
    Reading reading = reading(usual);
    List<Plan.Choice> choices = choices(reading, usual.route()[0]);
    if (choices.isEmpty()) {
      return null;
    }
    int edge = choices.get(0).edge();
    Way way = onKnown && edge == present[0] ? usual : way(walk(edge, reading), usual);
    if (way == null) {
      return null;
    }
    if (known != null && way.rejoins()) {
      farPart.amend(question, way.route(), known);
    } else {
      farPart.keep(question, way.route(), policy, way.priceRatio(), way.saving());
    }
    return restate(way, choices);
  }

  /** The present route if the policy has it, or else the quickest. */
  private @Nullable PolicyWalk firstWalk() {
    PolicyWalk along = PolicyWalk.along(policy, question.present());
    if (along != null) {
      return along;
    }
    List<Plan.Choice> quickest = Junction.choices(question, policy, Double.NaN);
    return quickest.isEmpty() ? null : walk(quickest.get(0).edge(), Reading.NO_DEADLINE);
  }

  private @Nullable PolicyWalk walk(int edge, Reading reading) {
    return PolicyWalk.from(
        policy, edge, reading, question, known == null ? new int[0] : known.route());
  }

  private Reading reading(Way way) {
    return question.hasDeadline()
        ? Reading.of(question, way.forecast(), way.priceRatio())
        : Reading.NO_DEADLINE;
  }

  private List<Plan.Choice> choices(Reading reading, int usualEdge) {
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

  private @Nullable Way way(@Nullable PolicyWalk walk, @Nullable Way usual) {
    if (walk == null) {
      return null;
    }
    int[] route = walk.route();
    if (usual != null && Arrays.equals(route, usual.route())) {
      return usual;
    }
    if (!question.exits().allows(question.approach().edge(), walk.walked())) {
      return null;
    }
    if (walk.rejoins()) {
      return rejoining(route);
    }
    long startMs = question.atMs() + (long) (1000 * question.approach().remainingS());
    double nowS = RouteMoments.marginalS(question.graph(), route, startMs);
    double ratio = nowS > 0 ? walk.meanS() / nowS : 1;
    return ratio > STALE || ratio < 1 / STALE
        ? null
        : new Way(route, question.forecast(route), ratio, walk.saving(), false);
  }

  private Way rejoining(int[] route) {
    return new Way(
        route,
        question.forecast(route, known),
        farPart.priceRatio(),
        farPart.saving(route.length),
        true);
  }

  /** Carries the policy's values back to the trip's scale. */
  private Plan restate(Way way, List<Plan.Choice> choices) {
    Forecast forecast = way.forecast();
    Plan.Choice best = choices.get(0);
    double aheadS = question.approach().remainingS();
    double expectedS = aheadS + (forecast.meanS() - aheadS) * way.saving();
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
    return new Plan(
        way.route(), restated, forecast, probability, expectedS, saving, policy.version());
  }
}
