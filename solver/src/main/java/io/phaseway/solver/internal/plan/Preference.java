package io.phaseway.solver.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * How choices are ranked. The chance of being on time comes first. Expected time breaks the ties of
 * a deadline that is certain or hopeless, and the present route keeps a small lead so that advice
 * does not flicker.
 */
final class Preference {
  /** The probability that doubling the expected time is worth. */
  private static final double TIME_WEIGHT = 0.03;

  /** A new route must save this share of the time, or gain the next figure at even odds. */
  private static final double TIME_MARGIN = 0.005;

  private static final double CHANCE_MARGIN = 0.003;

  private Preference() {}

  /** Higher is better. {@code usualS} is the expected time of any one of the rivals. */
  static double score(double probability, double expectedS, double usualS, boolean present) {
    double chance = Double.isNaN(probability) ? 0 : probability;
    double score = chance - TIME_WEIGHT * expectedS / Math.max(1e-9, usualS);
    return present
        ? score + TIME_WEIGHT * TIME_MARGIN + CHANCE_MARGIN * 4 * chance * (1 - chance)
        : score;
  }

  /** The choices from best to worst. */
  static List<Plan.Choice> ranked(List<Plan.Choice> choices, int presentEdge) {
    double least = Double.POSITIVE_INFINITY;
    for (Plan.Choice choice : choices) {
      least = Math.min(least, choice.expectedS());
    }
    double usualS = least;
    List<Plan.Choice> ranked = new ArrayList<>(choices);
    ranked.sort(
        Comparator.comparingDouble(
            c -> -score(c.probability(), c.expectedS(), usualS, c.edge() == presentEdge)));
    return ranked;
  }
}
