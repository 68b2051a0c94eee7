package io.phaseway.fitting.internal.learner;

import static io.phaseway.fitting.internal.learner.Street.NOON;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.calibration.Promises;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CalibratorTest {
  private static final Stretch SHORT = new Stretch(45, 25, 0, 45, 0, 0, 1, 0, false);
  private static final Stretch LONG = new Stretch(1200, 900, 0, 1200, 0, 0, 1, 0, false);
  private static final double NINETY = 1.2816;

  private final Street street = new Street(1);

  @Test
  void eachHorizonLearnsItsOwnBiasAndSpread() {
    for (int trip = 0; trip < 3000; trip++) {
      finish(NOON + trip * 600_000L, SHORT, 45 * Math.exp(0.05 * street.random.nextGaussian()));
      finish(NOON + trip * 600_000L, LONG, 1400 * Math.exp(0.25 * street.random.nextGaussian()));
    }

    Calibration calibration = street.model.refresh().calibration();

    assertThat(calibration.law(SHORT).seconds(NINETY))
        .isCloseTo(45 * Math.exp(0.05 * NINETY), withinPercentage(2));
    assertThat(calibration.law(LONG).seconds(0)).isCloseTo(1400, withinPercentage(3));
    assertThat(calibration.law(LONG).seconds(NINETY))
        .isCloseTo(1400 * Math.exp(0.25 * NINETY), withinPercentage(4));
    assertThat(calibration.law(LONG).score(calibration.law(LONG).seconds(NINETY)))
        .isCloseTo(NINETY, within(1e-9));
  }

  @Test
  void oneSlowHourMovesTheCentreLittleHoweverManyTripsItHas() {
    for (int trip = 0; trip < 3000; trip++) {
      finish(NOON + trip * 1200L, SHORT, street.about(54));
    }
    assertThat(street.model.refresh().calibration().law(SHORT).seconds(0)).isBetween(44.0, 47.0);
  }

  @Test
  void theFirstToFinishDoNotMakeItOptimistic() {
    double[] times =
        DoubleStream.generate(() -> 1200 * Math.exp(0.2 * street.random.nextGaussian()))
            .limit(1000)
            .sorted()
            .toArray();

    double before = street.model.refresh().calibration().law(LONG).seconds(NINETY);

    Arrays.stream(times).limit(500).forEach(tookS -> finish(NOON, LONG, tookS));
    assertThat(street.model.refresh().calibration().law(LONG).seconds(NINETY))
        .isCloseTo(before, withinPercentage(1));

    Arrays.stream(times).skip(500).forEach(tookS -> finish(NOON, LONG, tookS));
    finish(NOON + Street.DAY, SHORT, 45);
    assertThat(street.model.refresh().calibration().law(LONG).seconds(NINETY))
        .isCloseTo(times[900], withinPercentage(12))
        .isGreaterThan(times[850]);
  }

  @Test
  void outcomesHeldBackSurviveARestartAndNonsenseIsIgnored() {
    for (int trip = 0; trip < 200; trip++) {
      finish(NOON + trip * 600_000L, LONG, trip == 9 ? Double.NaN : street.about(1500));
      street.learn(new Lesson.Promise(NOON, 0.85, trip % 4 > 0, trip % 2 > 0));
    }
    LiveModel model = new LiveModel(street.network, street.settings);
    Learner first = new Learner(street.network, street.settings);
    Learner second = new Learner(street.network, street.settings);
    street.lessons.subList(0, 100).forEach(lesson -> first.learn(lesson));
    first.drainState(second::restore);
    street.lessons.subList(100, 400).forEach(lesson -> second.learn(lesson));
    second.refit(1, model::apply);

    assertThat(model.snapshot().calibration().law(LONG).seconds(0))
        .isGreaterThan(1400)
        .isCloseTo(street.model.refresh().calibration().law(LONG).seconds(0), within(0.01));
    assertThat(model.snapshot().promises().outcomes()).isEqualTo(199);
    Promises.Band band = requireNonNull(Promises.overall(model.snapshot().promises().bands()));
    assertThat(band.promised()).isCloseTo(0.85, within(1e-9));
    assertThat(band.observed()).isEqualTo(0.75);
    assertThat(Promises.overall(model.snapshot().promises().keptToAdvice()).observed())
        .isEqualTo(1);
  }

  @Test
  void aPlanHoldsForTheFleetAsItDrivesAndIsTighterForAVehicleThatKeepsToIt() {
    Stretch plan = advised(Adherence.UNKNOWN);
    for (int trip = 0; trip < 2000; trip++) {
      long atMs = NOON + trip * 600_000L;
      finish(atMs, LONG, 1200 * Math.exp(0.1 * street.random.nextGaussian()));
      street.learn(
          new Lesson.Outcome(
              atMs, plan, Driver.OWN_WAY, 1500 * Math.exp(0.3 * street.random.nextGaussian())));
    }
    Calibration free = street.model.refresh().calibration();
    IntStream.range(0, 200).forEach(trip -> street.learn(new Lesson.AdvisedTrip(1200, true)));
    Calibration obedient = street.model.refresh().calibration();

    double ownWayS = 1500 * Math.exp(0.3 * NINETY);
    double onRouteS = 1200 * Math.exp(0.1 * NINETY);
    assertThat(free.law(plan).seconds(NINETY)).isCloseTo(ownWayS, withinPercentage(4));
    assertThat(free.law(LONG).seconds(NINETY)).isCloseTo(onRouteS, withinPercentage(3));
    assertThat(free.law(advised(new Adherence(10, 0))).seconds(NINETY))
        .isCloseTo(onRouteS, withinPercentage(10));
    assertThat(obedient.law(plan).seconds(NINETY)).isCloseTo(onRouteS, withinPercentage(3));
    assertThat(obedient.law(advised(new Adherence(0, 10))).seconds(NINETY))
        .isCloseTo(ownWayS, withinPercentage(6));
  }

  @Test
  void withNoOutcomesAPlanIsWiderThanItsRouteAndAsLongOnAverage() {
    Calibration calibration = street.model.refresh().calibration();
    Calibration.Law plan = calibration.law(advised(Adherence.UNKNOWN));
    Calibration.Law route = calibration.law(LONG);

    assertThat(plan.width()).isGreaterThan(2 * route.width());
    assertThat(Math.exp(plan.centre() + plan.width() * plan.width() / 2))
        .isCloseTo(1200, withinPercentage(1));
  }

  private static Stretch advised(Adherence adherence) {
    return new Stretch(1200, 900, 0, 1200, 0, 0, 1, 0, true, adherence);
  }

  private void finish(long startMs, Stretch stretch, double tookS) {
    street.learn(
        new Lesson.Outcome(startMs + (long) (1000 * tookS), stretch, Driver.ON_ROUTE, tookS));
  }
}
