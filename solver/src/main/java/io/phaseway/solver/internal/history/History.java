package io.phaseway.solver.internal.history;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Step;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Plays recorded traversals and positions to a guide and a learner, as the service would have met
 * them had nobody announced the trips. So a history teaches the calibration too: every traversal is
 * compared with the model of its day before that model learns from it.
 */
public final class History {
  /** How often the model is published, in fleet time. */
  private static final long TICK_MS = 15_000;

  private static final Duration OVER_AFTER = Duration.ofMinutes(10);

  private final Network network;
  private final OfflineModel model;
  private final Guide guide = new Guide(new Planner(), OVER_AFTER);
  private final Consumer<Lesson> lessons;

  // The trip that has been silent longest comes first.
  private final Map<List<String>, Trip> trips = new LinkedHashMap<>();
  private long tickMs = Long.MIN_VALUE;

  /** Every lesson that the model learns goes to {@code lessons} as well. */
  public History(Network network, LearningSettings settings, Consumer<Lesson> lessons) {
    this.network = network;
    model = new OfflineModel(network, settings);
    this.lessons = lessons;
  }

  private Step learn(Step step) {
    for (Lesson lesson : step.lessons()) {
      model.learn(lesson);
      lessons.accept(lesson);
    }
    return step;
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
  public void play(Traversal traversal) {
    Situation situation = Situation.of(modelAt(traversal.exitedMs()), traversal.exitedMs());
    Trip trip = heard(traversal.vehicle(), traversal.trip());
    trip.drivenBy(traversal.kind());
    if (traversal.pausedMs() > 0) {
      learn(guide.on(trip, new Event.Paused(traversal.enteredMs()), situation));
      learn(
          guide.on(
              trip, new Event.Resumed(traversal.enteredMs() + traversal.pausedMs()), situation));
    }
    int edge = network.requireEdge(traversal.edge());
    learn(
        guide.on(
            trip,
            new Event.Traversal(
                edge, traversal.enteredMs(), traversal.exitedMs(), traversal.fixIntervalMs()),
            situation));
  }

  /** Takes the next fix in order of time. */
  public void play(Fix fix) {
    Situation situation = Situation.of(modelAt(fix.atMs()), fix.atMs());
    learn(guide.on(heard(fix.vehicle(), fix.trip()), new Event.Located(fix), situation));
  }

  private Trip heard(String vehicle, String id) {
    List<String> key = List.of(vehicle, id);
    Trip known = trips.remove(key);
    Trip trip = known != null ? known : new Trip(vehicle, id);
    trips.put(key, trip);
    return trip;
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
      Iterator<Trip> silent = trips.values().iterator();
      while (silent.hasNext() && learn(guide.review(silent.next(), situation)).over()) {
        silent.remove();
      }
      model.refresh();
    }
    return model.current();
  }

  /** What a trip has shown so far. */
  public Tracker tracker(String vehicle, String trip) {
    return trips.getOrDefault(List.of(vehicle, trip), new Trip(vehicle, trip)).tracker();
  }

  /** Ends every trip, and publishes all that was learned. */
  public OfflineModel finish() {
    modelAt(tickMs + TICK_MS + OVER_AFTER.toMillis());
    return model;
  }
}
