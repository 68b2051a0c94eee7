package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.policy.Demand;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that comes of one event, or of one look at a silent trip.
 *
 * @param advice one for each event that was used while the trip was under way, or one for news
 * @param verdicts one for each event that this step settled. An event that has none is held, and
 *     gets its verdict in a later step
 * @param plan the trip's plan now; null unless it is under way
 * @param tour what goes with the advice of a trip with stops; null if there is no such advice
 * @param over whether the trip has been silent for the expiry time, and can be forgotten
 */
public record Step(
    List<Advice> advice,
    List<Lesson> lessons,
    List<Verdict> verdicts,
    @Nullable Plan plan,
    @Nullable TourAdvice tour,
    boolean over) {

  /** Why an event was not used. */
  public enum Fault {
    /** The trip has no stop of that id. */
    UNKNOWN_STOP,
    /** No vehicle drives the edge so fast. */
    IMPOSSIBLE_SPEED,
    /** The vehicle cannot have got there, and no later report bore it out. */
    STRAY_POSITION,
    /** It is dated after a report that followed it. */
    STRAY_TIME,
    /** A new trip lacks its origin or destination, and nothing stands in for it. */
    INCOMPLETE_TRIP,
    /** It is a fix from a part of the drive that is already matched. */
    LATE_POSITION
  }

  /**
   * That an event was used or, with a fault, rejected.
   *
   * @param event on the office's clock
   * @param wasHeld false for the event that the step was given, true for the one held before it
   */
  public record Verdict(Event event, boolean wasHeld, @Nullable Fault fault, String detail) {}

  /**
   * The policy that the trip needs, or null. The same object until the solver should hear again.
   */
  public @Nullable Demand demand() {
    return plan == null ? null : plan.demand();
  }
}
