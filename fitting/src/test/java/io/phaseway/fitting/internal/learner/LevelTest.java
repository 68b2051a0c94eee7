package io.phaseway.fitting.internal.learner;

import static io.phaseway.fitting.internal.learner.Street.DAY;
import static io.phaseway.fitting.internal.learner.Street.HOUR;
import static io.phaseway.fitting.internal.learner.Street.MINUTE;
import static io.phaseway.fitting.internal.learner.Street.NOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LevelTest {
  private final Street street = new Street(12);

  @Test
  void theRushHourFollowsLocalTimeAndSparesTheWeekend() {
    long monday = Street.at("2026-03-02T00:00");
    for (long atMs = monday; atMs < monday + 6 * DAY; atMs += 5 * MINUTE) {
      boolean rush = atMs < monday + 5 * DAY && (atMs - monday) % DAY / HOUR == 8;
      street.drive(0, atMs, street.about(rush ? 40 : 20));
    }

    // By the next Monday the clocks have gone forward.
    assertThat(street.meanS(0, Street.at("2026-03-09T08:30"))).isCloseTo(40, within(3.0));
    assertThat(street.meanS(0, Street.at("2026-03-09T09:40"))).isCloseTo(20, within(2.0));
    assertThat(street.meanS(0, Street.at("2026-03-14T08:30"))).isCloseTo(20, within(2.0));
    assertThat(street.meanS(5, Street.at("2026-03-09T08:30")))
        .as("an edge that nobody has driven leans on the city's profile")
        .isGreaterThan(1.1 * street.meanS(5, Street.at("2026-03-09T12:00")));
  }

  @Test
  void anUnknownEdgeIsExpectedToBeAsSlowAsTheKnownOnes() {
    for (int trip = 0; trip < 20; trip++) {
      street.drive(
          0,
          NOON + trip * MINUTE,
          DoubleStream.generate(() -> street.about(45)).limit(11).toArray());
    }

    assertThat(street.meanS(11, NOON + DAY)).isBetween(35.0, 55.0);
    assertThat(street.model.current().doubt(11))
        .isGreaterThan(10 * street.model.current().doubt(0));
  }

  @Test
  void aJamShowsAfterThreeVehiclesAndFadesBack() {
    usualMorning();
    street.drive(0, NOON, 200);
    street.drive(0, NOON + 10_000, 190);
    assertThat(street.meanS(0, NOON + 4 * MINUTE)).isLessThan(25);

    street.drive(0, NOON + 20_000, 210);

    assertThat(street.meanS(0, NOON + 4 * MINUTE)).isCloseTo(200, within(15.0));
    assertThat(street.meanS(0, NOON + 2 * HOUR)).isCloseTo(20, within(2.0));
    assertThat(street.meanS(0, NOON + DAY)).isLessThan(30);
  }

  @Test
  void vehiclesStillStuckMakeAJamAndTwoThatGetThroughEndIt() {
    usualMorning();
    for (int vehicle = 0; vehicle < 3; vehicle++) {
      street.stand(0, vehicle, NOON + 1000L * vehicle, 150);
    }
    assertThat(street.meanS(0, NOON + 3 * MINUTE)).isGreaterThan(150);

    street.drive(0, NOON + 4 * MINUTE, 21);
    street.drive(0, NOON + 5 * MINUTE, 20);

    assertThat(street.meanS(0, NOON + 6 * MINUTE)).isCloseTo(20, within(2.0));
  }

  @Test
  void theLevelAsItWasKnownEarlierHasNoHindsight() {
    usualMorning();
    for (long atMs = NOON; atMs < NOON + 40 * MINUTE; atMs += 20_000) {
      boolean jam = atMs >= NOON + 20 * MINUTE && atMs < NOON + 30 * MINUTE;
      street.drive(0, atMs - (jam ? 200_000 : 20_000), street.about(jam ? 200 : 20));
      street.model.refresh();
    }
    LearnedGraph graph = street.model.current();

    assertThat(graph.levelKnownAt(0, NOON + 25 * MINUTE, NOON + 19 * MINUTE))
        .isCloseTo(20, within(3.0));
    assertThat(graph.levelKnownAt(0, NOON + 31 * MINUTE, NOON + 29 * MINUTE)).isGreaterThan(120);
    assertThat(graph.level(0, NOON + 40 * MINUTE)).isLessThan(40);
  }

  @Test
  void aSlowdownShortOfAJamShowsWithinMinutesOnARoadThatWasAlwaysCalm() {
    for (long atMs = NOON - 2 * DAY; atMs < NOON; atMs += MINUTE) {
      street.drive(0, atMs, street.about(20));
    }
    for (int vehicle = 0; vehicle < 20; vehicle++) {
      street.drive(0, NOON + vehicle * MINUTE, street.about(28));
    }

    assertThat(street.meanS(0, NOON + 20 * MINUTE)).isBetween(22.0, 29.0);
  }

  @Test
  void aRoadWithoutARushHourGetsNoneByChance() {
    for (long atMs = NOON - DAY; atMs < NOON; atMs += MINUTE) {
      street.drive(0, atMs, street.random.nextDouble() < 0.3 ? 40 : 10);
    }

    for (int hour = 0; hour < 24; hour++) {
      assertThat(street.meanS(0, NOON + hour * HOUR)).isCloseTo(19, withinPercentage(6));
    }
  }

  @Test
  void aParkedVanIsNoJamAndItsStopTeachesNothing() {
    usualMorning();
    for (int minutes = 1; minutes < 40; minutes++) {
      street.stand(0, 7, NOON, 60 * minutes);
      assertThat(street.meanS(0, NOON + minutes * MINUTE)).isCloseTo(20, within(1.5));
    }

    street.drive(0, NOON, 2400);

    assertThat(street.meanS(0, NOON + 40 * MINUTE)).isCloseTo(20, within(1.5));
    assertThat(Shapes.quantile(street.model.current().shape(0), 0.999)).isLessThan(1.5);
    assertThat(street.model.current().observations(0)).isEqualTo(121);
  }

  @Test
  void anEdgeThatReallyTakesFarLongerThanItsMapSaysIsBelieved() {
    for (int day = 0; day < 8; day++) {
      street.drive(0, NOON + day * DAY, street.about(900));
    }

    assertThat(street.meanS(0, NOON + 10 * DAY)).isCloseTo(900, withinPercentage(10));
  }

  @Test
  void oneWrongClockDoesNotMoveTheModelsTime() {
    usualMorning();
    street.drive(0, NOON + 400 * DAY, 20);

    assertThat(street.model.refresh().asOfMs()).isLessThan(NOON + MINUTE);
  }

  @Test
  void traversalsOfZeroSecondsLeaveAUsableEdge() {
    for (int trip = 0; trip < 50; trip++) {
      street.drive(0, NOON + trip * MINUTE, 0, 0);
    }

    assertThat(street.meanS(1, NOON)).isStrictlyBetween(0.0, 1.0);
    assertThat(EdgeReport.of(street.model.current(), 0, NOON).quantilesS())
        .isSorted()
        .allMatch(s -> s >= 0 && s < 1);
  }

  private void usualMorning() {
    for (long atMs = NOON - 4 * HOUR; atMs < NOON; atMs += 2 * MINUTE) {
      street.drive(0, atMs, street.about(20));
    }
  }
}
