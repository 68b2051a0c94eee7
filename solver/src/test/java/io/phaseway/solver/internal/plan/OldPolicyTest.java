package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A policy that was solved before the roads changed. Every time varies by a tenth. */
class OldPolicyTest {
  private static final String ROADS = "in s m %d\nmain m t %d\nside m t 200";

  @Test
  void itsChanceIsCarriedOverToThePresentPrices() {
    // The route now takes 240 s where the policy has 200 s, so 240 s give an even chance.
    Plan plan = plan(Graphs.of(ROADS.formatted(120, 120)), 240);
    assertThat(plan.fromPolicy()).isTrue();
    assertThat(plan.probability()).isCloseTo(0.5, within(0.02));
  }

  @Test
  void itGivesWayToThePathsOnceAJamHasMadeItWrong() {
    Plan plan = plan(Graphs.of(ROADS.formatted(100, 400)), 400);
    assertThat(plan.route()).containsExactly(0, 2);
  }

  @Test
  void evenASmallJamIsLeftToThePathsUntilTheSolverHasAnswered() {
    assertThat(plan(Graphs.of(ROADS.formatted(100, 125)), 240).fromPolicy()).isFalse();
  }

  private static Plan plan(PhGraph now, double budgetS) {
    Waypoint to = Waypoint.junction(2);
    Demand demand = new Demand("", VehicleKind.CAR, to, 0, -1, 0, 0, 0);
    Policy old =
        PolicySolver.solve(
            Graphs.of(ROADS.formatted(100, 100)), Conditions.NONE, List.of(demand), 0);
    Request request =
        Request.between(Waypoint.junction(0), to, 0, Request.Method.SHARED_POLICY).within(budgetS);
    return new Planner().plan(request, new Situation(now, Conditions.NONE, key -> old, 0));
  }
}
