package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one of the planner's steps makes of a question. {@link Plan} explains the figures.
 *
 * @param policyVersion that of the policy, or {@link #FROM_PATH}
 * @param priced what the next plan can build on; null if it must be made from scratch
 */
record Decision(
    int[] route,
    List<Plan.Choice> choices,
    Forecast forecast,
    double probability,
    double expectedS,
    long policyVersion,
    double waitS,
    @Nullable PricedRoute priced) {

  static final long FROM_PATH = -1;

  /** That there is no way. */
  static Decision none(Question question) {
    return new Decision(
        new int[0],
        List.of(),
        new Mixture(List.of()),
        question.hasDeadline() ? 0 : Double.NaN,
        Double.POSITIVE_INFINITY,
        FROM_PATH,
        0,
        null);
  }

  /** To hold to a route, with no rival named. */
  static Decision holding(Question question, int[] route, @Nullable PricedRoute known) {
    PricedRoute priced = PricedRoute.of(question, route, known);
    Forecast forecast = question.forecast(route, priced.totals());
    double chance = question.chance(forecast);
    List<Plan.Choice> choices =
        route.length == 0
            ? List.of()
            : List.of(new Plan.Choice(route[0], chance, forecast.meanS()));
    return new Decision(route, choices, forecast, chance, forecast.meanS(), FROM_PATH, 0, priced);
  }

  /** The same, with nothing for the next plan to build on. */
  Decision unkept() {
    return new Decision(
        route, choices, forecast, probability, expectedS, policyVersion, waitS, null);
  }

  Decision among(List<Plan.Choice> ranked) {
    return new Decision(
        route, ranked, forecast, probability, expectedS, policyVersion, waitS, priced);
  }
}
