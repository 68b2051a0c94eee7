package io.phaseway.solver.internal.history;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Step;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.guide.VehicleTrips;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Plays recorded events to a guide and a learner, as the service would have met them. So a history
 * teaches the calibration too: every traversal is compared with the model of its day before that
 * model learns from it.
 */
public final class History {
  /**
   * How often the model is published, and how often announced trips are looked at, in fleet time.
   */
  private static final long TICK_MS = 15_000;

  private static final long REVIEW_MS = 60_000;

  /** A trip that nobody announced has nothing more to teach after so long a silence. */
  private static final Duration OVER_AFTER = Duration.ofMinutes(10);

  /** Longer than any trip can wait for a window or a deadline. */
  private static final Duration ALL_OVER_AFTER = Duration.ofDays(8);

  private final Network network;
  private final OfflineModel model;
  private final VisitHistory visits;
  private final Planner planner = new Planner();
  private final Guide announcedGuide = new Guide(planner, Duration.ofHours(2));
  private final Guide unannouncedGuide = new Guide(planner, OVER_AFTER);
  private final Consumer<Lesson> lessons;
  private final Predicate<Lesson> learnedElsewhere;
  private final Map<String, List<Trip>> byVehicle = new HashMap<>();

  private final Set<Trip> announced = new LinkedHashSet<>();

  // The trip that has been silent longest comes first.
  private final Set<Trip> unannounced = new LinkedHashSet<>();
  private final Map<Step.Fault, Rejected> rejected = new EnumMap<>(Step.Fault.class);
  private long tickMs = Long.MIN_VALUE;
  private long reviewedMs = Long.MIN_VALUE;

  private record Rejected(long count, String first) {}

  /** Every lesson that the model learns goes to {@code lessons} as well. */
  public History(Network network, LearningSettings settings, Consumer<Lesson> lessons) {
    this(network, settings, lessons, lesson -> false);
  }

  /** One that leaves out the passages and visits that were learned from another source. */
  public History(
      Network network,
      LearningSettings settings,
      Consumer<Lesson> lessons,
      Predicate<Lesson> learnedElsewhere) {
    this.network = network;
    visits = new VisitHistory(this, new Places(network), planner);
    model = new OfflineModel(network, settings);
    this.lessons = lessons;
    this.learnedElsewhere = learnedElsewhere;
  }

  /**
   * Learns from traversals of this network in order of exit. A learner that is given the same
   * lessons arrives at the same model.
   */
  public static OfflineModel learn(
      Network network,
      LearningSettings settings,
      List<Traversal> traversals,
      Consumer<Lesson> lessons) {
    History history = new History(network, settings, lessons);
    traversals.forEach(history::play);
    return history.finish();
  }

  /** Takes the next traversal in order of exit. */
  public void play(Traversal leg) {
    Situation situation = situation(leg.exitedMs());
    Trip trip = open(leg.vehicle(), leg.trip());
    String kind = leg.kind().isEmpty() ? null : leg.kind();
    if (leg.pausedMs() > 0) {
      take(trip, new Event.Paused(leg.enteredMs()), kind, situation);
      take(trip, new Event.Resumed(leg.enteredMs() + leg.pausedMs()), kind, situation);
    }
    int edge = network.requireEdge(leg.edge());
    take(
        trip,
        new Event.Traversal(edge, leg.enteredMs(), leg.exitedMs(), leg.fixIntervalMs()),
        kind,
        situation);
  }

  /** Takes the next fix in order of time. */
  public void play(Fix fix) {
    play(fix.vehicle(), fix.trip(), new Event.Located(fix), null);
  }

  /** Takes the next event of any type. The kind is null if the event names none. */
  public void play(String vehicle, String id, Event event, @Nullable String kind) {
    Situation situation = situation(event.atMs());
    Trip trip =
        event instanceof Event.Located && id.isEmpty()
            ? tripsOf(vehicle).forFixAt(event.atMs())
            : null;
    take(trip == null ? open(vehicle, id) : trip, event, kind, situation);
  }

  /** Takes what visits files say, in the same order of time. */
  public VisitHistory visits() {
    return visits;
  }

  /** The model as it was last published. */
  LearnedGraph published() {
    return model.current();
  }

