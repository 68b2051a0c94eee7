package io.phaseway.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.PhaseShape;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.PolicyFollowers;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.query.Driven;
import io.phaseway.solver.internal.query.PathAnswer;
import io.phaseway.solver.internal.query.RouteAnswer;
import io.phaseway.solver.internal.query.RouteQuery;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Buchholz and Felko's Example 2, and the ladder on which phases that no vehicle sees matter. */
class KnownAnswersTest {
  private static final PhGraph FORK = Graphs.example("fork.json");
  private static final PhGraph LADDER = Graphs.example("ladder.json");
  private static final int A = FORK.network().edgeIndex("A");
  private static final int B = FORK.network().edgeIndex("B");
  private static final int START = LADDER.network().nodeIndex("start");
  private static final int GOAL = LADDER.network().nodeIndex("goal");

  @ParameterizedTest
  @CsvSource({"1, 0.4309", "2, 0.6236", "5, 0.9131"})
  void pathDistribution(double budgetS, double probability) {
    PathAnswer path =
        PathAnswer.of(
            new Planner(),
            Situation.of(FORK, 0),
            VehicleKind.CAR,
            new int[] {A, B},
            budgetS,
            List.of(),
            0);
    assertThat(path.meanS()).isCloseTo(2.0008, within(1e-3));
    assertThat(path.sdS()).isCloseTo(1.9823, within(1e-3));
    assertThat(path.onTimeProbability()).isCloseTo(probability, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.9757", "2, 1.4447"})
  void meanAfterATimeOnTheEdgeBefore(double onA, double meanS) {
    assertThat(
            PathAnswer.of(
                    new Planner(),
                    Situation.of(FORK, 0),
                    VehicleKind.CAR,
                    new int[] {B},
                    Double.NaN,
                    List.of(new Driven(A, onA)),
                    0)
                .meanS())
        .isCloseTo(meanS, within(2e-4));
  }

  @Test
  void phasesOnEnteringB() {
    Tracker tracker = new Tracker();
    tracker.traversed(FORK, A, 0, 0.5);
    double[] regimes = tracker.atEndOf(FORK, A).entering(FORK, B);
    double[] phases = new double[4];
    for (int regime = 0; regime < regimes.length; regime++) {
      phases[((PhaseShape) FORK.shape(B)).entryPhase(regime)] += regimes[regime];
    }
    assertThat(phases).containsExactly(new double[] {0.5052, 0.4064, 0.0884, 0}, within(2e-4));
  }

  @ParameterizedTest
  @CsvSource({"0.64, B", "0.645, C"})
  void leastExpectedTimeSwitchesAtTheThreshold(double onA, String edge) {
    assertThat(afterA(onA).answer(Double.NaN).advice().nextEdge()).isEqualTo(edge);
    assertThat(afterA(onA).referenceAnswer(Double.NaN).advice().nextEdge()).isEqualTo(edge);
  }

  @ParameterizedTest
  @CsvSource({"0.5, B, 0.4996, 0.1912", "3, C, 0.9794, 0.9279"})
  void onTimeChoice(double budgetS, String edge, double chosen, double other) {
    for (RouteAnswer answer :
        List.of(afterA(0.5).answer(budgetS), afterA(0.5).referenceAnswer(budgetS))) {
      Advice advice = answer.advice();
      assertThat(advice.nextEdge()).isEqualTo(edge);
      assertThat(advice.onTimeProbability()).isCloseTo(chosen, within(0.002));
      assertThat(advice.options().get(1).onTimeProbability()).isCloseTo(other, within(0.002));
    }
  }

  /** The middle figure is that of vehicles that follow the bound's values; ours may do better. */
  @ParameterizedTest
  @CsvSource({"180, 0.670, 0.575", "225, 0.783, 0.698", "270, 0.860, 0.794"})
  void ladderPromisesWhatVehiclesReach(double budgetS, double bound, double reachable) {
    RouteQuery query = Graphs.query(LADDER, START, GOAL, List.of());
    assertThat(query.referenceAnswer(budgetS).advice().onTimeProbability())
        .isCloseTo(bound, within(0.002));
    PolicyFollowers fleet =
        PolicyFollowers.drive(LADDER, LADDER, START, GOAL, budgetS, Effort.LIVE, 60_000);
    assertThat(fleet.onTime() - reachable).isBetween(-0.01, 0.02);
    assertThat(fleet.promised().probability() - fleet.onTime()).isBetween(-0.05, 0.02);
    assertThat(query.answer(budgetS).advice().onTimeProbability() - fleet.onTime())
        .isBetween(-0.05, 0.02);
  }

  @ParameterizedTest
  @CsvSource({"180, 0.455", "225, 0.600", "270, 0.718"})
  void ladderPunishesVehiclesThatIgnoreTheTransfers(double budgetS, double reached) {
    FixedGraph.Builder independent = FixedGraph.on(LADDER.network());
    for (int edge = 0; edge < LADDER.network().edgeCount(); edge++) {
      independent.shape(edge, LADDER.shape(edge));
    }
    PolicyFollowers fleet =
        PolicyFollowers.drive(
            LADDER, independent.build(), START, GOAL, budgetS, Effort.QUERY, 60_000);
    assertThat(fleet.onTime()).isCloseTo(reached, within(0.008));
  }

  private static RouteQuery afterA(double seconds) {
    Network network = FORK.network();
    return Graphs.query(
        FORK, network.nodeIndex("2"), network.nodeIndex("3"), List.of(new Driven(A, seconds)));
  }
}
