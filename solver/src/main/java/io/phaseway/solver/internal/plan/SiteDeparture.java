package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;

import io.phaseway.solver.internal.conditions.Delays;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.waiting.Stopping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * When a vehicle should leave a site, and by which edge: Psaraftis and Tsitsiklis's (4), where a
 * step of waiting costs its own length. With a deadline the rule also depends on how long the
 * vehicle has waited, and is found by backward induction on the score that ranks all choices.
 */
final class SiteDeparture implements Site.Rule {
  /** Beyond so many steps of waiting, the rule is that of least expected time. */
  private static final int HORIZON = 240;

  private final Site site;
  private final Map<Integer, Mixture> exits;
  private final double budgetS;
  private final int[] edges;
  private final double[] meansS;
  private final int[] inTheEnd;
  private final int[][] rules;

  /**
   * Takes, by exit, the time of the whole trip without the site's delays, and the budget or NaN.
   */
  SiteDeparture(Site site, Map<Integer, Mixture> exits, double budgetS) {
    this.site = site;
    this.exits = exits;
    this.budgetS = budgetS;
    edges = exits.keySet().stream().mapToInt(Integer::intValue).toArray();
    meansS = exits.values().stream().mapToDouble(Mixture::meanS).toArray();
    int states = site.chain().states();
    double[] goS = new double[states];
    inTheEnd = new int[states];
    for (int m = 0; m < states; m++) {
      int state = m;
      int best =
          IntStream.range(0, edges.length)
              .boxed()
              .min(Comparator.comparingDouble(k -> goS(k, state)))
              .orElseThrow();
      goS[m] = goS(best, m);
      inTheEnd[m] = edges[best];
    }
    Stopping stopping = Stopping.byPolicyIteration(site.chain(), goS, site.stepS());
    stopping.waits().stream().forEach(m -> inTheEnd[m] = Site.WAIT);
    rules =
        new int[budgetS > 0 ? (int) Math.min(HORIZON, Math.ceil(budgetS / site.stepS())) : 0]
            [states];
    induce(stopping.costs());
  }

  @Override
  public int edge(int stepsWaited, int state) {
    return stepsWaited < rules.length ? rules[stepsWaited][state] : inTheEnd[state];
  }

  /** The whole trip for a vehicle that leaves in these ways. */
  Mixture forecast(Map<Integer, Delays> departures) {
    double total = departures.values().stream().mapToDouble(Delays::mass).sum();
    List<Mixture.Part> parts = new ArrayList<>();
    departures.forEach(
        (edge, delays) ->
            delays
                .lumps()
                .forEach(
                    lump ->
                        requireNonNull(exits.get(edge))
                            .parts()
                            .forEach(
                                part ->
                                    parts.add(
                                        new Mixture.Part(
                                            part.weight() * lump.mass() / total,
                                            lump.meanS(),
                                            part.drive())))));
    return new Mixture(parts);
  }

  private double goS(int exit, int state) {
    return meansS[exit] + site.timeS(edges[exit], state);
  }

  private void induce(double[] expectedS) {
    double usualS = Arrays.stream(expectedS).min().orElseThrow();
    double[] later = new double[expectedS.length];
    for (int m = 0; rules.length > 0 && m < later.length; m++) {
      double chance = 0;
      for (int k = 0; k < edges.length; k++) {
        chance = Math.max(chance, chance(k, m, rules.length));
      }
      later[m] =
          Preference.score(chance, rules.length * site.stepS() + expectedS[m], usualS, false);
    }
    for (int step = rules.length - 1; step >= 0; step--) {
      double[] now = new double[later.length];
      for (int m = 0; m < now.length; m++) {
        now[m] = site.chain().next(m, later);
        rules[step][m] = Site.WAIT;
        for (int k = 0; k < edges.length; k++) {
          double score =
              Preference.score(chance(k, m, step), step * site.stepS() + goS(k, m), usualS, false);
          if (score >= now[m] - 1e-12) {
            now[m] = score;
            rules[step][m] = edges[k];
          }
        }
      }
      later = now;
    }
  }

  private double chance(int exit, int state, int stepsWaited) {
    return requireNonNull(exits.get(edges[exit]))
        .probability(budgetS - stepsWaited * site.stepS() - site.timeS(edges[exit], state));
  }
}
