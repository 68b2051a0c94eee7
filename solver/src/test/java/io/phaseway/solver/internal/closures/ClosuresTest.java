package io.phaseway.solver.internal.closures;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.closures.ClosureProblem.OnBlock;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.solver.internal.problem.Problems;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ClosuresTest {
  private static final double NEVER = 1e9;

  @ParameterizedTest
  @CsvSource({"RESTART, 4.0", "CONTINUE, 4.4"})
  void theKnownAnswer(OnBlock onBlock, double cost) {
    Closures answer =
        Closures.exact(ClosureProblem.read(Fields.read(Problems.path("closures.json")), onBlock));
    assertThat(answer.expectedCost()).isEqualTo(cost);
    assertThat(answer.firstEdge()).isEqualTo("ra");
  }

  @ParameterizedTest
  @EnumSource(OnBlock.class)
  void aScenarioWithNoWayIsReported(OnBlock onBlock) {
    Fields root = Problems.changed("closures.json", "['at']", "['at','rt']");
    for (int alpha : new int[] {0, 1, Recursion.EXACT}) {
      Closures answer = Closures.hybrid(ClosureProblem.read(root, onBlock), alpha);
      assertThat(answer.noWayProbability()).isEqualTo(0.4);
      assertThat(answer.scenarios())
          .map(Closures.Outcome::result)
          .containsExactly("arrives", "no_way");
      assertThat(answer.policy()).map(Closures.Rule::action).containsOnlyOnce("give_up");
    }
  }

  @Test
  void aOneWayTrapIsNotEntered() {
    Fields root = Problems.changed("closures.json", "'from':'a','to':'r'", "'from':'t','to':'r'");
    assertThat(Closures.exact(ClosureProblem.read(root, OnBlock.CONTINUE)).firstEdge())
        .isEqualTo("rt");
  }

  @ParameterizedTest
  @EnumSource(OnBlock.class)
  void exactMatchesBruteForceAndBoundsTheHeuristic(OnBlock onBlock) {
    RandomGenerator random = new SplittableRandom(3);
    int compared = 0;
    int heuristicWorse = 0;
    for (int run = 0; run < 300; run++) {
      ClosureProblem problem = RandomProblems.draw(random, 7, 0.45, 5, onBlock);
      Closures exact = Closures.exact(problem);
      double best = bruteForce(problem);
      if (best > NEVER / 100) {
        assertThat(exact.noWayProbability()).isPositive();
        continue;
      }
      compared++;
      assertThat(exact.expectedCost()).isCloseTo(best, within(1e-6));
      assertThat(exact.scenarios().stream().mapToDouble(s -> s.probability() * s.cost()).sum())
          .isCloseTo(best, within(1e-6));
      assertThat(Closures.hybrid(problem, 4).expectedCost()).isCloseTo(best, within(1e-6));
      Closures rough = Closures.hybrid(problem, 0);
      if (rough.noWayProbability() == 0) {
        assertThat(rough.expectedCost()).isGreaterThan(best - 1e-6);
        heuristicWorse += requireNonNull(rough.expectedCost()) > best + 1e-6 ? 1 : 0;
      }
    }
    assertThat(compared).isGreaterThan(100);
    assertThat(heuristicWorse).isBetween(1, compared * 3 / 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      0.6 | 0.5 | probabilities must sum to 1; found 0.9
      ['at'] | ['ta'] | entry 2 of 'scenarios': unknown edge 'ta'
      'restart' | 'retry' | must be 'restart' or 'continue'
      'cost':5 | 'price':5 | entry 4 of 'edges': 'cost' is missing
      'edge':'ar' | 'edge':'ra' | edge 'ra' is defined twice
      """)
  void invalidProblemsAreExplained(String piece, String replacement, String message) {
    Fields root = Problems.changed("closures.json", piece, replacement);
    assertThatThrownBy(() -> ClosureProblem.read(root, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /** The paper's (2), one edge at a time, by value iteration over every node and set. */
  private static double bruteForce(ClosureProblem problem) {
    Network network = problem.network;
    int all = (int) problem.scenarios.possible();
    double[][] values = new double[all + 1][network.nodeCount()];
    for (int set = 1; set <= all; set++) {
      Arrays.fill(values[set], NEVER);
      values[set][problem.to] = 0;
      for (int round = 0; round < network.nodeCount(); round++) {
        for (int edge = 0; edge < network.edgeCount(); edge++) {
          int failing = (int) problem.closedIn[edge] & set;
          int open = set & ~failing;
          int tail = network.from(edge);
          double driven =
              problem.scenarios.mass(set) * problem.cost(edge)
                  + values[open][network.to(edge)]
                  + values[failing][problem.from];
          if (problem.onBlock == OnBlock.CONTINUE && failing != 0) {
            driven = values[open][tail] + values[failing][tail];
          }
          values[set][tail] = open == 0 ? values[set][tail] : Math.min(values[set][tail], driven);
        }
      }
    }
    return values[all][problem.from];
  }
}
