package io.phaseway.simulators.internal.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.simulators.internal.replay.Script;
import io.phaseway.solver.internal.history.History;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recorded positions on a one-way street of eight 200 m edges, whose map gives each 10 s. */
class RecordedPositionsTest {
  private static final int EDGES = 8;
  private static final long START_MS = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final LearningSettings SETTINGS = LearningSettings.defaults(ZoneOffset.UTC);
  private static final Network STREET = street();

  @Test
  void eachLiveTripIsForecastOnceFromItsFirstFixToItsLast() {
    List<Backtest.Line> lines = new ArrayList<>();
    Backtest.Row row =
        new Backtest(STREET, SETTINGS, lines::add)
            .run(file(trips(0, 400, 30)), file(trips(400, 300, 30)), () -> {})
            .alongRoute()
            .get(0);
    assertThat(lines).hasSize(300).allMatch(line -> line.afterEdges() == 0);
    assertThat(lines.get(0).quantilesS()[9])
        .as("seven edges at a median of 20 s")
        .isCloseTo(140, within(6.0));
    assertThat(row.atStart().gap()).isLessThan(0.08);
    assertThat(row.halfWay()).isNull();
  }

  @Test
  void aForecastKnowsNothingOfItsOwnTripsTimes() {
    List<Fix> live = trips(50, 1, 30);
    long firstMs = live.get(0).atMs();
    List<Fix> slower =
        live.stream()
            .map(
                fix ->
                    new Fix(
                        fix.vehicle(), fix.trip(), 2 * fix.atMs() - firstMs, fix.lat(), fix.lon()))
            .toList();
    List<Backtest.Line> lines = new ArrayList<>();
    for (List<Fix> each : List.of(live, slower)) {
      new Backtest(STREET, SETTINGS, lines::add).run(file(trips(0, 40, 30)), file(each), () -> {});
    }
    assertThat(lines.get(1).quantilesS()).isEqualTo(lines.get(0).quantilesS());
  }

  @ParameterizedTest
  @CsvSource({"2,true", "60,false"})
  void sparseFixesTeachAnEdgesLevelButNotItsShape(int intervalS, boolean seen) {
    History history = new History(STREET, SETTINGS, lesson -> {});
    file(trips(0, 100, intervalS)).forEach(history::play, history::play);
    LearnedGraph graph = history.finish().current();
    assertThat(graph.allDayS(4)).isCloseTo(20, within(1.5));
    // Drivers differ by 15%, and an edge that was never timed is taken to vary by 45%.
    Shape shape = graph.shape(4);
    double variance =
        IntStream.range(0, shape.regimes())
                .mapToDouble(r -> shape.weight(r) * shape.moment(r, 2))
                .sum()
            - 1;
    assertThat(Math.sqrt(variance) < 0.25).isEqualTo(seen);
  }

  @ParameterizedTest
  @CsvSource({"330,false", "20,true"})
  void vansThatStandOneAtATimeAreDeliveringAndSeveralAtOnceAreInAJam(int apartS, boolean jam) {
    List<Fix> fixes = trips(-60, 40, 5);
    for (int van = 0; van < 5; van++) {
      for (int second = 0; second <= 440; second += 5) {
        double along = 0.5 + (second < 80 ? second : Math.max(80, second - 300)) / 20.0;
        fixes.add(fix("van-" + van, 1000L * (van * apartS + second), along));
      }
    }
    History history = new History(STREET, SETTINGS, lesson -> {});
    double[] slowestS = {0};
    file(fixes)
        .forEach(
            history::play,
            fix -> {
              history.play(fix);
              slowestS[0] = Math.max(slowestS[0], history.modelAt(fix.atMs()).meanS(4, fix.atMs()));
            });
    assertThat(slowestS[0]).isBetween(jam ? 200.0 : 15, jam ? 600.0 : 30);
    long afterMs = START_MS + 1000L * (4 * apartS + 460);
    assertThat(history.modelAt(afterMs).meanS(4, afterMs))
        .isBetween(jam ? 100.0 : 15, jam ? 600.0 : 25);
  }

  @Test
  void aReplayAnnouncesEachTripBeforeItsFirstFixAndEndsItAfterItsLast() {
    List<Fix> fixes =
        List.of(
            fix("v", 0, 0.5),
            fix("v", 60_000, 3.5),
            fix("v", 3_600_000, 4),
            fix("v", 3_660_000, 7));
    Script script = new Script(file(fixes.stream().map(fix -> fix.withTrip("")).toList()), 1.5);
    List<JsonNode> sent = new ArrayList<>();
    script.forEach(line -> sent.add(line.json().get()));
    assertThat(sent)
        .hasSize((int) script.events())
        .extracting(json -> json.path("type").asText())
        .containsExactly(
            "trip", "position", "position", "end", "trip", "position", "position", "end");
    assertThat(sent.get(0).path("deadline").asText()).isEqualTo("2026-03-02T07:01:30Z");
    assertThat(sent.get(4).path("trip").asText()).isEqualTo("2026-03-02T08:00:00Z/v");
    assertThat(sent.get(4).at("/destination/lat").asDouble()).isEqualTo(fixes.get(3).lat());
  }

  /**
   * A trip a minute from the middle of the first edge to that of the last, each at its own pace.
   */
  @Test
  void theWayBetweenTwoRecordedTripsIsNotTakenForDriven() {
    History history = new History(STREET, SETTINGS, lesson -> {});
    IntStream.range(0, 3)
        .forEach(k -> history.play(fix("cab", 20_000L * k, 0.5 + k).withTrip("first")));
    IntStream.range(0, 3)
        .forEach(k -> history.play(fix("cab", 100_000 + 20_000L * k, 5.5 + k).withTrip("second")));

    LearnedGraph graph = history.finish().current();

    assertThat(IntStream.range(0, EDGES).filter(edge -> graph.observations(edge) > 0))
        .containsExactly(1, 6);
  }

  private static List<Fix> trips(int first, int count, int intervalS) {
    RandomGenerator random = new SplittableRandom(first);
    List<Fix> fixes = new ArrayList<>();
    for (int trip = first; trip < first + count; trip++) {
      long tookMs = Math.round(20_000 * (EDGES - 1) * Math.exp(random.nextGaussian(0, 0.15)));
      for (long ms = 0; ms < tookMs + 1000L * intervalS; ms += 1000L * intervalS) {
        long drivenMs = Math.min(ms, tookMs);
        fixes.add(
            fix("v" + trip, 60_000L * trip + drivenMs, 0.5 + (EDGES - 1.0) * drivenMs / tookMs));
      }
    }
    return fixes;
  }

  private static Fix fix(String vehicle, long afterMs, double edges) {
    return new Fix(vehicle, "t", START_MS + afterMs, lat(edges), 9);
  }

  private static TraversalFile file(List<Fix> fixes) {
    TraversalFile file = TraversalFile.of(List.of());
    fixes.forEach(file.fixes()::add);
    return file;
  }

  private static double lat(double edges) {
    return 45 + 200 * edges / Geometry.METRES_PER_DEGREE;
  }

  private static Network street() {
    NetworkBuilder builder = new NetworkBuilder();
    IntStream.range(0, EDGES)
        .forEach(edge -> builder.edge("e" + edge, "n" + edge, "n" + (edge + 1), 10));
    IntStream.rangeClosed(0, EDGES)
        .forEach(node -> builder.position("n" + node, 9, lat(node), true));
    return builder.build();
  }
}
