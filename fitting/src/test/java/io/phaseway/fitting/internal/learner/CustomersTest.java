package io.phaseway.fitting.internal.learner;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What visits teach about each customer. */
class CustomersTest {
  private final Street street = new Street(1);
  private final Random random = new Random(1);

  @Test
  void aSlowCustomerIsLearnedThroughARestartAndTheOthersKeepTheirTime() {
    for (int day = 0; day < 6; day++) {
      for (int customer = 0; customer < 30; customer++) {
        visit(customer, 120, street.about(customer == 7 ? 900 : 130));
      }
    }
    Learner first = new Learner(street.network, street.settings);
    Learner second = new Learner(street.network, street.settings);
    for (Lesson lesson : street.lessons) {
      first.learn(requireNonNull(Lesson.decode(street.network, lesson.encode(street.network))));
    }
    first.drainState(second::restore);
    LiveModel model = new LiveModel(street.network, street.settings);
    second.refit(100, model::apply);
    PhGraph graph = model.snapshot();

    assertThat(graph.service(7, 120).meanS()).isCloseTo(900, withinPercentage(10));
    assertThat(graph.service(8, 120).meanS()).isCloseTo(130, withinPercentage(10));
    // With no stated time: the customer's own, or else the mean of the fleet's stops.
    assertThat(graph.service(7, 0).meanS()).isCloseTo(900, withinPercentage(10));
    assertThat(graph.service(99, 0).meanS()).isCloseTo(156, withinPercentage(5));
    // A delivery that is stated to be ten times as long is not one of the usual.
    assertThat(graph.service(8, 1200).meanS()).isGreaterThan(900);
  }

  @Test
  void forecastsAfterThreeVisitsAreNearlyAsSharpAsThoseOfTheTrueLawAndKeepTheirPromise() {
    double[] levels = random.doubles(500).map(unused -> 5 + 0.6 * random.nextGaussian()).toArray();
    for (int day = 0; day < 3; day++) {
      for (int customer = 0; customer < levels.length; customer++) {
        visit(customer, 180, Math.exp(levels[customer] + 0.3 * random.nextGaussian()));
      }
    }
    PhGraph graph = street.model.refresh();
    double squares = 0;
    double promised = 0;
    for (int customer = 0; customer < levels.length; customer++) {
      ServiceTime time = graph.service(customer, 180);
      double logS = Math.log(time.meanS()) - Math.pow(time.logSd(), 2) / 2;
      squares += Math.pow(levels[customer] + 0.3 * random.nextGaussian() - logS, 2);
      promised += Math.pow(time.logSd(), 2);
    }

    // The posterior variance of a level is 1 / (1 / 0.36 + 3 / 0.09), and a visit adds 0.09.
    assertThat(squares / levels.length).isCloseTo(0.118, within(0.015));
    assertThat(promised / levels.length).isCloseTo(0.118, within(0.015));
  }

  @Test
  void theParkingPlaceIsTheCentreOfThoseSeen() {
    assertThat(street.model.refresh().service(1, 0).meanS()).isZero();
    for (double lat : new double[] {45.0001, Double.NaN, 44.9999}) {
      street.learn(new Lesson.Visit(1, 0, 60, 60, lat, 9));
    }

    ServiceTime.Parking parking = street.model.refresh().service(1, 60).parking();
    assertThat(parking.lat()).isCloseTo(45, within(1e-9));
    assertThat(parking.spreadM()).isCloseTo(11.1, within(0.1));
    assertThat(parking.visits()).isEqualTo(2);
  }

  private void visit(long customer, double statedS, double tookS) {
    street.learn(new Lesson.Visit(customer, 0, statedS, tookS, Double.NaN, Double.NaN));
    street.learn(new Lesson.Service(statedS, tookS));
  }
}
