package io.phaseway.solver.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trips from and to points on edges. Every time varies by a tenth. */
class PointsTest {
  // a <-> b -> c -> a
  private final Journey van =
      new Journey(Graphs.of("ab a b 100\nba b a 100\nbc b c 100\nca c a 100"));

  @Test
  void twoPointsOfOneEdgeAreDrivenInOrderOrRoundTheBlock() {
    assertThat(van.start(0, van.point("ab", 0.2), van.point("ab", 0.9), 10))
        .isEqualTo("1 at b: [] by path");
    assertThat(van.last().expectedRemainingS()).isCloseTo(70, within(0.1));
    assertThat(van.last().onTimeProbability()).isZero();

    van.start(1, van.point("ab", 0.9), van.point("ab", 0.2), 240);
    van.solve();
    assertThat(van.review(1)).isEqualTo("3 at b: [bc, ca, ab] by policy");
    assertThat(van.last().expectedRemainingS()).isCloseTo(230, within(0.1));
    assertThat(van.drive("ab", 1, 11)).isEqualTo("4 at b: [bc, ca, ab] by policy");
    assertThat(van.lessons(Lesson.Passage.class)).as("a part of an edge teaches nothing").isEmpty();
  }

  @Test
  void withoutAHeadingEitherDirectionServes() {
    assertThat(van.start(0, both(0.9), both(0.2), Double.NaN)).isEqualTo("1 at a: [] by path");
    assertThat(van.last().afterEdge()).isEqualTo("ba");
    assertThat(van.last().expectedRemainingS()).isCloseTo(70, within(0.1));
    van.restart();
    assertThat(van.progress("ab", 0, 1)).isEqualTo("2 at b: [bc, ca, ab] by path");
  }

  @Test
  void aProgressOnTheFirstEdgeCountsFromTheOrigin() {
    van.start(0, van.point("ab", 0.6), van.point("bc", 0.5), Double.NaN);
    van.progress("ab", 0, 10);
    assertThat(van.last().expectedRemainingS()).isCloseTo(80, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"traversal, 90", "fix, 90", "pause, 95", "end, 95", "next edge, 140"})
  void aTripArrivesWhenItPassesItsPointOrStopsOnItsEdge(String how, long arrivedS) {
    van.start(0, van.point("ab", 0.6), van.point("bc", 0.5), 100);
    van.drive("ab", 0, 40);
    assertThat(van.progress("bc", 40, 40)).isEqualTo("3 at c: [] by path");
    assertThat(van.last().expectedRemainingS()).isCloseTo(50, within(0.1));
    van.restart();
    int bc = van.point("bc", 0).places().get(0).edge();
    van.send(
        switch (how) {
          case "traversal" -> new Event.Traversal(bc, 40_000, 140_000);
          case "fix" -> new Event.Progress(bc, 40_000, 100_000, 0.6);
          case "pause" -> new Event.Paused(95_000);
          case "end" -> new Event.End(95_000);
          default -> new Event.Progress(bc + 1, 140_000, 140_000);
        });
    assertThat(van.last().status() + " " + van.last().afterEdge()).isEqualTo("arrived bc");
    assertThat(van.last().at()).isEqualTo(Instant.ofEpochSecond(arrivedS).toString());
    assertThat(van.last().onTimeProbability()).isEqualTo(arrivedS <= 100 ? 1 : 0);
  }

  private Waypoint both(double fraction) {
    return new Waypoint(
        -1,
        List.of(
            van.point("ab", fraction).places().get(0),
            van.point("ba", 1 - fraction).places().get(0)),
        null);
  }
}
