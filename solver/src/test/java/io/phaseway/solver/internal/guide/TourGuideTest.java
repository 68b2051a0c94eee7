package io.phaseway.solver.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopDetails;
import io.phaseway.solver.internal.tour.StopList;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tours under way. Every edge's time varies by a tenth, unless a test says otherwise. */
class TourGuideTest {
  // A ring that runs one way, with a way back from b:  s -> m -> a -> b -> s,  m -> b -> a
  private static final PhGraph RING =
      Graphs.of("sm s m 400\nma m a 300\nab a b 300\nmb m b 310\nba b a 310\nbs b s 900");

  @Test
  void aTripThatIsStoredAndReadAfterEveryEventGetsTheSameAdvice() {
    List<List<TourAdvice>> runs = new ArrayList<>();
    for (boolean restarts : new boolean[] {false, true}) {
      Journey van = new Journey(RING);
      List<Event> events =
          List.of(
              start(
                  RING,
                  false,
                  stop(RING, "a", 720).taking(100, 30),
                  stop(RING, "b", 1150),
                  stop(RING, "s", 2100)),
              traversal("sm", 0, 450),
              traversal("ma", 450, 700),
              new Event.Paused(705_000),
              new Event.Resumed(850_000),
              new Event.StopReport("b", StopStatus.SKIPPED, 860_000));
      runs.add(
          events.stream()
              .map(
                  event -> {
                    van.send(event);
                    if (restarts) {
                      van.restart();
                    }
                    return van.tour;
                  })
              .toList());
      assertThat(van.lessons(Lesson.Promise.class)).singleElement().matches(Lesson.Promise::onTime);
    }
    for (int k = 0; k < runs.get(0).size(); k++) {
      assertThat(runs.get(1).get(k).stops())
          .map(StopAdvice::status)
          .isEqualTo(runs.get(0).get(k).stops().stream().map(StopAdvice::status).toList());
      assertThat(runs.get(1).get(k).expectedLateStops())
          .isCloseTo(runs.get(0).get(k).expectedLateStops(), within(0.02));
    }
    assertThat(runs.get(1).get(5).stops())
        .map(StopAdvice::status)
        .containsExactly("served", "skipped", "ahead");
  }

