package io.phaseway.simulators.internal.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.file.TraversalFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.text.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestTest {
  private static final int EDGES = 8;
  private static final long START_MS = Instant.parse("2026-03-02T06:00:00Z").toEpochMilli();
  private static final LearningSettings SETTINGS = LearningSettings.defaults(ZoneOffset.UTC);

  private final Network street = street();

  @Test
  void changingOrRemovingLaterEventsChangesNoEarlierForecast() {
    List<Traversal> live = trips(0, 300);
    long cutMs = live.get(live.size() / 2).exitedMs();
    List<Traversal> slower =
        live.stream()
            .map(
                leg ->
                    new Traversal(
                        leg.vehicle(),
                        leg.trip(),
                        leg.edge(),
                        later(leg.enteredMs(), cutMs),
                        later(leg.exitedMs(), cutMs),
                        0))
            .toList();
    List<Traversal> cut = live.stream().filter(leg -> leg.exitedMs() <= cutMs).toList();
    List<String> begun = new ArrayList<>();
    List<String> ended = new ArrayList<>();
    for (RecordedTrip trip : RecordedTrip.of(live, street)) {
      for (int done : new int[] {0, EDGES / 2}) {
        Traversal leg = trip.legs().get(done);
        if (leg.enteredMs() <= cutMs) {
          begun.add(leg.trip() + "/" + done);
        }
        if (trip.legs().get(EDGES - 1).exitedMs() <= cutMs) {
          ended.add(leg.trip() + "/" + done);
        }
      }
    }

    Map<String, List<Double>> said = forecasts(List.of(), live);
    Map<String, List<Double>> saidOfSlower = forecasts(List.of(), slower);
    Map<String, List<Double>> saidOfCut = forecasts(List.of(), cut);

    assertThat(said).hasSize(600).isNotEqualTo(saidOfSlower);
    assertThat(begun)
        .hasSizeGreaterThan(ended.size())
        .allSatisfy(key -> assertThat(saidOfSlower.get(key)).isEqualTo(said.get(key)));
    assertThat(ended)
        .isNotEmpty()
        .allSatisfy(key -> assertThat(saidOfCut.get(key)).isEqualTo(said.get(key)));
  }

  @Test
  void aHistoryFromTheFutureOrOfTheLiveTripsThemselvesIsNoHelp() {
    List<Traversal> live = trips(0, 60);

    assertThat(forecasts(trips(5000, 60), live))
        .isEqualTo(forecasts(List.of(), live))
        .isEqualTo(forecasts(live, live));
  }

  @Test
  void delaySharedAlongATripIsCalibratedAndThePaceCarriesOn() {
    List<Backtest.Row> rows =
        new Backtest(street, SETTINGS, line -> {})
            .run(TraversalFile.of(trips(0, 4000)), TraversalFile.of(trips(4500, 1000)), () -> {})
            .alongRoute();
    Backtest.Row model = rows.get(0);

    assertThat(model.atStart().gap()).isLessThan(0.05);
    assertThat(model.halfWay().gap()).isLessThan(0.05);
    assertThat(rows.get(2).atStart().kept90())
        .as("independent edges promise too much")
        .isLessThan(0.8);
    assertThat(model.halfWay().errorS()).isLessThan(0.75 * rows.get(1).halfWay().errorS());
  }

  /** Four drivers in ten go round by a road that takes 150 s more, which no plan would take. */
  @Test
  void aPlanFromTwoEndsHoldsForDriversWhoChooseTheirOwnRoads() {
    NetworkBuilder builder = new NetworkBuilder();
    IntStream.range(0, EDGES).forEach(k -> builder.edge("e" + k, "n" + k, "n" + (k + 1), 20));
    builder.edge("round", "n3", "n4", 120);

    Backtest.Scores scores =
        new Backtest(builder.build(), SETTINGS, line -> {})
            .run(
                TraversalFile.of(goingRound(trips(0, 3000))),
                TraversalFile.of(goingRound(trips(3500, 1000))),
                () -> {});

    assertThat(scores.planned().get(0).atStart().kept90()).isBetween(0.87, 0.93);
    assertThat(scores.planned().get(0).atStart().gap()).isLessThan(0.06);
    assertThat(scores.alongRoute().get(0).atStart().errorS())
        .as("the route tells more")
        .isLessThan(0.7 * scores.planned().get(0).atStart().errorS());
  }

  private static List<Traversal> goingRound(List<Traversal> legs) {
    return legs.stream()
        .map(
            leg -> {
              long laterMs = Integer.parseInt(leg.trip().substring(1)) % 5 < 2 ? 150_000 : 0;
              int edge = Integer.parseInt(leg.edge().substring(1));
              return new Traversal(
                  leg.vehicle(),
                  leg.trip(),
                  edge == 3 && laterMs > 0 ? "round" : leg.edge(),
                  leg.enteredMs() + (edge > 3 ? laterMs : 0),
                  leg.exitedMs() + (edge >= 3 ? laterMs : 0),
                  0);
            })
        .sorted(Comparator.comparingLong(Traversal::exitedMs))
        .toList();
  }

  @Test
  void theReportShowsItsSubjectAsText() {
    Backtest.Scores rows =
        new Backtest(street, SETTINGS, line -> {})
            .run(TraversalFile.of(List.of()), TraversalFile.of(trips(0, 5)), () -> {});

    assertThat(HtmlReport.of("<b>R&D.csv", rows))
        .contains("&lt;b>R&amp;D.csv", "<polyline")
        .doesNotContain("<b>", "{{");
  }

  @ParameterizedTest
  @CsvSource({
    "quebec, week1, week2, America/Toronto, 90, 56",
    "bologna, day1, day2, Europe/Rome, 38, 23"
  })
  void realTripsAreForecastWithinTheTargets(
      String city, String history, String live, ZoneId zone, double atStartS, double halfWayS) {
    Path folder = Path.of(System.getProperty("phaseway.data"), city);
    assumeTrue(Files.isDirectory(folder), "needs the trips in " + folder);
    Network network = NetworkFiles.read(folder.resolve("network.csv")).network();
    Function<String, List<Traversal>> read =
        name ->
            TraversalFiles.read(
                    List.of(folder.resolve(name + ".csv.gz")), ReadOptions.DEFAULT, network)
                .traversals();

    Backtest.Scores scores =
        new Backtest(network, LearningSettings.defaults(zone), line -> {})
            .run(
                TraversalFile.of(read.apply(history)),
                TraversalFile.of(read.apply(live)),
                () -> {});
    Backtest.Row row = scores.alongRoute().get(0);
    assertThat(scores.planned().get(0).atStart().errorS())
        .isLessThan(scores.planned().get(1).atStart().errorS());
    // Bologna's history is a single hour, and its plans have no target for the gap.
    if (city.equals("quebec")) {
      assertThat(scores.planned().get(0).atStart().gap()).isLessThanOrEqualTo(0.03);
    }

    assertThat(row.atStart().errorS()).isLessThanOrEqualTo(atStartS);
    assertThat(row.halfWay().errorS()).isLessThanOrEqualTo(halfWayS);
    for (Score score : List.of(row.atStart(), row.halfWay())) {
      assertThat(score.gap()).isLessThanOrEqualTo(0.05);
      assertThat(score.kept90()).isBetween(0.87, 0.93);
    }
  }

  private static long later(long atMs, long cutMs) {
    return atMs <= cutMs ? atMs : cutMs + 3 * (atMs - cutMs);
  }

  private Map<String, List<Double>> forecasts(List<Traversal> history, List<Traversal> live) {
    Map<String, List<Double>> said = new HashMap<>();
    new Backtest(
            street,
            SETTINGS,
            line ->
                said.put(
                    line.trip() + "/" + line.afterEdges(),
                    Arrays.stream(line.quantilesS()).boxed().toList()))
        .run(TraversalFile.of(history), TraversalFile.of(live), () -> {});
    return said;
  }

  /** A trip every 40 seconds, each driver at a pace of their own. */
  private static List<Traversal> trips(int first, int count) {
    SplittableRandom random = new SplittableRandom(first);
    List<Traversal> legs = new ArrayList<>();
    for (int trip = first; trip < first + count; trip++) {
      long atMs = START_MS + 40_000L * trip;
      double pace = Math.exp(0.2 * random.nextGaussian());
      for (int edge = 0; edge < EDGES; edge++) {
        long exitMs = atMs + (long) (30_000 * pace * Math.exp(0.15 * random.nextGaussian()));
        legs.add(new Traversal("v" + trip, "t" + trip, "e" + edge, atMs, exitMs, 0));
        atMs = exitMs;
      }
    }
    legs.sort(Comparator.comparingLong(Traversal::exitedMs));
    return legs;
  }

  private static Network street() {
    NetworkBuilder builder = new NetworkBuilder();
    IntStream.range(0, EDGES).forEach(k -> builder.edge("e" + k, "n" + k, "n" + (k + 1), 20));
    return builder.build();
  }
}