  void take(Trip trip, Event given, @Nullable String kind, Situation situation) {
    Event event = tripsOf(trip.vehicle()).prepare(trip, given, kind);
    Guide guide =
        trip.announced() || event instanceof Event.Start ? announcedGuide : unannouncedGuide;
    follow(trip, guide.on(trip, event, situation));
    unannounced.remove(trip);
    (trip.announced() ? announced : unannounced).add(trip);
  }

  private void follow(Trip trip, Step step) {
    for (Step.Verdict verdict : step.verdicts()) {
      if (verdict.fault() != null) {
        rejected.merge(
            verdict.fault(),
            new Rejected(1, "vehicle " + Limits.quote(trip.vehicle()) + ": " + verdict.detail()),
            (earlier, next) -> new Rejected(earlier.count + 1, earlier.first));
      }
    }
    learn(trip, step.lessons());
  }

  /** A line for each reason for which the rules of a trip have rejected events. */
  public List<String> notes() {
    return rejected.entrySet().stream()
        .map(
            each ->
                "Events rejected as %s: %d, first for %s"
                    .formatted(
                        each.getKey().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        each.getValue().count,
                        each.getValue().first))
        .toList();
  }

  void learn(Trip trip, List<Lesson> taught) {
    for (Lesson lesson : tripsOf(trip.vehicle()).unrepeated(trip, taught, learnedElsewhere)) {
      boolean ofArrival =
          lesson instanceof Lesson.Arrival
              || lesson instanceof Lesson.StopToStop
              || lesson instanceof Lesson.TourPace;
      if (!ofArrival || !visits.hasArrivalsOf(trip)) {
        learn(lesson);
      }
    }
  }

  void learn(Lesson lesson) {
    model.learn(lesson);
    lessons.accept(lesson);
  }

  /** Looks at a silent trip, and forgets it if it is over. */
  private boolean isOver(Trip trip, Guide guide, Situation situation) {
    Step step = guide.review(trip, situation);
    follow(trip, step);
    if (step.over()) {
      visits.forget(trip);
      byVehicle.computeIfPresent(
          trip.vehicle(), (vehicle, all) -> all.remove(trip) && all.isEmpty() ? null : all);
    }
    return step.over();
  }

  VehicleTrips tripsOf(String vehicle) {
    return new VehicleTrips(byVehicle.getOrDefault(vehicle, List.of()));
  }

  @Nullable Trip find(String vehicle, String id) {
    for (Trip trip : tripsOf(vehicle).trips()) {
      if (trip.id().equals(id)) {
        return trip;
      }
    }
    return null;
  }

  private Trip open(String vehicle, String id) {
    Trip trip = find(vehicle, id);
    if (trip == null) {
      trip = new Trip(vehicle, id);
      byVehicle.computeIfAbsent(vehicle, unused -> new ArrayList<>()).add(trip);
    }
    return trip;
  }

  Situation situation(long atMs) {
    return Situation.of(modelAt(atMs), atMs);
  }

  /**
   * The model as published at the last tick, given that all traversals which ended before this
   * instant have been played. Asking changes no later model.
   */
  public LearnedGraph modelAt(long atMs) {
    long dueMs = Math.floorDiv(atMs, TICK_MS) * TICK_MS;
    if (dueMs > tickMs) {
      tickMs = dueMs;
      Situation situation = Situation.of(model.current(), dueMs);
      Iterator<Trip> silent = unannounced.iterator();
      while (silent.hasNext() && isOver(silent.next(), unannouncedGuide, situation)) {
        silent.remove();
      }
      if (dueMs >= reviewedMs + REVIEW_MS) {
        reviewedMs = dueMs;
        announced.removeIf(trip -> isOver(trip, announcedGuide, situation));
      }
      model.refresh();
    }
    return model.current();
  }

  /** What a trip has shown so far. */
  public Tracker tracker(String vehicle, String trip) {
    return Objects.requireNonNullElse(find(vehicle, trip), new Trip(vehicle, trip)).tracker();
  }

  /** Ends every trip, and publishes all that was learned. */
  public OfflineModel finish() {
    modelAt(tickMs + TICK_MS + OVER_AFTER.toMillis());
    modelAt(tickMs + ALL_OVER_AFTER.toMillis());
    return model;
  }
}
