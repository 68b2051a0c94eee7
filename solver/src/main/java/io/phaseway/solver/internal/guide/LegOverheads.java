package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.Stop;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns how much longer a vehicle takes from one stop to the next than its route does. */
public final class LegOverheads {
  /** A drive from one stop to the next, as it happened. */
  public record DrivenLeg(Waypoint from, long leftMs, Stop to, long arrivedMs) {}

  private LegOverheads() {}

  /** The lessons of the legs that led to the visits among a step's lessons. */
  static List<Lesson> of(Trip trip, List<Lesson> lessons, Planner planner, Situation situation) {
    VehicleKind kind = trip.kindIn(situation.graph().network());
    return lessons.stream()
        .flatMap(
            lesson ->
                lesson instanceof Lesson.Visit visit ? Stream.of(visit.atMs()) : Stream.empty())
        .distinct()
        .flatMap(leftMs -> before(leftMs, trip.visits(), kind, planner, situation).stream())
        .toList();
  }

  /** For the leg that led to the stand which ended at an instant. */
  private static Optional<Lesson> before(
      long leftMs, List<StopVisit> visits, VehicleKind kind, Planner planner, Situation situation) {
    List<StopVisit> made =
        visits.stream()
            .filter(visit -> visit.arrivedMs() != StopVisit.UNKNOWN)
            .sorted(Comparator.comparingLong(StopVisit::arrivedMs))
            .toList();
    for (int k = 1; k < made.size(); k++) {
      StopVisit from = made.get(k - 1);
      StopVisit to = made.get(k);
      if (to.leftMs() == leftMs && from.leftMs() != StopVisit.UNKNOWN) {
        DrivenLeg leg =
            new DrivenLeg(from.stop().place(), from.leftMs(), to.stop(), to.arrivedMs());
        return of(leg, kind, planner, situation);
      }
    }
    return Optional.empty();
  }

  /** The lesson of one leg; empty if it shows nothing. A null kind is the network's default. */
  public static Optional<Lesson> of(
      DrivenLeg leg, @Nullable VehicleKind kind, Planner planner, Situation situation) {
    if (leg.leftMs >= leg.arrivedMs
        || leg.from.equals(Stop.NOWHERE)
        || leg.to.place().equals(Stop.NOWHERE)) {
      return Optional.empty();
    }
    Plan plan =
        planner.plan(
            Request.between(leg.from, leg.to.place(), leg.leftMs, Request.Method.LEAST_MEAN)
                .by(kind),
            situation);
    // A driver who would come before the window opens is in no hurry.
    return plan.reachable() && plan.expectedS() >= leg.to.earliestS(leg.leftMs)
        ? Optional.of(
            new Lesson.Overhead(
                (leg.arrivedMs - leg.leftMs) / 1000.0 - plan.expectedS(), plan.forecast().sdS()))
        : Optional.empty();
  }
}
