package io.phaseway.solver.internal.tour;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import org.jspecify.annotations.Nullable;

/**
 * Where and when the rest of a tour begins.
 *
 * @param kind null for the network's default
 * @param standS how long the vehicle will still stand there; null if it is free to go
 * @param firstLeg the plan by which it is already driving to the first place; null if it has none
 * @param tracker what the trip has shown so far
 * @param serving whether the stand is a stop's service, and no pause
 * @param pace the share by which the tour has run slower than the fleet's
 */
public record Departure(
    Waypoint from,
    long atMs,
    @Nullable VehicleKind kind,
    @Nullable QuantileTable standS,
    @Nullable Plan firstLeg,
    Tracker tracker,
    boolean serving,
    double pace) {

  /** A vehicle of which nothing is known sets off. */
  public static Departure of(Waypoint from, long atMs) {
    return new Departure(from, atMs, null, null, null, new Tracker(), false, 0);
  }

  public Departure by(@Nullable VehicleKind vehicle) {
    return new Departure(from, atMs, vehicle, standS, firstLeg, tracker, serving, pace);
  }

  public Departure standing(QuantileTable restS) {
    return new Departure(from, atMs, kind, restS, firstLeg, tracker, serving, pace);
  }

  /** The same for another thread, while the trip goes on. */
  public Departure detached() {
    if (firstLeg != null && firstLeg.reachable()) {
      // A forecast works its figures out when they are first asked for.
      firstLeg.forecast().sdS();
      firstLeg.forecast().quantile(0.5);
    }
    return new Departure(from, atMs, kind, standS, firstLeg, tracker.copy(), serving, pace);
  }

  /** The same vehicle with none of what its trip has shown. */
  public Departure anonymous() {
    return new Departure(from, atMs, kind, standS, null, new Tracker(), serving, pace);
  }

  /** Whether a road leads to the stop now. A break can be taken anywhere. */
  public boolean reaches(Stop stop, Planner planner, Situation situation) {
    return stop.isBreak() || planner.plan(leg(from, stop.place(), atMs), situation).reachable();
  }

  /** What to ask the planner for one of this vehicle's legs. */
  public Request leg(Waypoint start, Waypoint end, long startMs) {
    return Request.between(start, end, startMs, Request.Method.LEAST_MEAN)
        .by(kind)
        .drivingOn(true)
        .after(tracker);
  }

  /** By sampled day, the seconds until the vehicle can go. */
  float[] startsS(SampledDays days) {
    return standS == null ? new float[days.count()] : standS.at(days.scores(0));
  }
}
