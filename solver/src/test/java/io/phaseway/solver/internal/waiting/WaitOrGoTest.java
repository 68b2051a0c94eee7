package io.phaseway.solver.internal.waiting;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.solver.internal.problem.Problems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaitOrGoTest {
  private static final Chain PAPER =
      new Chain(new double[][] {{0, 1, 0}, {0, 0.2, 0.8}, {0.4, 0, 0.6}});
  private static final double[] GO = {1, 5, 10};

  @ParameterizedTest
  @EnumSource(WaitOrGo.Method.class)
  void thePapersExample(WaitOrGo.Method method) {
    WaitOrGo answer =
        WaitOrGo.solve(WaitingProblem.read(Fields.read(Problems.path("wait-or-go.json"))), method);
    assertThat(answer.expectedCost()).isCloseTo(3.3026, within(5e-5));
    assertThat(answer.policy())
        .map(rule -> rule.action() + " " + rule.expectedCost())
        .containsExactly("go 1.0", "wait 4.75", "wait 3.5");
  }

  @Test
  void policyIterationEndsInThreeRounds() {
    assertThat(Stopping.byPolicyIteration(PAPER, GO, 1).rounds()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"2, 5, 7.4", "9, 4.946, 3.609", "11, 4.828, 3.539"})
  void successiveApproximationFollowsTableOne(int round, double second, double third) {
    double[] costs = GO;
    for (int k = 1; k < round; k++) {
      costs = Stopping.approximate(PAPER, GO, 1, costs);
    }
    assertThat(costs).containsExactly(new double[] {1, second, third}, within(5e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2.3, 2.5, 9})
  void twoStatesHaveAClosedForm(double waitCost) {
    // The second state waits if C < (f2 - f1)(1 - b) = 2.4, and then costs f1 + C / (1 - b).
    Chain chain = new Chain(new double[][] {{0.9, 0.1}, {0.3, 0.7}});
    double[] go = {2, 10};
    assertThat(Stopping.byPolicyIteration(chain, go, waitCost).costs())
        .containsExactly(new double[] {2, waitCost < 2.4 ? 2 + waitCost / 0.3 : 10}, within(1e-12));
    assertThat(Parametric.of(chain, go).thresholds())
        .containsExactly(new double[] {0, 2.4}, within(1e-12));
  }

  @Test
  void theThreeMethodsAgreeWithTheBestOfAllPolicies() {
    RandomGenerator random = new SplittableRandom(1);
    for (int run = 0; run < 200; run++) {
      int states = random.nextInt(1, 7);
      Chain chain = randomChain(random, states);
      double[] go = random.ints(states, 0, 12).asDoubleStream().toArray();
      double waitCost = random.nextDouble(0.05, 4);
      double[] best = go.clone();
      for (int red = 0; red < (1 << states) - 1; red++) {
        double[] costs = evaluate(chain, go, waitCost, red);
        Arrays.setAll(best, m -> Math.min(best[m], costs[m]));
      }
      Stopping iterated = Stopping.byPolicyIteration(chain, go, waitCost);
      assertThat(iterated.rounds()).isLessThanOrEqualTo(states);
      for (Stopping found :
          List.of(
              iterated,
              Stopping.bySuccessiveApproximation(chain, go, waitCost),
              Parametric.of(chain, go).at(waitCost))) {
        assertThat(found.costs()).containsExactly(best, within(1e-8));
        assertThat(found.waits()).isEqualTo(iterated.waits());
      }
    }
  }

  @Test
  void choosingTheEdgeFirstIsFarWorse() {
    // From the middle state either edge may clear, and whichever does stays clear for 1000 steps.
    WaitingProblem problem =
        WaitingProblem.read(
            Problems.of(
                """
        {'from':1,'to':4,'wait_cost':1,'sites':[{'node':1,'states':['left','neither','right'],
          'transitions':[[0.999,0.001,0],[0.5,0,0.5],[0,0.001,0.999]],
          'edges':[{'edge':'l','to':2,'cost':[0,1e6,1e6]},{'edge':'r','to':3,'cost':[1e6,1e6,0]}]}],
         'edges':[{'edge':'a','from':2,'to':4,'cost':0},{'edge':'b','from':3,'to':4,'cost':0}]}"""));
    assertThat(WaitOrGo.solve(problem, WaitOrGo.Method.POLICY).policy().get(1).expectedCost())
        .isEqualTo(1);
    // The paper's C (2 + 1/ε).
    assertThat(
            Stopping.byPolicyIteration(
                    problem.site(problem.from()).chain(), problem.costs().get(0), 1)
                .costs()[1])
        .isCloseTo(1002, within(1e-6));
  }

  @Test
  void simulatedVehiclesPayWhatRandomNetworksPromise() {
    RandomGenerator random = new SplittableRandom(2);
    for (int run = 0; run < 10; run++) {
      NetworkBuilder builder = new NetworkBuilder();
      List<double[]> costs = new ArrayList<>();
      Map<Integer, WaitingProblem.Site> sites = new HashMap<>();
      for (int node = 0; node < 4; node++) {
        sites.put(node, new WaitingProblem.Site(List.of("0", "1", "2"), randomChain(random, 3), 1));
        for (int to = node + 1; to <= 4; to++) {
          builder.edge(node + "-" + to, "" + node, "" + to, 0);
          costs.add(random.doubles(3, 0, 10 * (to - node)).toArray());
        }
      }
      WaitingProblem problem = new WaitingProblem(builder.build(), 0, 4, sites, costs);
      WaitOrGo answer = WaitOrGo.solve(problem, WaitOrGo.Method.POLICY);
      double paid =
          DoubleStream.generate(() -> drive(problem, answer, random))
              .limit(10_000)
              .average()
              .orElseThrow();
      assertThat(paid).isCloseTo(answer.expectedCost(), within(0.25));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      [0.4,0.0,0.6] | [0.4,0.0,0.5] | site '1': row 3 of 'transitions' must sum to 1; found 0.9
      [1,5,10] | [1,5] | 'cost' needs 3 numbers
      [1,5,10] | [1,-5,10] | 'cost' takes numbers from 0
      'wait_cost':1 | 'wait_cost':0 | 'wait_cost' must be above 0
      'from':'1' | 'from':'9' | 'from': unknown node '9'
      's2' | 's1' | names a state twice
      [[0.0,1.0,0.0],[0.0,0.2,0.8],[0.4,0.0,0.6]] | [[1,0,0],[0,1,0],[0,0.5,0.5]] | no single steady state
      'edges':[ | 'edges':[{'edge':'y','to':'7','cost':1}, | edge 'y': leads to '7', which is neither
      'edges':[ | 'edges':[{'edge':'y','to':'1','cost':1}, | no cycle, but has one through '1'
      """)
  void invalidProblemsAreExplained(String piece, String replacement, String message) {
    Fields root = Problems.changed("wait-or-go.json", piece, replacement);
    assertThatThrownBy(() -> WaitOrGo.solve(WaitingProblem.read(root), WaitOrGo.Method.POLICY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static double drive(WaitingProblem problem, WaitOrGo answer, RandomGenerator random) {
    double paid = 0;
    for (int node = 0; node != problem.to(); ) {
      Chain chain = problem.site(node).chain();
      int state = pick(m -> chain.steady()[m], random);
      while (answer.policy().get(3 * node + state).edge() == null) {
        int before = state;
        state = pick(m -> chain.chance(before, m), random);
        paid++;
      }
      int edge =
          problem
              .network()
              .requireEdge(requireNonNull(answer.policy().get(3 * node + state).edge()));
      paid += problem.cost(edge, state);
      node = problem.network().to(edge);
    }
    return paid;
  }

  private static int pick(IntToDoubleFunction chance, RandomGenerator random) {
    double draw = random.nextDouble();
    return draw < chance.applyAsDouble(0) ? 0 : draw < 1 - chance.applyAsDouble(2) ? 1 : 2;
  }

  private static double[] evaluate(Chain chain, double[] go, double waitCost, int red) {
    SimpleMatrix system = SimpleMatrix.identity(go.length);
    SimpleMatrix paid = new SimpleMatrix(go);
    for (int m : BitSet.valueOf(new long[] {red}).stream().toArray()) {
      paid.set(m, waitCost);
      for (int k = 0; k < go.length; k++) {
        system.set(m, k, system.get(m, k) - chain.chance(m, k));
      }
    }
    return system.solve(paid).getDDRM().data;
  }

  /** Sparse, with a ring through all states. */
  private static Chain randomChain(RandomGenerator random, int states) {
    double[][] rows = new double[states][];
    for (int m = 0; m < states; m++) {
      double[] row = random.doubles(states, -1, 1).map(weight -> Math.max(0, weight)).toArray();
      row[(m + 1) % states] += 0.2;
      double total = Arrays.stream(row).sum();
      rows[m] = Arrays.stream(row).map(weight -> weight / total).toArray();
    }
    return new Chain(rows);
  }
}
