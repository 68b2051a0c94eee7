package io.phaseway.solver.internal.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One course of action, valued with all that may befall it.
 *
 * @param waitS how long to wait at the junction before asking again
 * @param others further exits worth naming
 */
record Rival(int[] route, Mixture forecast, double waitS, List<Plan.Choice> others) {
  /** Decides for the best rival. Arriving at all comes first. */
  static Decision best(Question question, List<Rival> rivals, long policyVersion) {
    double usualS =
        rivals.stream().mapToDouble(rival -> rival.forecast.meanS()).min().orElseThrow();
    IdentityHashMap<Rival, Double> scores = new IdentityHashMap<>();
    for (Rival rival : rivals) {
      Mixture forecast = rival.forecast;
      boolean present = Arrays.equals(rival.route, question.present());
      scores.put(
          rival,
          forecast.arriving()
              + Preference.score(question.chance(forecast), forecast.meanS(), usualS, present));
    }
    List<Rival> ranked =
        rivals.stream()
            .sorted(Comparator.comparingDouble(rival -> -scores.getOrDefault(rival, 0.0)))
            .toList();
    Map<Integer, Plan.Choice> choices = new LinkedHashMap<>();
    ranked.forEach(
        rival ->
            choices.computeIfAbsent(rival.route[0], edge -> question.choice(edge, rival.forecast)));
    ranked.forEach(
        rival -> rival.others.forEach(other -> choices.putIfAbsent(other.edge(), other)));
    Rival best = ranked.get(0);
    Plan.Choice first = choices.values().iterator().next();
    return new Decision(
        best.route,
        List.copyOf(choices.values()),
        best.forecast,
        first.probability(),
        first.expectedS(),
        policyVersion,
        best.waitS,
        null);
  }
}
