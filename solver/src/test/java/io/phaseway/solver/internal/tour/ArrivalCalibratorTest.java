package io.phaseway.solver.internal.tour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.history.History;
import io.phaseway.solver.internal.history.RecordedTour;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A bus line whose map is wrong about each stretch, learned from its arrivals alone.
 *
 * <pre>
 * s ─ 100 s ─► a ─ 100 s ─► b ─ 100 s ─► c ─ 100 s ─► d
 * </pre>
 */
class ArrivalCalibratorTest {
  private static final Network LINE =
      Graphs.of("sa s a 100\nab a b 100\nbc b c 100\ncd c d 100").network();
  private static final double[] REAL_S = {150, 60, 130, 80};
  private static final long HEADWAY_MS = 600_000;

  private final History history =
      new History(LINE, LearningSettings.defaults(ZoneOffset.UTC), lesson -> {});
  private final RandomGenerator random = new SplittableRandom(1);
  private long nowMs = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();

  @Test
  void forecastsComeTrueAtEveryStopOnceTheLineHasBeenDriven() {
    IntStream.range(0, 150).forEach(unused -> drive(round(1), 4));

    int[][] within = new int[4][2];
    for (int k = 0; k < 300; k++) {
      RecordedTour round = round(1);
      DayForecast day = history.visits().forecast(round, 0);
      for (int stop = 0; stop < 4; stop++) {
        double tookS = (round.rows().get(stop + 1).atMs() - round.startMs()) / 1000.0;
        within[stop][0] += tookS <= day.visits().get(stop).arrival().quantile(0.5) ? 1 : 0;
        within[stop][1] += tookS <= day.visits().get(stop).arrival().quantile(0.9) ? 1 : 0;
      }
      drive(round, 4);
    }

    for (int[] counts : within) {
      assertThat(counts[0] / 300.0).isCloseTo(0.5, within(0.1));
      assertThat(counts[1] / 300.0).isCloseTo(0.9, within(0.06));
    }
  }

  @Test
  void aSlowDayShowsAtOnceAndInProportionToTheEvidenceAndIsOverTheNextDay() {
    IntStream.range(0, 150).forEach(unused -> drive(round(1), 4));
    double usualS = wholeRoundS();

    drive(round(1.4), 2);
    double soonS = wholeRoundS();
    IntStream.range(0, 4).forEach(unused -> drive(round(1.4), 4));
    double laterS = wholeRoundS();
    nowMs += 86_400_000;

    assertThat(soonS / usualS).isBetween(1.03, 1.3);
    assertThat(laterS / usualS).isBetween(1.3, 1.5);
    assertThat(wholeRoundS() / usualS).isCloseTo(1, within(0.06));
  }

  private double wholeRoundS() {
    nowMs -= HEADWAY_MS;
    return history.visits().forecast(round(1), 0).end().quantile(0.5);
  }

  private void drive(RecordedTour round, int stops) {
    IntStream.rangeClosed(0, stops).forEach(made -> history.visits().reach(round, made));
    history.modelAt(round.endMs() + 15_000);
  }

  /** Each stretch varies by a tenth. */
  private RecordedTour round(double slowness) {
    nowMs += HEADWAY_MS;
    long atMs = nowMs;
    List<RecordedTour.Row> rows = new ArrayList<>();
    rows.add(new RecordedTour.Row(stop("s"), RecordedTour.UNKNOWN, atMs));
    for (int k = 0; k < REAL_S.length; k++) {
      atMs += (long) (1000 * slowness * REAL_S[k] * Math.exp(0.1 * random.nextGaussian()));
      rows.add(new RecordedTour.Row(stop("abcd".substring(k, k + 1)), atMs, RecordedTour.UNKNOWN));
    }
    return new RecordedTour("bus", "round-" + nowMs, rows);
  }

  private static Stop stop(String node) {
    return Stop.at(node, Waypoint.junction(LINE.requireNode(node)));
  }
}
