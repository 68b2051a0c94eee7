package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Forecaster;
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

  /** Shorter routes are cheap enough to plan in full at every event. */
  private static final int WORTH_KEEPING = 20;

  private PolicyPlanner() {}

  /** A route under the policy with the trip's own forecast for it. */
  private record Way(int[] route, Forecast forecast, double priceRatio, double saving) {}

  /**
   * What is kept of one trip's latest plan, so that its next junctions cost the same however long
   * the route.
   */
  public static final class Memory {
    private @Nullable Itinerary itinerary;
    private double priceRatio;
    private double saving;
    private int length;

    /**
     * To be called whenever the present route, the policy or the roads are no longer those of that
     * plan.
     */
    public void forget() {
      itinerary = null;
    }

    public boolean empty() {
      return itinerary == null;
    }

    private void keep(Question question, Way way) {
      itinerary =
          new Itinerary(question.graph(), question.approach(), way.route(), question.atMs());
      priceRatio = way.priceRatio();
      saving = way.saving();
      length = way.route().length;
    }

    private Way recall(Question question) {
      int[] rest = question.present();
      Forecast forecast =
          Forecaster.forecast(
              question.graph(),
              question.tracker(),
              question.approach(),
              rest,
              question.atMs(),
              itinerary);
      return new Way(rest, forecast, priceRatio, 1 - (1 - saving) * (rest.length - 1) / length);
    }
  }

  /** The plan, or null if the policy does not cover the vehicle or no longer fits the roads. */
  public static @Nullable Plan plan(Question question, Policy policy) {
    return plan(question, policy, new Memory());
  }

  /**
   * The junction is always decided anew; if the remembered route wins it, the rest is not walked or
   * priced again.
   */
  public static @Nullable Plan plan(Question question, Policy policy, Memory memory) {
    Approach approach = question.approach();
    if (!policy.covers(question.node(), approach.edge(), question.hasDeadline())) {
      return null;
    }
    if (!memory.empty()) {
      Way kept = memory.recall(question);
      List<Plan.Choice> choices =
          choices(question, policy, reading(question, kept), kept.route()[0]);
      if (!choices.isEmpty() && choices.get(0).edge() == kept.route()[0]) {
        return restate(question, kept, choices, policy.version());
      }
      memory.forget();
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
    Reading reading = reading(question, usual);
    List<Plan.Choice> choices = choices(question, policy, reading, usual.route()[0]);
    Way way =
        way(
            question,
            PolicyWalk.from(
                policy, choices.get(0).edge(), reading, approach.remainingS(), question.present()),
            usual);
    if (way == null) {
      return null;
    }
    if (way.route().length > WORTH_KEEPING) {
      memory.keep(question, way);
    }
    return restate(question, way, choices, policy.version());
  }

  private static Reading reading(Question question, Way way) {
    return question.hasDeadline()
        ? Reading.of(question, way.forecast(), way.priceRatio())
        : Reading.NO_DEADLINE;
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
    return new Way(route, question.forecast(route), ratio, walk.saving());
  }

  /** Carries the policy's values back to the trip's scale. */
  private static Plan restate(Question question, Way way, List<Plan.Choice> choices, long version) {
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
    return new Plan(way.route(), restated, forecast, probability, expectedS, saving, version);
  }
}
