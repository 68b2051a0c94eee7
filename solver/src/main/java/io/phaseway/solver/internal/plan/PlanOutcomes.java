package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import io.phaseway.solver.internal.search.SearchInput;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a plan between the ends of a finished leg would have expected, for the calibration. It
 * is made on a snapshot from before the leg, since a later one has learned the leg's own times.
 * Safe for several threads.
 */
public final class PlanOutcomes {
  /**
   * A recording makes thousands of snapshots a minute, too many to ready each for a search. So
   * there one snapshot aims the searches for this much fleet time.
   */
  private static final long OFFLINE_AIM_MS = 3_600_000;

  /** One snapshot is kept for each such span of the fleet's driving, and so many of them. */
  private static final long KEPT_EVERY_MS = 600_000;

  private static final int MOST_KEPT = 9;

  private final RouteFinder finder;

  /** The newest first. They give way when memory is short, which costs only some lessons. */
  private volatile List<Kept> kept = List.of();

  private volatile @Nullable Situation aiming;

  /**
   * A drive from one stop to the next.
   *
   * @param drivenS the expected time along the roads that were driven
   * @param pastS that of the trip before the leg
   * @param pace the trip's pace until then
   */
  public record Leg(
      Waypoint from,
      Waypoint to,
      long startMs,
      long endMs,
      double drivenS,
      double pastS,
      double pace) {}

  private record Kept(long asOfMs, SoftReference<PhGraph> model) {}

  PlanOutcomes(RouteFinder finder) {
    this.finder = finder;
  }

  /** Takes the model in use, which later legs may have begun under. */
  public void note(PhGraph model) {
    List<Kept> before = kept;
    if (before.isEmpty() || Math.abs(model.asOfMs() - before.get(0).asOfMs) >= KEPT_EVERY_MS) {
      Kept newest = new Kept(model.asOfMs(), new SoftReference<>(model.compact()));
      kept = Stream.concat(Stream.of(newest), before.stream()).limit(MOST_KEPT).toList();
    }
  }

  /**
   * Null if there is no such snapshot or no way, or if the vehicle drove so far round that it
   * cannot have been heading for where it ended.
   */
  public Lesson.@Nullable Outcome of(Leg leg, VehicleKind kind, long vehicleHash, Situation now) {
    PhGraph model =
        kept.stream()
            .filter(each -> each.asOfMs <= leg.startMs)
            .findFirst()
            .map(each -> each.model.get())
            .orElse(null);
    if (model == null) {
      return null;
    }
    Request request =
        Request.between(leg.from, leg.to, leg.startMs, Request.Method.LEAST_MEAN)
            .by(kind)
            .after(new Tracker(vehicleHash));
    Conditions conditions = now.forKind(kind, leg.startMs).conditions();
    List<Question> questions = Question.of(request, model, conditions);
    if (questions.stream().anyMatch(Question::lastEdge)) {
      return null;
    }
    SearchInput input = Question.search(questions);
    Situation aim = aim(now);
    FoundRoute found =
        finder.findLike(
            input,
            leg.to,
            new SearchInput(
                conditions.priced(aim.graph()), input.exits(), List.of(), aim.fleetTimeMs()));
    Stretch stretch =
        found == null ? null : questions.get(found.start()).forecast(found.edges(), null).stretch();
    return stretch == null || leg.drivenS > Forecast.longestDriveS(stretch.meanS())
        ? null
        : new Lesson.Outcome(
            leg.endMs,
            stretch.after(leg.pastS, leg.pace),
            Driver.OWN_WAY,
            (leg.endMs - leg.startMs) / 1000.0);
  }

  private Situation aim(Situation now) {
    if (now.wallClockMs() != Situation.OFFLINE) {
      return now;
    }
    Situation aim = aiming;
    if (aim == null || Math.abs(now.fleetTimeMs() - aim.fleetTimeMs()) > OFFLINE_AIM_MS) {
      aim = now;
      aiming = aim;
    }
    return aim;
  }
}
