package io.phaseway.simulators.internal.race;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.simulators.internal.traffic.Rider;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Drives a heat by a desk's advice. It teaches the model nothing, so that no strategy knows more
 * than another.
 */
final class AdvisedRider extends Rider implements Guide.Listener {
  private final TripTrial heat;
  private final TripTrial.Entry entry;
  private final OfflineService desk;
  private final Trip trip = new Trip("rider", "heat");
  private @Nullable Plan plan;

  AdvisedRider(TripTrial heat, TripTrial.Entry entry, OfflineService desk) {
    super(heat.seed);
    this.heat = heat;
    this.entry = entry;
    this.desk = desk;
  }

  /** Announces the trip and returns its first edge. */
  int start() {
    desk.tell(
        trip,
        new Event.Start(
            heat.startMs,
            heat.origin,
            -1,
            heat.destination,
            heat.deadlineMs(entry.deadline()),
            true),
        this);
    Plan first = requireNonNull(plan);
    heat.promise(entry, first.probability());
    return first.route()[0];
  }

  @Override
  protected int reached(int edge, long enteredAtMs, long exitedMs) {
    desk.tell(trip, new Event.Traversal(edge, enteredAtMs, exitedMs), this);
    if (plan == null) {
      heat.arrive(entry, exitedMs);
      return -1;
    }
    return plan.route()[0];
  }

  @Override
  public void advice(Advice advice, @Nullable Plan given) {
    plan = given;
  }

  @Override
  public void lesson(Lesson lesson) {}
}
