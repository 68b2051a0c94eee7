package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.plan.Plan;

/** When a vehicle that has said nothing is advised again all the same. */
final class Reminders {
  private Reminders() {}

  /**
   * Whether its wait is over, or it is overdue. Reminders come further apart as the silence grows.
   */
  static boolean due(Trip trip, Plan plan, PhGraph graph, long atMs, long silenceMs) {
    if (trip.lastAdvice.waiting()) {
      return plan.waits() && atMs >= trip.lastAdvice.recheckMs;
    }
    if (silenceMs < (trip.gps == null ? TUNING.firstReminderMs() : GpsTuning.GPS.silenceMs())
        || !plan.reachable()) {
      return false;
    }
    if (trip.silenceAdvisedMs > 0) {
      long gapMs = Math.min(TUNING.longestReminderMs(), trip.silenceAdvisedMs / 2);
      return silenceMs - trip.silenceAdvisedMs >= Math.max(TUNING.firstReminderMs(), gapMs);
    }
    int edge = trip.position.onEdge() || plan.route().length == 0 ? plan.edge() : plan.route()[0];
    return edge < 0 || silenceMs >= 2000 * graph.meanS(edge, trip.eventMs);
  }
}
