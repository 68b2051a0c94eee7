package io.phaseway.solver.internal.conditions;

import io.phaseway.solver.internal.problem.Scenarios;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The fleet's belief in one set of scenarios. Each edge's newest sighting since the set was given
 * is evidence, and the scenarios that contradict the least of it remain, in their prior
 * proportions. So a report that contradicts them all leaves the odds as they were.
 */
public record ScenarioBelief(Notice.ScenarioSet set, Scenarios prior, Scenarios posterior) {
  static ScenarioBelief of(
      Notice.ScenarioSet set, Scenarios prior, Map<Integer, Notice.Sighting> sightings) {
    int[] contradictions = new int[prior.probabilities().length];
    prior
        .closedIn()
        .forEach(
            (edge, closedIn) -> {
              Notice.Sighting seen = sightings.get(edge);
              for (int s = 0;
                  seen != null && seen.atMs() >= set.atMs() && s < contradictions.length;
                  s++) {
                contradictions[s] += ((closedIn >>> s & 1) == 1) == seen.blocked() ? 0 : 1;
              }
            });
    double[] chances = prior.probabilities();
    int fewest =
        IntStream.range(0, chances.length)
            .filter(s -> chances[s] > 0)
            .map(s -> contradictions[s])
            .min()
            .orElseThrow();
    double[] kept =
        IntStream.range(0, chances.length)
            .mapToDouble(s -> contradictions[s] == fewest ? chances[s] : 0)
            .toArray();
    double total = Arrays.stream(kept).sum();
    return new ScenarioBelief(
        set,
        prior,
        new Scenarios(
            Arrays.stream(kept).map(chance -> chance / total).toArray(), prior.closedIn()));
  }
}
