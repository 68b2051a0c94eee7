package io.phaseway.solver.internal.query;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.guide.StopAdvice;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.LatestDeparture;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;

/** When to set off in order to reach a destination by a given moment with a given chance. */
public record DepartureQuery(
    Planner planner,
    Situation situation,
    VehicleKind kind,
    Waypoint from,
    Waypoint to,
    long arriveByMs,
    double probability) {
  /** A policy is taken to save no more than this share of the time that a fixed route needs. */
  private static final double MOST_SAVED = 0.5;

  public DepartureQuery {
    LatestDeparture.requireProbability(probability);
  }

  /** Empty if no start within the day before has that chance. */
  public OptionalLong latestMs() {
    Plan open =
        planner.plan(
            Request.between(from, to, arriveByMs, Request.Method.LEAST_MEAN).by(kind),
            situation.under(Conditions.NONE));
    if (!open.reachable()) {
      return OptionalLong.empty();
    }
    // Paths need no solve, so they find the neighbourhood, and only there are policies asked.
    OptionalLong byPathMs =
        LatestDeparture.find(
            arriveByMs, open.expectedS(), atMs -> verdict(atMs, Request.Method.LEAST_MEAN));
    if (byPathMs.isEmpty()) {
      return byPathMs;
    }
    long lastMs =
        Math.min(arriveByMs, byPathMs.getAsLong() + (long) (1000 * MOST_SAVED * open.expectedS()));
    return LatestDeparture.find(
        lastMs, open.expectedS(), atMs -> verdict(atMs, Request.Method.OWN_POLICY));
  }

  /**
   * The advice with the latest departure added.
   *
   * @param atMs when the advice is for, given the latest departure if there is one
   */
  public RouteAnswer answer(ToLongFunction<OptionalLong> atMs) {
    OptionalLong latestMs = latestMs();
    long leavingMs = atMs.applyAsLong(latestMs);
    double budgetS =
        Math.max(0, Math.min(RouteQuery.LONGEST_BUDGET_S, (arriveByMs - leavingMs) / 1000.0));
    RouteAnswer answer =
        new RouteQuery(planner, situation, kind, from, to, List.of(), leavingMs).answer(budgetS);
    return new RouteAnswer(
        answer.advice(),
        answer.quantilesS(),
        0,
        latestMs.isPresent() ? StopAdvice.after(latestMs.getAsLong(), 0) : null);
  }

  private LatestDeparture.Verdict verdict(long atMs, Request.Method method) {
    Plan plan =
        planner.plan(
            Request.between(from, to, atMs, method).by(kind).within((arriveByMs - atMs) / 1000.0),
            situation);
    return plan.arrived() || (plan.reachable() && plan.probability() >= probability)
        ? LatestDeparture.Verdict.IN_TIME
        : LatestDeparture.Verdict.TOO_LATE;
  }
}
