package io.phaseway.fitting.internal.learner;

import static io.phaseway.fitting.internal.learner.Street.DAY;
import static io.phaseway.fitting.internal.learner.Street.HOUR;
import static io.phaseway.fitting.internal.learner.Street.MINUTE;
import static io.phaseway.fitting.internal.learner.Street.NOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.RestDays;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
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
  void holidaysAndTheFleetsOwnWeekendHaveNoRushHour() {
    RestDays rest =
        RestDays.of(
            List.of(DayOfWeek.FRIDAY, DayOfWeek.SATURDAY), List.of(LocalDate.parse("2026-03-10")));
    Street own = new Street(1, LearningSettings.defaults(Street.TORONTO).withRestDays(rest));
    long monday = Street.at("2026-03-02T00:00");
    for (long atMs = monday; atMs < monday + 6 * DAY; atMs += 5 * MINUTE) {
      boolean rush = atMs < monday + 4 * DAY && (atMs - monday) % DAY / HOUR == 8;
      own.drive(0, atMs, own.about(rush ? 40 : 20));
    }
    assertThat(own.meanS(0, Street.at("2026-03-10T08:30")))
        .as("a holiday")
        .isCloseTo(20, within(2.0));
    assertThat(own.meanS(0, Street.at("2026-03-13T08:30")))
        .as("a Friday")
        .isCloseTo(20, within(2.0));
    assertThat(own.meanS(0, Street.at("2026-03-15T08:30")))
        .as("a Sunday")
        .isCloseTo(40, within(3.0));
  }

  @Test
  void aVehiclesPaceCarriesFromTripToTrip() {
    for (int trip = 0; trip < 20; trip++) {
      street.learn(new Lesson.Pace(7, NOON + trip * HOUR, 900, 1.2, Adherence.UNKNOWN));
    }
    street.learn(new Lesson.Pace(8, NOON, 900, 1.2, Adherence.UNKNOWN));
    LearnedGraph graph = street.model.refresh();
    assertThat(graph.logPace(7)).isCloseTo(Math.log(1.2), within(0.02));
    assertThat(graph.logPace(8)).as("one trip may be luck").isBetween(0.03, 0.09);
    assertThat(graph.logPace(9)).isZero();
  }

  @Test
  void aTurnThatWasSeenOnceAmongSparseFixesTakesNoTime() {
    for (int trip = 0; trip < 200; trip++) {
      for (int edge = 0; edge < 2; edge++) {
        street.learn(
            new Lesson.Passage(
                edge, NOON + trip * MINUTE, street.about(20), true, edge - 1, 20, trip, 60, "car"));
      }
    }
    street.drive(0, NOON + 4 * HOUR, 8, 8);
    assertThat(street.model.refresh().turnS(street.network.turn(0, 1), 20, 20))
        .isCloseTo(0, within(0.5));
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
  void eachSlowVehicleMakesAJamLikelierAndItFadesBack() {
    usualMorning();
    street.drive(0, NOON, 200);
    assertThat(street.meanS(0, NOON + 4 * MINUTE)).isBetween(30.0, 55.0);
    street.drive(0, NOON + 10_000, 190);
    assertThat(street.meanS(0, NOON + 4 * MINUTE)).isBetween(60.0, 100.0);
    Shape doubted = street.model.current().shape(0);
    double level = street.model.current().level(0, NOON + 4 * MINUTE);
    assertThat(level * Shapes.quantile(doubted, 0.5)).as("a narrow body").isLessThan(30);
    assertThat(level * Shapes.quantile(doubted, 0.9))
        .as("and a tail of its own")
        .isGreaterThan(150);

    street.drive(0, NOON + 20_000, 210);

    assertThat(street.meanS(0, NOON + 4 * MINUTE)).isCloseTo(200, within(15.0));
    assertThat(street.meanS(0, NOON + 2 * HOUR)).isCloseTo(20, within(2.0));
    assertThat(street.meanS(0, NOON + DAY)).isLessThan(30);
  }

  @Test
  void jamsThatRecurBecomePartOfTheUsualTime() {
    usualMorning();
    for (int day = 0; day < 4; day++) {
      for (int van = 0; van < 10; van++) {
        street.drive(0, NOON + day * DAY + van * MINUTE, street.about(300));
      }
      double usualS = street.model.refresh().allDayS(0);
      assertThat(usualS).isBetween(day == 0 ? 20.0 : 35, day == 0 ? 27.0 : 90);
    }
  }

  @Test
  void aJamThatOutlastsAnIncidentIsExpectedToGoOn() {
    usualMorning();
    for (int minutes = 0; minutes < 45; minutes++) {
      street.drive(0, NOON + minutes * MINUTE, street.about(200));
      if (minutes == 10) {
        assertThat(street.meanS(0, NOON + 45 * MINUTE)).isLessThan(45);
      }
    }
    assertThat(street.meanS(0, NOON + 80 * MINUTE)).isGreaterThan(60);
  }

  @Test
  void whatJamsOfOneSizeShowOfTheirLifeHoldsForOthers() {
    Street brief = new Street(12);
    for (long atMs = NOON - 10 * DAY; atMs < NOON; atMs += 20 * MINUTE) {
      int edge = (int) (atMs / (20 * MINUTE) % 12);
      boolean jam = edge > 0 && atMs > NOON - 7 * DAY && brief.random.nextInt(12) == 0;
      for (int van = 0; van < 8; van++) {
        brief.drive(
            edge, atMs + van * (van < 3 ? 5_000 : MINUTE), jam && van < 3 ? 100 : brief.about(20));
      }
    }
    usualMorning();
    for (int van = 0; van < 3; van++) {
      brief.drive(0, NOON + HOUR + van * 5_000, 200);
      street.drive(0, NOON + HOUR + van * 5_000, 200);
    }
    assertThat(street.meanS(0, NOON + HOUR + 7 * MINUTE)).isGreaterThan(180);
    assertThat(brief.meanS(0, NOON + HOUR + 7 * MINUTE)).isLessThan(80);
  }

  @Test
  void oneQuickVehicleOutweighsOneSlowOne() {
    usualMorning();
    street.drive(0, NOON, 200);
    street.drive(0, NOON + 4 * MINUTE, 20);
    assertThat(street.model.refresh().jams()).isEmpty();
  }

  @Test
  void howFarOneSlowVehicleIsBelievedIsLearned() {
    Street parking = new Street(12);
    Street incidents = new Street(12);
    for (long atMs = NOON - 20 * DAY; atMs < NOON; atMs += 10 * MINUTE) {
      int edge = (int) (atMs / (10 * MINUTE) % 12);
      boolean slow = atMs > NOON - 15 * DAY && parking.random.nextInt(10) == 0;
      for (Street each : List.of(parking, incidents)) {
        each.drive(edge, atMs, slow ? 120 : each.about(20));
        each.drive(edge, atMs + 130_000, (slow && each == incidents) ? 120 : each.about(20));
        for (int later = 0; later < 4; later++) {
          each.drive(edge, atMs + HOUR + later * MINUTE, each.about(20));
        }
      }
    }
    List.of(parking, incidents).forEach(each -> each.drive(0, NOON + 3 * HOUR, 120));
    assertThat(parking.meanS(0, NOON + 3 * HOUR + 130_000)).isLessThan(35);
    assertThat(incidents.meanS(0, NOON + 3 * HOUR + 130_000)).isGreaterThan(80);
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
      if (atMs == NOON + 29 * MINUTE) {
        assertThat(street.meanS(0, NOON + 31 * MINUTE)).isGreaterThan(120);
      }
    }
    LearnedGraph graph = street.model.current();
    assertThat(graph.levelKnownAt(0, NOON + 25 * MINUTE, NOON + 19 * MINUTE))
        .isCloseTo(20, within(3.0));
    assertThat(graph.levelKnownAt(0, NOON + 31 * MINUTE, NOON + 29 * MINUTE))
        .as("as far as jams are believed by now")
        .isGreaterThan(60);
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
  void aParkedVanIsSoonDisbelievedAndItsStopTeachesNothing() {
    usualMorning();
    for (int minutes = 1; minutes < 40; minutes++) {
      street.stand(0, 7, NOON, 60 * minutes);
      assertThat(street.meanS(0, NOON + minutes * MINUTE))
          .isBetween(18.5, minutes < 6 ? 70 : minutes < 30 ? 29 : 21.5);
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
