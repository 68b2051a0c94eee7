package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.simulators.internal.traffic.Town;
import io.phaseway.simulators.internal.traffic.World;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Weekday mornings in a generated town: a few to learn from, then those that count. */
public final class Simulation {
  public static final int LEARNING_DAYS = 3;

  private static final int TOWN_SIZE = 12;
  private static final LocalDate MONDAY = LocalDate.of(2026, 3, 2);

  private Simulation() {}

  /**
   * The results by deadline and strategy. Calls {@code afterDay} once for each day, the learning
   * days too.
   */
  public static List<StrategyResult> run(World world, int days, long seed, Runnable afterDay) {
    List<TripTrial> trials =
        mornings(
            world,
            days,
            seed,
            afterDay,
            (model, startMs, own, day) -> new Morning(world, model, startMs, own).run(day));
    List<StrategyResult> results = new ArrayList<>();
    for (Deadline deadline : Deadline.values()) {
      for (Strategy strategy : Strategy.values()) {
        results.add(StrategyResult.of(world, trials, new TripTrial.Entry(strategy, deadline)));
      }
    }
    return results;
  }

  /** The same with tours, by strategy. */
  public static List<TourResult> runTours(World world, int days, long seed, Runnable afterDay) {
    List<TourTrial> trials =
        mornings(
            world,
            days,
            seed,
            afterDay,
            (model, startMs, own, day) -> new TourMorning(world, model, startMs, own).run(day));
    return Arrays.stream(TourTrial.Ordering.values())
        .map(ordering -> TourResult.of(world, trials, ordering))
        .toList();
  }

  /** A morning that counts. */
  private interface Trials<T> {
    List<T> run(OfflineModel model, long startMs, long seed, int day);
  }

  private static <T> List<T> mornings(
      World world, int days, long seed, Runnable afterDay, Trials<T> counted) {
    RandomGenerator random = new SplittableRandom(seed);
    OfflineModel model =
        new OfflineModel(
            Town.generate(TOWN_SIZE, random.nextLong()), LearningSettings.defaults(ZoneOffset.UTC));
    Iterator<LocalDate> weekdays =
        Stream.iterate(
                MONDAY, date -> date.plusDays(date.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1))
            .iterator();
    List<T> trials = new ArrayList<>();
    for (int day = -LEARNING_DAYS; day < days; day++) {
      long startMs = weekdays.next().atTime(6, 45).toInstant(ZoneOffset.UTC).toEpochMilli();
      if (day < 0) {
        new Morning(world, model, startMs, random.nextLong()).run(day);
      } else {
        trials.addAll(counted.run(model, startMs, random.nextLong(), day));
      }
      afterDay.run();
    }
    return trials;
  }
}
