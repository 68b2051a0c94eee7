package io.phaseway.solver.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Clean trips are damaged in every known way. They must end as driven, and teach the same means.
 */
class DamagedTelemetryTest {
  private static final int EDGES = 14;
  private static final int TRIPS = 260;
  private static final long MONDAY_MS = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final Network ROAD = road();

  private enum Damage {
    STRAY_PROGRESS,
    STRAY_TRAVERSAL,
    IMPOSSIBLE_SPEED,
    DATED_AHEAD,
    EXIT_DATED_AHEAD,
    SLOW_CLOCK,
    FAST_CLOCK,
    LOST_REPORT,
    SWAPPED_REPORTS,
    LOST_PAUSED,
    LOST_RESUMED,
    CHANGE_REPEATS_ORIGIN,
    CHANGE_AFTER_ARRIVAL
  }

  /** An event, and the true time at which it reaches the service. */
  private record Sent(long atMs, int trip, Event event) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void tripsEndAsDrivenAndTheMeansHold(int seed) {
    RandomGenerator random = new SplittableRandom(seed);
    List<List<Sent>> clean =
        IntStream.range(0, TRIPS).mapToObj(trip -> drive(trip, random)).toList();
    List<List<Sent>> damaged = new ArrayList<>();
    for (int trip = 0; trip < TRIPS; trip++) {
      damaged.add(damage(clean.get(trip), damageOf(trip), random));
    }
    Advice[] asDriven = new Advice[TRIPS];
    Advice[] asDamaged = new Advice[TRIPS];
    PhGraph expected = play(clean, asDriven);
    PhGraph learned = play(damaged, asDamaged);

    for (int trip = 0; trip < TRIPS; trip++) {
      assertThat(asDamaged[trip].status())
          .as("%s, trip %d", damageOf(trip), trip)
          .isEqualTo(Advice.ARRIVED);
      assertThat(Instant.parse(asDamaged[trip].at()))
          .as("%s, trip %d", damageOf(trip), trip)
          .isCloseTo(Instant.parse(asDriven[trip].at()), within(2, ChronoUnit.SECONDS));
    }
    for (int edge = 0; edge < EDGES; edge++) {
      assertThat(learned.allDayS(edge)).isCloseTo(expected.allDayS(edge), withinPercentage(3));
    }
  }

  private static Damage damageOf(int trip) {
    return Damage.values()[trip % Damage.values().length];
  }

  /** One way, in edges of 400 m that take about 36 s. */
  private static Network road() {
    NetworkBuilder builder = new NetworkBuilder();
    for (int edge = 0; edge < EDGES; edge++) {
      builder.edge(
          new NetworkBuilder.Road(
              "e" + edge, "n" + edge, "n" + (edge + 1), 400, 40, Double.NaN, ""));
    }
    return builder.build();
  }

  /** The whole road, with a progress and a traversal for each edge and a delivery on the fourth. */
  private static List<Sent> drive(int trip, RandomGenerator random) {
    long atMs = MONDAY_MS + 20_000L * trip;
    List<Event> events =
        new ArrayList<>(List.of(Event.Start.between(atMs, 0, EDGES, atMs + 3_600_000)));
    for (int edge = 0; edge < EDGES; edge++) {
      long enteredMs = atMs;
      events.add(new Event.Progress(edge, enteredMs, enteredMs));
      if (edge == 3) {
        events.addAll(List.of(new Event.Paused(atMs + 5000), new Event.Resumed(atMs + 605_000)));
        atMs += 600_000;
      }
      atMs += random.nextLong(30_000, 50_000);
      events.add(new Event.Traversal(edge, enteredMs, atMs));
    }
    return events.stream().map(event -> new Sent(event.atMs(), trip, event)).toList();
  }

  private static List<Sent> damage(List<Sent> clean, Damage damage, RandomGenerator random) {
    List<Sent> sent = new ArrayList<>(clean);
    int edge = random.nextInt(4, 8);
    int k = 2 * edge + 4;
    Sent hit = sent.get(k);
    Event.Traversal leg = (Event.Traversal) hit.event();
    Event.Start start = (Event.Start) sent.get(0).event();
    long atMs = hit.atMs();
    Function<Event, Sent> now = event -> new Sent(atMs, hit.trip(), event);
    LongConsumer shiftAll =
        byMs ->
            sent.replaceAll(each -> new Sent(each.atMs(), each.trip(), each.event().shifted(byMs)));
    int far = random.nextBoolean() ? EDGES - 1 : random.nextInt(3);
    switch (damage) {
      case STRAY_PROGRESS ->
          sent.add(k + 1, now.apply(new Event.Progress(far, atMs + 1, atMs + 1)));
      case STRAY_TRAVERSAL ->
          sent.add(k + 1, now.apply(new Event.Traversal(far, atMs - 9000, atMs + 1)));
      case IMPOSSIBLE_SPEED -> sent.set(k, now.apply(new Event.Traversal(edge, atMs - 1000, atMs)));
      case DATED_AHEAD -> sent.set(k, now.apply(leg.shifted(240_000)));
      case EXIT_DATED_AHEAD ->
          sent.set(k, now.apply(new Event.Traversal(edge, leg.enteredMs(), atMs + 240_000)));
      case SLOW_CLOCK -> shiftAll.accept(random.nextBoolean() ? -90_000 : -3_600_000);
      case FAST_CLOCK -> shiftAll.accept(240_000);
      case LOST_REPORT -> sent.subList(k - 1, k + 1).clear();
      case SWAPPED_REPORTS ->
          sent.add(k + 2, new Sent(sent.get(k + 2).atMs(), hit.trip(), sent.remove(k).event()));
      case LOST_PAUSED -> sent.removeIf(each -> each.event() instanceof Event.Paused);
      case LOST_RESUMED -> sent.removeIf(each -> each.event() instanceof Event.Resumed);
      case CHANGE_REPEATS_ORIGIN ->
          sent.add(k + 1, now.apply(Event.Start.between(atMs, 0, EDGES, start.deadlineMs() + 1)));
      case CHANGE_AFTER_ARRIVAL -> {
        long lateMs = sent.get(sent.size() - 1).atMs() + random.nextLong(1, 60_000);
        sent.add(
            new Sent(
                lateMs, hit.trip(), Event.Start.between(lateMs, 0, EDGES, start.deadlineMs() + 1)));
      }
    }
    return sent;
  }

  /**
   * Plays the trips live, storing each after every event, and checks that every event is settled.
   */
  private static PhGraph play(List<List<Sent>> trips, Advice[] last) {
    OfflineModel model = new OfflineModel(ROAD, LearningSettings.defaults(ZoneOffset.UTC));
    Guide guide = new Guide();
    Map<Integer, byte[]> stored = new HashMap<>();
    List<Sent> all =
        trips.stream().flatMap(List::stream).sorted(Comparator.comparingLong(Sent::atMs)).toList();
    int settled = 0;
    for (Sent sent : all) {
      byte[] bytes = stored.get(sent.trip());
      Trip trip = bytes == null ? new Trip("van-" + sent.trip(), "t") : Trip.decode(ROAD, bytes);
      Step step =
          guide.on(
              trip,
              sent.event(),
              new Situation(
                  model.current(), Conditions.NONE, key -> null, sent.atMs(), sent.atMs()));
      step.lessons().forEach(model::learn);
      step.advice().forEach(advice -> last[sent.trip()] = advice);
      settled += step.verdicts().size();
      stored.put(sent.trip(), trip.encode(ROAD));
    }
    assertThat(settled).isEqualTo(all.size());
    return model.refresh();
  }
}
