package io.phaseway.fitting.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Crossings, each approached from the south by "in" and left by "left", "on" or "right".
 *
 * <pre>
 *           on
 *   left ---+--- right
 *           in
 * </pre>
 */
class TurnTimeTest {
  private static final int CROSSINGS = 12;

  private final Network network = crossings();
  private final OfflineModel model =
      new OfflineModel(network, LearningSettings.defaults(Street.TORONTO));
  private final SplittableRandom random = new SplittableRandom(1);
  private long nowMs = Street.NOON;

  @ParameterizedTest
  @CsvSource({"24, 24", "12, 60", "60, 12"})
  void aWaitToTurnLeftIsLearnedAsTheTurnsAndLeavesTheEdgeNarrow(int turning, int straight) {
    List<String> exits = new ArrayList<>(Collections.nCopies(turning, "left"));
    exits.addAll(Collections.nCopies(straight, "on"));
    Collections.shuffle(exits, new Random(1));
    exits.forEach(exit -> drive(0, exit, exit.equals("left") ? 100 : 40));
    LearnedGraph graph = model.refresh();

    assertThat(approachS(graph, 0, "left")).isCloseTo(100, within(5.0));
    assertThat(approachS(graph, 0, "on")).isCloseTo(40, within(5.0));
    assertThat(EdgeReport.of(graph, edge("in", 0), nowMs).sdS())
        .as("the two ways together vary by over 22 s")
        .isLessThan(8);
  }

  @Test
  void aTurnThatWasNeverDrivenTakesWhatOthersOfItsKindTake() {
    for (int vehicle = 0; vehicle < 30; vehicle++) {
      for (int crossing = 2; crossing < CROSSINGS; crossing++) {
        drive(crossing, "left", 60);
        drive(crossing, "on", 40);
        drive(crossing, "right", 45);
      }
      drive(1, "on", 40);
    }
    LearnedGraph graph = model.refresh();

    for (int crossing = 0; crossing < 2; crossing++) {
      double straightS = approachS(graph, crossing, "on");
      assertThat(approachS(graph, crossing, "left") - straightS).isCloseTo(20, within(4.0));
      assertThat(approachS(graph, crossing, "right") - straightS).isCloseTo(5, within(2.5));
    }
    assertThat(approachS(graph, 1, "on")).isCloseTo(40, within(2.0));

    drive(1, "left", 200);
    LiveModel fresh = new LiveModel(network, graph.settings());
    LearnedGraph carriedOn = model.refresh();
    model.records().forEach(fresh::apply);
    for (int turn = 0; turn < network.turnCount(); turn++) {
      assertThat(carriedOn.turnS(turn, 40, 40)).isEqualTo(fresh.snapshot().turnS(turn, 40, 40));
    }
  }

  private double approachS(LearnedGraph graph, int crossing, String exit) {
    double meanS = graph.allDayS(edge("in", crossing));
    return meanS + graph.turnS(network.turn(edge("in", crossing), edge(exit, crossing)), meanS, 40);
  }

  private void drive(int crossing, String exit, double approachS) {
    double tookS = approachS + random.nextDouble(-4, 4);
    long vehicle = random.nextLong();
    nowMs += 9 * Street.MINUTE;
    model.learn(new Lesson.Passage(edge("in", crossing), nowMs, tookS, true, -1, 0, vehicle));
    model.learn(
        new Lesson.Passage(
            edge(exit, crossing),
            nowMs + (long) (1000 * tookS),
            random.nextDouble(36, 44),
            true,
            edge("in", crossing),
            tookS,
            vehicle));
  }

  private int edge(String name, int crossing) {
    return network.requireEdge(name + crossing);
  }

  private static Network crossings() {
    NetworkBuilder builder = new NetworkBuilder();
    for (int k = 0; k < CROSSINGS; k++) {
      builder.edge("in" + k, "south" + k, "centre" + k, 40);
      builder.edge("left" + k, "centre" + k, "west" + k, 40);
      builder.edge("on" + k, "centre" + k, "north" + k, 40);
      builder.edge("right" + k, "centre" + k, "east" + k, 40);
      builder.position("centre" + k, 0, 0, false);
      builder.position("south" + k, 0, -400, false);
      builder.position("west" + k, -400, 0, false);
      builder.position("north" + k, 0, 400, false);
      builder.position("east" + k, 400, 0, false);
    }
    return builder.build();
  }
}