  @ParameterizedTest
  @CsvSource({"9000, risky", "540, steady"})
  void aLegIsDrivenForALaterStopsDeadlineIfThatBinds(long laterDeadlineS, String edge) {
    // Two ways to a: 280 s that are 900 s one time in six, or a sure 420 s. Then 60 s to b.
    Network network = Graphs.of("risky s a 280\nsteady s a 420\nab a b 60").network();
    HyperErlang sure = HyperErlang.withMoments(1, 0.02);
    HyperErlang risky =
        new HyperErlang(
            0,
            new double[] {5 / 6.0, 1 / 6.0},
            new int[] {400, 400},
            new double[] {400 / 280.0, 400 / 900.0});
    PhGraph graph =
        FixedGraph.on(network)
            .shape(0, risky)
            .shape(1, sure)
            .level(1, 420)
            .shape(2, sure)
            .level(2, 60)
            .build();
    Journey van = new Journey(graph);

    van.send(start(graph, false, stop(graph, "a", 5000), stop(graph, "b", laterDeadlineS)));

    assertThat(van.last().nextEdge()).isEqualTo(edge);
    assertThat(van.last().onTimeProbability()).isEqualTo(1);
    assertThat(van.tour.expectedLateStops()).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"sm, b", "ma, a"})
  void newsChangesTheOrderButNotInTheLastMinutesBeforeAStop(String on, String next) {
    PhGraph graph = Graphs.of("sm s m 400\nma m a 100\nab a b 300\nmb m b 100\nba b a 340");
    Journey van = new Journey(graph);
    van.send(start(graph, true, stop(graph, "b", 1100), stop(graph, "a", 9000).taking(100, 0)));
    assertThat(van.tour.nextStop()).isEqualTo("a");
    if (on.equals("ma")) {
      van.drive("sm", 0, 400);
    }

    van.progress(on, on.equals("sm") ? 300 : 700, on.equals("sm") ? 300 : 700);

    assertThat(van.tour.nextStop()).isEqualTo(next);
  }

  @Test
  void aStopAtAJunctionIsReachedByARoadFromWhichOneCanDriveOn() {
    PhGraph graph =
        Graphs.of("trap s a 100\nsm s m 100\nma m a 100\nab a b 100\nbs b s 100\nban trap ab");
    Journey van = new Journey(graph);
    van.send(start(graph, false, stop(graph, "a", 900), stop(graph, "b", 900)));
    assertThat(van.last().route()).containsExactly("sm", "ma");
    van.drive("sm", 0, 100);
    van.drive("ma", 100, 200);
    van.send(new Event.StopReport("a", StopStatus.SERVED, 210_000));
    assertThat(van.last().nextEdge()).isEqualTo("ab");

    Journey car = new Journey(graph);
    car.start(0, "s", "a", 900);
    assertThat(car.last().route()).containsExactly("trap");
  }

  @Test
  void aLongWayRoundToAStopThatWasDrivenPastHardlyDelaysTheLaterOnes() {
    Journey van = new Journey(RING);
    Stop door = Stop.at("door", van.point("ma", 0.9));
    van.send(start(RING, false, door, stop(RING, "b", 1300)));
    van.drive("sm", 0, 400);
    van.drive("ma", 400, 700);

    assertThat(van.last().route()).containsExactly("ab", "bs", "sm", "ma");
    assertThat(van.tour.stops()).map(StopAdvice::status).containsExactly("ahead", "ahead");
    assertThat(van.tour.stops().get(1).onTimeProbability()).isGreaterThan(0.9);
  }

  @Test
  void aClosureOnALaterLegIsPublishedAndItsEndBringsTheStopBack() {
    Journey van = new Journey(RING);
    van.send(
        start(RING, false, stop(RING, "a", 900), stop(RING, "s", 3000), stop(RING, "b", 5000)));
    assertThat(van.review(1)).isEmpty();

    van.close("bs");
    assertThat(van.review(2)).isNotEmpty();
    assertThat(van.tour.stops())
        .map(StopAdvice::status)
        .containsExactly("ahead", "unreachable", "ahead");
    van.close();
    assertThat(van.review(3)).isNotEmpty();
    assertThat(van.tour.expectedLateStops()).isLessThan(0.01);
  }

  @Test
  void aVanThatOverstaysIsToldItsFallingChancesThoughItIsSilent() {
    Journey van = new Journey(RING);
    van.send(
        start(RING, false, stop(RING, "m", 900).taking(300, Double.NaN), stop(RING, "a", 1500)));
    van.drive("sm", 0, 400);
    assertThat(van.last().onTimeProbability()).isGreaterThan(0.95);
    van.review(1250);
    assertThat(van.last().onTimeProbability()).isLessThan(0.1);
  }

  @Test
  void aPauseWithAnEndDelaysEveryArrivalOfATripAndOfATour() {
    for (boolean tour : new boolean[] {false, true}) {
      Journey van = new Journey(RING);
      if (tour) {
        van.send(start(RING, false, stop(RING, "a", 1000)));
      } else {
        van.start(0, "s", "a", 1000);
      }
      van.drive("sm", 0, 400);

      van.send(new Event.Paused(400_000, 2_200_000));
      assertThat(van.last().expectedRemainingS()).isCloseTo(1800 + 300, within(2.0));
      assertThat(van.last().onTimeProbability()).isZero();

      van.send(new Event.Resumed(500_000));
      assertThat(van.last().expectedRemainingS()).isCloseTo(300, within(2.0));
    }
  }

  @Test
  void aBreakThatTheDriverPutsOffIsExpectedAfterTheFirstStopInItsWindow() {
    Stop lunch =
        Stop.at("lunch", Stop.NOWHERE)
            .with(StopDetails.BREAK)
            .within(900_000, 4_000_000)
            .taking(1800, Double.NaN);
    Journey van = new Journey(RING);
    van.send(
        start(
            RING,
            false,
            lunch,
            stop(RING, "a", 9000),
            stop(RING, "b", 9000),
            stop(RING, "s", 9000)));
    assertThat(van.tour.nextStop()).isEqualTo("a");
    assertThat(van.last().expectedRemainingS()).isCloseTo(900 + 1800 + 700, within(3.0));

    van.drive("sm", 0, 400);
    assertThat(van.tour.stops()).map(StopAdvice::stop).containsExactly("a", "b", "lunch", "s");
    assertThat(van.last().expectedRemainingS()).isCloseTo(300, within(2.0));
  }

  @Test
  void eachLegBetweenStopsTeachesItsOverheadAndTheTourWhatWasLeftOut() {
    Journey van = new Journey(RING);
    van.send(
        start(
            RING,
            false,
            stop(RING, "m", 9000).taking(100, Double.NaN),
            stop(RING, "a", 9000).taking(100, Double.NaN),
            stop(RING, "b", 9000)));
    van.drive("sm", 0, 400);
    van.drive("ma", 500, 850);
    van.progress("ab", 950, 950);
    van.send(new Event.StopReport("b", StopStatus.SKIPPED, 960_000));

    assertThat(van.lessons(Lesson.Visit.class))
        .map(Lesson.Visit::tookS)
        .containsExactly(100.0, 100.0);
    assertThat(van.lessons(Lesson.Overhead.class))
        .singleElement()
        .satisfies(leg -> assertThat(leg.seconds()).isCloseTo(50, within(1.0)));
    assertThat(van.lessons(Lesson.Round.class)).containsExactly(new Lesson.Round(2, 1));
  }

  private static Event traversal(String edge, long fromS, long toS) {
    return new Event.Traversal(RING.network().requireEdge(edge), 1000 * fromS, 1000 * toS);
  }

  private static Event start(PhGraph graph, boolean best, Stop... stops) {
    return new Event.Start(
        0,
        Waypoint.junction(graph.network().requireNode("s")),
        null,
        Stop.NO_DEADLINE,
        true,
        new StopList(List.of(stops), best));
  }

  private static Stop stop(PhGraph graph, String node, long deadlineS) {
    return Stop.at(node, Waypoint.junction(graph.network().requireNode(node)))
        .within(Stop.ANY_TIME, 1000 * deadlineS);
  }
}
