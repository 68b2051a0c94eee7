package io.phaseway.solver.internal.history;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A street of six lights. A vehicle takes 10 s on an edge, or 40 s three times in ten. */
class HistoryTest {
  private static final int EDGES = 6;
  private static final int TRIPS = 1500;
  private static final long LATER_MS = Duration.ofDays(14).toMillis();
  private static final LearningSettings SETTINGS = LearningSettings.defaults(ZoneOffset.UTC);
  private static final Network STREET = street();
  private static final List<Lesson> LESSONS = new ArrayList<>();
  private static final LearnedGraph MODEL =
      History.learn(STREET, SETTINGS, trips(), LESSONS::add).current();

  @Test
  void tripsThatNobodyAnnouncedTeachEdgesAndCalibrationWithoutTheirPauses() {
    assertThat(MODEL.observations()).isEqualTo(TRIPS * EDGES);
    assertThat(LESSONS)
        .filteredOn(
            lesson ->
                lesson instanceof Lesson.Outcome outcome && outcome.driver() == Driver.ON_ROUTE)
        .hasSize(4 * TRIPS);
    assertThat(MODEL.meanS(2, LATER_MS)).isCloseTo(19, within(1.2));
  }

  @Test
  void aLearnerGivenTheLessonsArrivesAtTheSameModel() {
    OfflineModel other = new OfflineModel(STREET, SETTINGS);
    LESSONS.forEach(
        lesson -> other.learn(requireNonNull(Lesson.decode(STREET, lesson.encode(STREET)))));

    assertThat(forecast(other.refresh(), EDGES).quantile(0.9))
        .isCloseTo(forecast(MODEL, EDGES).quantile(0.9), withinPercentage(1));
  }

  @Test
  void aShortRouteKeepsItsHumps() {
    // Two edges take 20 s with chance 0.49, 50 s with 0.42 and 80 s with 0.09.
    Forecast forecast = forecast(MODEL, 2);

    assertThat(forecast.probability(32)).isCloseTo(0.49, within(0.04));
    assertThat(forecast.probability(66)).isCloseTo(0.91, within(0.04));
    assertThat(forecast.meanS()).isCloseTo(38, within(2.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 6})
  void probabilitiesAndQuantilesComeFromOneLaw(int edges) {
    Forecast forecast = forecast(MODEL, edges);

    for (double level : new double[] {0.01, 0.1, 0.5, 0.9, 0.999}) {
      assertThat(forecast.probability(forecast.quantile(level))).isCloseTo(level, within(1e-3));
    }
    assertThat(forecast.probability(0)).isZero();
    assertThat(forecast.meanS()).isCloseTo(19 * edges, withinPercentage(5));
    assertThat(forecast.sdS()).isCloseTo(14 * Math.sqrt(edges), withinPercentage(15));
  }

  @Test
  void aHaltCountsInTheOutcomeOfEveryForecastThatWasMadeBeforeIt() {
    NetworkBuilder road = new NetworkBuilder();
    for (int k = 0; k <= EDGES; k++) {
      road.position("n" + k, 0, 200 * k / Geometry.METRES_PER_DEGREE, true);
    }
    for (int k = 0; k < EDGES; k++) {
      road.edge(new NetworkBuilder.Road("e" + k, "n" + k, "n" + (k + 1), 200, 36, Double.NaN, ""));
    }
    List<Lesson> lessons = new ArrayList<>();
    History history = new History(road.build(), SETTINGS, lessons::add);
    // At 10 m a second, with 200 s at the kerb in the middle of the last block.
    for (int second = 0; second <= 315; second += 5) {
      double metres = 10 + 10 * (second - Math.max(0, Math.min(200, second - 110)));
      history.play(new Fix("cab", "fare", 1000L * second, metres / Geometry.METRES_PER_DEGREE, 0));
    }
    history.finish();

    assertThat(lessons)
        .filteredOn(Lesson.Outcome.class::isInstance)
        .map(Lesson.Outcome.class::cast)
        .filteredOn(outcome -> outcome.driver() == Driver.ON_ROUTE)
        .hasSize(4)
        .allMatch(outcome -> outcome.tookS() > 200);
  }

  @Test
  void aTrackerStoredAfterEveryEdgeYieldsTheSameOutcomes() {
    Tracker kept = new Tracker();
    Tracker stored = new Tracker();
    for (int edge = 0; edge < EDGES; edge++) {
      kept.traversed(MODEL, edge, 40_000L * edge, 40);
      stored.traversed(MODEL, edge, 40_000L * edge, 40);
      ByteWriter out = new ByteWriter(2);
      stored.write(out, STREET);
      stored = Tracker.read(new ByteReader(out.toBytes(), 2, "a tracker"), STREET, 0);
    }
    List<Lesson> expected = new ArrayList<>();
    List<Lesson> found = new ArrayList<>();
    kept.finish(0, Adherence.UNKNOWN, expected::add);
    stored.finish(0, Adherence.UNKNOWN, found::add);

    assertThat(stored.pace()).isCloseTo(40 / 19.0, within(0.15));
    assertThat(found)
        .hasSize(5)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-2, Double.class)
        .isEqualTo(expected);
    Lesson.Outcome whole = (Lesson.Outcome) found.get(1);
    assertThat(whole.tookS()).isEqualTo(240);
    assertThat(whole.stretch().meanS()).isCloseTo(19 * EDGES, withinPercentage(5));
  }

  private static Forecast forecast(PhGraph graph, int edges) {
    return new Planner()
        .plan(
            Request.along(graph.network(), -1, IntStream.range(0, edges).toArray(), LATER_MS),
            Situation.of(graph, LATER_MS))
        .forecast();
  }

  /** Every other trip makes a delivery of a minute on the third edge. */
  private static List<Traversal> trips() {
    SplittableRandom random = new SplittableRandom(1);
    TreeMap<Long, Traversal> byExit = new TreeMap<>();
    for (int trip = 0; trip < TRIPS; trip++) {
      long atMs = 600_000L * trip;
      for (int edge = 0; edge < EDGES; edge++) {
        long pausedMs = edge == 2 ? 60_000L * (trip % 2) : 0;
        long exitMs =
            atMs
                + pausedMs
                + (long)
                    ((random.nextDouble() < 0.3 ? 40_000 : 10_000) * random.nextDouble(0.85, 1.15));
        byExit.put(
            exitMs * TRIPS + trip,
            new Traversal("v" + trip, "t", "e" + edge, atMs, exitMs, pausedMs));
        atMs = exitMs;
      }
    }
    return List.copyOf(byExit.values());
  }

  private static Network street() {
    NetworkBuilder builder = new NetworkBuilder();
    for (int edge = 0; edge < EDGES; edge++) {
      builder.edge("e" + edge, "n" + edge, "n" + (edge + 1), 15);
    }
    return builder.build();
  }
}
