package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.policy.Policy;
import java.util.ArrayList;
import java.util.List;

/**
 * Values the edges out of a junction by a policy, for one vehicle's belief, on the policy's scale.
 */
final class JunctionChoices {
  private JunctionChoices() {}

  /**
   * The choices that the policy covers and that have the fewest penalties, for a budget that is NaN
   * without a deadline.
   */
  static List<Plan.Choice> of(Question question, Policy policy, double budgetS) {
    List<Plan.Choice> choices = new ArrayList<>(4);
    int fewest = Integer.MAX_VALUE;
    for (int edge : question.choices()) {
      int index = policy.index(edge);
      int penalties =
          index < 0
              ? -1
              : question.exits().penalty(question.approach().edge(), edge)
                  + policy.penalties(index);
      if (index >= 0 && penalties <= fewest) {
        if (penalties < fewest) {
          choices.clear();
          fewest = penalties;
        }
        choices.add(value(question, policy, index, budgetS));
      }
    }
    return choices;
  }

  private static Plan.Choice value(Question question, Policy policy, int index, double budgetS) {
    PhGraph graph = question.graph();
    Approach approach = question.approach();
    int edge = policy.edge(index);
    double turnS = approach.turnS(graph, edge, policy.meanS(index), question.atMs());
    int regimes = policy.regimes(index);
    // After a refit that changed the edge's regimes, only the policy's marginal values apply.
    double[] transfer =
        regimes == graph.shape(edge).regimes() ? approach.transfer(graph, edge) : null;
    boolean deadline = !Double.isNaN(budgetS);
    double probability = deadline ? 0 : Double.NaN;
    double expectedS = approach.remainingS() + turnS;
    for (int c = 0; c < approach.masses().length; c++) {
      double leftS = budgetS - approach.seconds()[c] - turnS;
      for (int y = 0; y < regimes; y++) {
        double mass =
            approach.masses()[c]
                * (transfer == null
                    ? policy.weight(index, y)
                    : transfer[approach.regimes()[c] * regimes + y]);
        expectedS += mass * policy.expectedS(index, y);
        probability += deadline ? mass * policy.onTime(index, y, leftS) : 0;
      }
    }
    return new Plan.Choice(edge, Math.min(1, probability), expectedS);
  }
}
