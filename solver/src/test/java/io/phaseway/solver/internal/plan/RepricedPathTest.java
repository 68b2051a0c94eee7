package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A trip by paths whose tree is no longer kept, as with more destinations than trees fit in the
 * heap.
 */
class RepricedPathTest {
  private static final String ROADS = "in s a %d\nnear a m %d\nfar m t %d\nside a t 215";

  @Test
  void aChangeSpreadOverItsRouteIsPricedWithoutASearch() {
    Planner planner = new Planner();
    Plan plan = next(planner, ROADS.formatted(105, 105, 105));
    assertThat(plan.route()).containsExactly(1, 2);
    assertThat(plan.expectedS()).isCloseTo(210, within(1.0));
    assertThat(planner.cache().hasTree(question(ROADS.formatted(105, 105, 105)))).isFalse();
  }

  @Test
  void oneSlowEdgeMakesItSearch() {
    assertThat(next(new Planner(), ROADS.formatted(100, 100, 140)).route()).containsExactly(3);
  }

  private static final PhGraph BEFORE = Graphs.of(ROADS.formatted(100, 100, 100));

  private static Request onward() {
    return Request.between(
        Waypoint.on(0, 1), Waypoint.junction(3), 1000, Request.Method.SHARED_POLICY);
  }

  private static Question question(String roads) {
    Situation now = Situation.of(repriced(roads), 0).forKind(null, 1000);
    return Question.of(onward(), now.graph(), now.conditions()).get(0);
  }

  /** The same network with other times. */
  private static PhGraph repriced(String roads) {
    PhGraph other = Graphs.of(roads);
    FixedGraph.Builder graph = FixedGraph.on(BEFORE.network());
    IntStream.range(0, 4)
        .forEach(edge -> graph.shape(edge, other.shape(edge)).level(edge, other.level(edge, 0)));
    return graph.build();
  }

  private static Plan next(Planner planner, String roads) {
    Request start =
        Request.between(
            Waypoint.junction(0), Waypoint.junction(3), 0, Request.Method.SHARED_POLICY);
    Plan first = new Planner().plan(start, Situation.of(BEFORE, 0));
    return planner.plan(onward().following(first), Situation.of(repriced(roads), 0));
  }
}
