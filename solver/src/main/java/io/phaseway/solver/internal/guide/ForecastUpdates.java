package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.Legs;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.Tour;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the rest of one tour's day is forecast again, and has that done elsewhere. Most
 * events only make the vehicle a little earlier or later, which the last forecast can answer for.
 */
final class ForecastUpdates {
  private final Planner planner;
  private final TourWorkers workers;
  private final CoalescedJob<Result> job = new CoalescedJob<>();
  private @Nullable Basis asked;
  private int revision;

  /** Of the arrival at the second place, to which a change in the first one's is compared. */
  private double secondVariance;

  // Only the job's runs touch these.
  private final Legs legs;
  private @Nullable Conditions checkedUnder;
  private @Nullable Basis served;
  private @Nullable Result last;

  /**
   * What a forecast starts from.
   *
   * @param nextS the mean arrival at the next place, in seconds of the epoch
   * @param variance of that arrival
   */
  record Basis(Tour rest, boolean standing, double nextS, double variance) {}

  /**
   * A forecast.
   *
   * @param reopened the ids of stops that could not be reached, and now can
   */
  record Result(Basis basis, DayForecast day, long bindingMs, List<String> reopened) {}

  ForecastUpdates(Planner planner, TourWorkers workers) {
    this.planner = planner;
    this.workers = workers;
    legs = new Legs(planner);
  }

  boolean hasResult() {
    return job.hasResult();
  }

  @Nullable Result poll() {
    Result result = job.poll();
    if (result != null) {
      List<DayForecast.Visit> visits = result.day.visits();
      secondVariance =
          visits.size() < 2 ? Double.POSITIVE_INFINITY : Math.pow(visits.get(1).arrival().sdS(), 2);
    }
    return result;
  }

  /**
   * Asks for a forecast if the stops or the arrival at the next place are no longer those of the
   * last one.
   *
   * @param next the plan for that place
   * @param checkLegs whether to ask for one anyway, should a later leg have gone stale
   */
  void consider(
      Trip trip,
      TourState tour,
      Departure departure,
      Plan next,
      Situation situation,
      boolean checkLegs) {
    Tour rest = asked == null || revision != tour.revision ? tour.rest() : asked.rest;
    revision = tour.revision;
    boolean standing = departure.standS() != null;
    Basis now =
        next.reachable()
            ? new Basis(
                rest,
                standing,
                departure.atMs() / 1000.0 + next.forecast().meanS(),
                Math.pow(next.forecast().sdS(), 2))
            : new Basis(rest, standing, departure.atMs() / 1000.0, 0);
    boolean same =
        asked != null
            && asked.rest.equals(rest)
            && asked.standing == standing
            && Math.abs(now.nextS - asked.nextS) <= TOURS.forecastDriftS()
            && Math.abs(now.variance - asked.variance)
                <= 1 + TOURS.varianceChange() * Math.max(asked.variance, secondVariance);
    if (same && !checkLegs) {
      return;
    }
    Basis wanted = same && asked != null ? asked : now;
    asked = wanted;
    List<Stop> cutOff = tour.stops(StopStatus.UNREACHABLE);
    Departure own = departure.detached();
    job.submit(
        () -> forecast(wanted, now, cutOff, own, situation),
        rest.stops().size() + cutOff.size() <= TOURS.shortTourStops()
            ? Runnable::run
            : workers.forecasts(),
        () -> workers.onResult().accept(trip));
  }

  private Result forecast(
      Basis wanted, Basis now, List<Stop> cutOff, Departure departure, Situation situation) {
    boolean otherRoads = !situation.conditions().equals(checkedUnder);
    checkedUnder = situation.conditions();
    boolean stale = legs.dropStale(situation, departure.atMs(), otherRoads);
    List<String> reopened =
        cutOff.stream()
            .filter(stop -> !stop.place().equals(Stop.NOWHERE))
            .filter(stop -> departure.reaches(stop, planner, situation))
            .map(Stop::id)
            .toList();
    if (last == null || stale || !wanted.equals(served)) {
      DayForecast day = DayForecast.of(now.rest, departure, legs, situation, TOURS.adviceDays());
      legs.dropUnused();
      served = wanted;
      last = new Result(now, day, day.bindingDeadlineMs(), List.of());
    }
    return new Result(last.basis, last.day, last.bindingMs, reopened);
  }
}
