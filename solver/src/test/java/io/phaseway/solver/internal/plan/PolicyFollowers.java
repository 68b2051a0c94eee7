package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Vehicles whose times are drawn from one PH-graph, and who follow the policy of another (or the
 * same) knowing only those times. The budget is NaN for the least expected time.
 */
public record PolicyFollowers(Plan.Choice promised, double onTime, double meanS) {
  public static PolicyFollowers drive(
      PhGraph world, PhGraph graph, int from, int to, double budgetS, Effort effort, int vehicles) {
    Demand demand =
        new Demand(
            "",
            VehicleKind.CAR,
            Waypoint.junction(to),
            from,
            -1,
            0,
            0,
            Double.isNaN(budgetS) ? Demand.NO_DEADLINE : 0);
    Policy policy =
        PolicySolver.solve(
            graph, Conditions.NONE, List.of(demand), 0, effort, new RouteFinder(never -> {}));
    Exits exits = Exits.of(graph.network(), Conditions.NONE);
    RandomGenerator random = new SplittableRandom(7);
    Plan.Choice promised = null;
    int onTime = 0;
    double totalS = 0;
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
      Tracker tracker = new Tracker();
      Approach truth = Approach.START;
      double spentS = 0;
      for (int node = from; node != to; node = graph.network().to(truth.edge())) {
        Approach approach = tracker.atEndOf(graph, truth.edge());
        Question question =
            new Question(
                graph,
                exits,
                tracker,
                approach,
                List.of(),
                node,
                demand.destination(),
                false,
                0,
                budgetS - spentS,
                new int[0],
                false);
        Plan.Choice choice =
            Preference.ranked(JunctionChoices.of(question, policy, budgetS - spentS), question)
                .get(0);
        promised = promised == null ? choice : promised;
        double[] regimes = truth.entering(world, choice.edge());
        int regime = 0;
        for (double draw = random.nextDouble();
            regime < regimes.length - 1 && draw >= regimes[regime];
            regime++) {
          draw -= regimes[regime];
        }
        double seconds =
            graph.level(choice.edge(), 0) * graph.shape(choice.edge()).sample(regime, random);
        tracker.traversed(graph, choice.edge(), 0, seconds);
        spentS += seconds + truth.turnS(world, choice.edge(), seconds, 0);
        double[] certain = new double[regimes.length];
        certain[regime] = 1;
        truth = Approach.at(choice.edge(), certain);
      }
      onTime += spentS <= budgetS ? 1 : 0;
      totalS += spentS;
    }
    return new PolicyFollowers(promised, (double) onTime / vehicles, totalS / vehicles);
  }
}
