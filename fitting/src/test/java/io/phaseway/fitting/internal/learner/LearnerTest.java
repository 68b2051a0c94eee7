package io.phaseway.fitting.internal.learner;

import static io.phaseway.fitting.internal.learner.Street.DAY;
import static io.phaseway.fitting.internal.learner.Street.NOON;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.LearningSettings.Method;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnerTest {
  private static final int EDGES = 4;

  @ParameterizedTest
  @EnumSource(Method.class)
  void regimesAndTheirCarryingOverAreLearned(Method method) {
    Street street = signals(method, 2000);

    EdgeReport first = EdgeReport.of(street.model.refresh(), 0, NOON + DAY);
    EdgeReport second = EdgeReport.of(street.model.current(), 1, NOON + DAY);

    assertThat(first.observations()).isEqualTo(2000);
    assertThat(first.meanS()).isCloseTo(0.7 * 10 + 0.3 * 40, within(1.5));
    assertThat(first.regimes()).hasSize(2);
    assertThat(first.regimes().get(1).probability()).isCloseTo(0.3, within(0.04));
    assertThat(first.regimes().get(1).meanS()).isCloseTo(40, within(3.0));
    assertThat(first.next().get(0).correlation()).isCloseTo(0.8, within(0.06));
    assertThat(second.next().get(0).correlation()).isCloseTo(0, within(0.06));
  }

  @Test
  void sharingEdgesAmongLearnersAndRestartingThemChangesNothing() {
    Street street = signals(Method.LIKELIHOOD, 300);
    LiveModel model = new LiveModel(street.network, street.settings);
    for (int edge = EDGES - 1; edge >= 0; edge--) {
      String key = "e" + edge;
      Learner learner = new Learner(street.network, street.settings);
      int learned = 0;
      for (Lesson lesson : street.lessons) {
        if (lesson.key(street.network).equals(key)) {
          learner.learn(
              requireNonNull(Lesson.decode(street.network, lesson.encode(street.network))));
          if (++learned % 70 == 7) {
            Learner restarted = new Learner(street.network, street.settings);
            learner.drainState(restarted::restore);
            learner = restarted;
          }
        }
      }
      while (learner.pending() > 0) {
        learner.refit(1, model::apply);
      }
    }

    for (int edge = 0; edge < EDGES; edge++) {
      assertThat(EdgeReport.of(model.snapshot(), edge, NOON))
          .isEqualTo(EdgeReport.of(street.model.refresh(), edge, NOON));
    }
  }

  @Test
  void aSnapshotStaysAsItWasWhileTheModelLearnsOn() {
    Street street = signals(Method.LIKELIHOOD, 50);
    LearnedGraph before = street.model.refresh();
    street.drive(0, NOON + DAY, 30, 30);

    assertThat(street.model.refresh().observations(0)).isEqualTo(51);
    assertThat(EdgeReport.of(before, 0, NOON))
        .isEqualTo(EdgeReport.of(signals(Method.LIKELIHOOD, 50).model.refresh(), 0, NOON));
  }

  @Test
  void whatSnapshotsHandOnIsWhatAFreshModelWorksOut() {
    Street street = signals(Method.LIKELIHOOD, 500);
    long nowMs = NOON + 500 * 45_000L;
    for (int round = 0; round < 60; round++) {
      street.drive(
          street.random.nextInt(3), nowMs + 1000L * round, street.about(10), street.about(40));
      LearnedGraph latest = street.model.refresh();
      LiveModel fresh = new LiveModel(street.network, street.settings);
      street.model.records().forEach(fresh::apply);

      for (int edge = 0; edge < EDGES; edge++) {
        assertThat(EdgeReport.of(latest, edge, nowMs))
            .isEqualTo(EdgeReport.of(fresh.snapshot(), edge, nowMs));
      }
    }
  }

  @Test
  void aRefitThatThrowsCostsOnlyItsEdge() {
    Street street = signals(Method.LIKELIHOOD, 50);
    Learner learner = new Learner(street.network, street.settings);
    street.lessons.forEach(learner::learn);
    List<String> published = new ArrayList<>();
    BiConsumer<String, byte[]> models =
        (key, value) -> published.add(requireNonNull(key.equals("e1") ? null : key));

    assertThatNullPointerException().isThrownBy(() -> learner.refit(100, models));
    learner.refit(100, models);

    assertThat(published).containsExactlyInAnyOrder("e0", "e2");
    assertThat(learner.pending()).isZero();
  }

  @Test
  void aJamIsPublishedBeforeOtherNews() {
    Street street = new Street(3);
    for (int trip = 0; trip < 50; trip++) {
      street.drive(0, NOON + trip * 60_000L, 20, 20, 20);
    }
    for (int vehicle = 0; vehicle < 3; vehicle++) {
      street.stand(2, vehicle, NOON + DAY, 300);
    }
    Learner learner = new Learner(street.network, street.settings);
    street.lessons.forEach(lesson -> learner.learn(lesson));
    List<String> published = new ArrayList<>();

    learner.refit(1, (key, value) -> published.add(key));

    assertThat(published).containsExactly("e2");
  }

  @Test
  void serviceTimesMoveFromTheStatedTimeToTheFleetsAndSurviveARestart() {
    Street street = new Street(1);
    street.learn(new Lesson.Service(300, 900));
    assertThat(street.model.refresh().service(0, 300).meanS()).isBetween(330.0, 390.0);
    for (int stop = 0; stop < 400; stop++) {
      street.learn(new Lesson.Service(300, street.about(stop % 4 == 0 ? 900 : 300)));
    }
    Learner first = new Learner(street.network, street.settings);
    Learner second = new Learner(street.network, street.settings);
    street.lessons.forEach(
        lesson ->
            first.learn(
                requireNonNull(Lesson.decode(street.network, lesson.encode(street.network)))));
    first.drainState(second::restore);
    LiveModel model = new LiveModel(street.network, street.settings);
    second.refit(1, model::apply);

    Shape learned = model.snapshot().service(0, 400).shape();
    assertThat(learned.mean()).isCloseTo(1.5, within(0.03));
    assertThat(Shapes.cdf(learned, 2)).isCloseTo(0.75, within(0.02));
    assertThat(model.snapshot().service(0, 60).meanS()).isCloseTo(60, within(1e-9));
  }

  @Test
  void recordsStopGrowingWithHistory() {
    int[] sizes =
        IntStream.of(15_000, 30_000)
            .mapToObj(trips -> signals(Method.LIKELIHOOD, trips).model)
            .mapToInt(
                model -> {
                  model.refresh();
                  return requireNonNull(model.records().get("e1")).length;
                })
            .toArray();

    assertThat(sizes[1]).isLessThan(5000).isCloseTo(sizes[0], withinPercentage(10));
  }

  @Test
  void aRecordCutShortOrOfAnotherVersionIsRefused() {
    Street street = signals(Method.LIKELIHOOD, 50);
    street.model.refresh();
    byte[] record = requireNonNull(street.model.records().get("e1")).clone();
    LiveModel model = new LiveModel(street.network, street.settings);

    assertThatThrownBy(() -> model.apply("e1", Arrays.copyOf(record, 90)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("edge 'e1' is damaged");
    record[0] = 9;
    assertThatThrownBy(() -> model.apply("e1", record)).hasMessageContaining("format version 9");
    assertThat(model.snapshot().observations()).isZero();
  }

  /** Three lights that stop 30% of vehicles; the second repeats the first four times in five. */
  private static Street signals(Method method, int trips) {
    Street street = new Street(EDGES, LearningSettings.defaults(Street.TORONTO).withMethod(method));
    for (int trip = 0; trip < trips; trip++) {
      boolean[] stopped = new boolean[3];
      for (int k = 0; k < stopped.length; k++) {
        stopped[k] =
            k == 1 && street.random.nextDouble() < 0.8
                ? stopped[0]
                : street.random.nextDouble() < 0.3;
      }
      street.drive(
          0,
          NOON + trip * 45_000L,
          IntStream.range(0, 3)
              .mapToDouble(
                  k -> (stopped[k] ? 40 : 10) * Math.exp(0.12 * street.random.nextGaussian()))
              .toArray());
    }
    return street;
  }
}
