package io.phaseway.solver.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A long trip's advice is the same whether it builds on its last plan or is worked out anew at each
 * event.
 */
class KeptPlanTest {
  private static final int NODES = 160;
  private static final String GOAL = "120";

  @ParameterizedTest
  @CsvSource({"1, true", "2, true", "3, true", "4, false", "5, false"})
  void aVehicleThatOftenStraysIsAdvisedAsIfAfresh(int seed, boolean byPolicy) {
    RandomGenerator random = new SplittableRandom(seed);
    PhGraph graph = Graphs.random(random, NODES, true);
    Network network = graph.network();
    Journey kept = new Journey(graph);
    Journey afresh = new Journey(graph);
    kept.start(0, "0", GOAL, Double.NaN);
    double deadlineS = 1.05 * kept.last().expectedRemainingS();
    for (Journey van : List.of(kept, afresh)) {
      van.start(1, "0", GOAL, deadlineS);
      if (byPolicy) {
        van.solve();
      }
      van.review(1);
    }

    int strayed = 0;
    for (long atS = 1; kept.last().route().size() > 22; ) {
      List<Advice.Option> options = kept.last().options();
      int choice = random.nextInt(options.size());
      strayed += choice > 0 ? 1 : 0;
      String edge = options.get(choice).edge();
      long exitS = atS + (long) Math.ceil(graph.meanS(network.requireEdge(edge), 0));
      afresh.forgetPlan();
      for (Journey van : List.of(kept, afresh)) {
        van.drive(edge, atS, exitS);
      }
      atS = exitS;

      Advice advice = kept.last();
      int[] route = advice.route().stream().mapToInt(network::requireEdge).toArray();
      assertThat(Exits.of(network, Conditions.NONE).allows(network.requireEdge(edge), route))
          .isTrue();
      assertThat(network.nodeId(network.to(route[route.length - 1]))).isEqualTo(GOAL);
      assertThat(advice.onTimeProbability())
          .isCloseTo(afresh.last().onTimeProbability(), within(0.02));
      assertThat(advice.expectedRemainingS())
          .isCloseTo(afresh.last().expectedRemainingS(), withinPercentage(2));
    }
    assertThat(strayed).isGreaterThan(3);
    assertThat(kept.advice).anyMatch(advice -> advice.basis().equals(byPolicy ? "policy" : "path"));
  }
}
