package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.policy.Corridor;
import io.phaseway.solver.internal.policy.MeanTree;
import io.phaseway.solver.internal.reference.BackwardInduction;
import io.phaseway.solver.internal.reference.PhaseChain;
import io.phaseway.solver.internal.reference.PolicyIteration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides with the paper's algorithms, for a vehicle that has a way. They know neither turn times
 * nor a start between junctions, so the way to the junction counts at its mean.
 */
final class ReferencePlanner {
  /** Steps in the mean life of the fastest phase, and in the budget at least. */
  private static final double STEPS_PER_PHASE = 10;

  private static final double STEPS_PER_BUDGET = 4_000;

  private ReferencePlanner() {}

  static Decision decide(Question question) {
    MeanTree tree =
        new MeanTree(
            question.graph(),
            question.exits(),
            question.destination(),
            question.atMs(),
            question.atMs());
    Corridor corridor = Corridor.whole(tree);
    PhaseChain chain = new PhaseChain(corridor);
    double aheadS = question.approach().remainingS();
    double budgetS = Math.max(0, question.budgetS() - aheadS);
    double stepS =
        Math.min(budgetS / STEPS_PER_BUDGET, 1 / (STEPS_PER_PHASE * chain.fastestRate()));
    double[][] chances =
        question.hasDeadline() ? BackwardInduction.solve(chain, budgetS, stepS) : null;
    double[][] seconds = PolicyIteration.solve(chain);
    List<Plan.Choice> choices = new ArrayList<>();
    for (int edge : question.choices()) {
      int index = corridor.index(edge);
      if (index >= 0) {
        double[] entering = question.approach().entering(question.graph(), edge);
        choices.add(
            new Plan.Choice(
                edge,
                chances == null ? Double.NaN : dot(entering, chances[index]),
                aheadS + dot(entering, seconds[index])));
      }
    }
    choices.sort(
        Comparator.comparingDouble(
                (Plan.Choice c) -> chances == null ? 0 : -Math.rint(1e6 * c.probability()))
            .thenComparingDouble(Plan.Choice::expectedS));
    Plan.Choice best = choices.get(0);
    int[] route = tree.route(best.edge());
    Forecast plain = question.forecast(route, null).plain();
    Forecast forecast = new ScaledForecast(plain, best.expectedS() / plain.meanS());
    return new Decision(route, choices, forecast, best.probability(), best.expectedS(), 0, 0, null);
  }

  private static double dot(double[] weights, double[] values) {
    return IntStream.range(0, weights.length).mapToDouble(r -> weights[r] * values[r]).sum();
  }
}
