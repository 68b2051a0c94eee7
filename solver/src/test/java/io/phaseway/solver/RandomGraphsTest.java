package io.phaseway.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.PolicyFollowers;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.solver.internal.query.RouteQuery;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fast solver against Monte Carlo and against the paper's algorithms, on cyclic graphs. */
class RandomGraphsTest {
  private static final int NODES = 14;

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  private record Problem(PhGraph graph, int from, int to, RouteQuery query, double budgetS) {
    static Problem of(int seed, boolean correlated) {
      RandomGenerator random = new SplittableRandom(seed);
      PhGraph graph = Graphs.random(random, NODES, correlated);
      int from = graph.network().nodeIndex("0");
      int to = graph.network().nodeIndex("" + random.nextInt(5, 10));
      RouteQuery query = Graphs.query(graph, from, to, List.of());
      return new Problem(
          graph,
          from,
          to,
          query,
          random.nextDouble(0.7, 1.6) * query.answer(Double.NaN).advice().expectedRemainingS());
    }

    PolicyFollowers follow(double budget, int vehicles) {
      return PolicyFollowers.drive(graph, graph, from, to, budget, Effort.QUERY, vehicles);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void equalsTheReferenceWhereEdgesAreIndependent(int seed) {
    Problem problem = Problem.of(seed, false);
    assertThat(problem.follow(problem.budgetS(), 1).promised().probability())
        .isCloseTo(
            problem.query().referenceAnswer(problem.budgetS()).advice().onTimeProbability(),
            within(0.005));
    assertThat(problem.follow(Double.NaN, 1).promised().expectedS())
        .isCloseTo(
            problem.query().referenceAnswer(Double.NaN).advice().expectedRemainingS(),
            withinPercentage(0.1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void neverBeatsTheReferenceWhereTheyAreNot(int seed) {
    Problem problem = Problem.of(seed, true);
    assertThat(problem.follow(problem.budgetS(), 1).promised().probability())
        .isLessThan(
            problem.query().referenceAnswer(problem.budgetS()).advice().onTimeProbability()
                + 0.003);
    assertThat(problem.follow(Double.NaN, 1).promised().expectedS())
        .isGreaterThan(
            0.999 * problem.query().referenceAnswer(Double.NaN).advice().expectedRemainingS());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void vehiclesReachWhatItPromises(int seed) {
    Problem problem = Problem.of(seed, seed % 3 > 0);
    PolicyFollowers onTime = problem.follow(problem.budgetS(), 20_000);
    assertThat(onTime.onTime()).isCloseTo(onTime.promised().probability(), within(0.015));
    PolicyFollowers fastest = problem.follow(Double.NaN, 20_000);
    assertThat(fastest.meanS()).isCloseTo(fastest.promised().expectedS(), withinPercentage(2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPolicySurvivesItsEncoding(int seed) {
    Problem problem = Problem.of(seed, true);
    Demand demand =
        new Demand(
            "", VehicleKind.CAR, Waypoint.junction(problem.to()), problem.from(), -1, 0, 0, 0);
    Policy policy =
        PolicySolver.solve(problem.graph(), Conditions.NONE, List.of(demand), 0).withVersion(41);
    Policy decoded =
        Policy.decode(problem.graph().network(), policy.encode(problem.graph().network()));
    assertThat(decoded.version()).isEqualTo(41);
    assertThat(decoded.covers(demand)).isTrue();
    for (int index = 0; index < policy.size(); index++) {
      assertThat(decoded.onTime(index, problem.budgetS() / 2))
          .isCloseTo(policy.onTime(index, problem.budgetS() / 2), within(1e-3));
      assertThat(decoded.expectedS(index))
          .isCloseTo(policy.expectedS(index), withinPercentage(0.01));
    }
    assertThat(
            Policy.decode(
                Graphs.of("a 1 2 10").network(), policy.encode(problem.graph().network())))
        .isNull();
  }
}
