package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How choices are ranked. The chance of being on time comes first. Expected time breaks the ties of
 * a deadline that is certain or hopeless, and the present route keeps a small lead so that advice
 * does not flicker.
 */
final class Preference {

  private Preference() {}

  /** Higher is better. {@code usualS} is the expected time of any one of the rivals. */
  static double score(double probability, double expectedS, double usualS, boolean present) {
    double chance = Double.isNaN(probability) ? 0 : probability;
    double score = chance - TUNING.timeWeight() * expectedS / Math.max(1e-9, usualS);
    return present
        ? score
            + TUNING.timeWeight() * TUNING.timeMargin()
            + TUNING.chanceMargin() * 4 * chance * (1 - chance)
        : score;
  }

  /** The same for a turn, where {@code usualS} is the least expected time of the rivals. */
  static double turnScore(
      PhGraph graph, double probability, double expectedS, double usualS, boolean present) {
    double slower = expectedS / Math.max(1e-9, usualS) - 1 - (present ? TUNING.timeMargin() : 0);
    double doubted =
        graph.calibration() == null
            ? 0
            : TUNING.doubtedChance() * Math.min(1, slower / TUNING.doubtedTime());
    return score(probability, expectedS, usualS, present) - doubted;
  }

  /** Whether a decision is better than another; null stands for no way. */
  static boolean beats(@Nullable Decision rival, boolean present, @Nullable Decision other) {
    if (rival == null || other == null) {
      return rival != null;
    }
    boolean plain = hasPlainMean(rival) && hasPlainMean(other);
    double rivalS = plain ? rival.forecast().plain().meanS() : rival.expectedS();
    double otherS = plain ? other.forecast().plain().meanS() : other.expectedS();
    double usualS = Math.min(rivalS, otherS);
    return score(rival.probability(), rivalS, usualS, present)
        > score(other.probability(), otherS, usualS, !present);
  }

  /**
   * Searches compare routes by their means before calibration, and a choice must agree with them.
   */
  private static boolean hasPlainMean(Decision decision) {
    return !decision.forecast().plain().equals(decision.forecast());
  }

  /** The choices from best to worst. */
  static List<Plan.Choice> ranked(List<Plan.Choice> choices, Question question) {
    double least = Double.POSITIVE_INFINITY;
    for (Plan.Choice choice : choices) {
      least = Math.min(least, choice.expectedS());
    }
    double usualS = least;
    List<Plan.Choice> ranked = new ArrayList<>(choices);
    ranked.sort(
        Comparator.comparingDouble(
            c ->
                -turnScore(
                    question.graph(),
                    c.probability(),
                    c.expectedS(),
                    usualS,
                    c.edge() == question.presentEdge())));
    return ranked;
  }
}
