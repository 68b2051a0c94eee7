package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.Legs;
import io.phaseway.solver.internal.tour.QuantileTable;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.Tour;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Plans one tour under way. The leg to its next place is planned at once. The rest of its day and
 * its order are left to {@link TourWorkers}, and taken up at the next event or review. All that it
 * holds can be worked out again from the trip, and none of it is stored.
 */
final class TourGuide {
  /** A result can call for another leg, and that for another result: the order, the deadline. */
  private static final int MOST_ROUNDS = 4;

  private final Planner planner;
  private final ForecastUpdates forecasts;
  private final OrderUpdates orders;
  private final AdvisedStops stops = new AdvisedStops();

  /** The next leg at the time when a stand will be over. */
  private final Legs laterLeg;

  private int revision;
  private @Nullable Waypoint target;
  private long bindingMs;
  private @Nullable Conditions checkedUnder;
  private long checkedMs;
  private boolean checkDue;
  private @Nullable TourAdvice latest;
  private @Nullable TourAdvice told;

  /** Whether advice is to follow as soon as the forecast has all the stops. */
  private boolean owed;

  TourGuide(Planner planner, TourWorkers workers) {
    this.planner = planner;
    forecasts = new ForecastUpdates(planner, workers);
    orders = new OrderUpdates(planner, workers);
    laterLeg = new Legs(planner);
  }

  /** Whether a worker has answered, or it is time to look at the later legs. */
  boolean isStale(TourState tour, Situation situation, long nowMs) {
    boolean otherRoads = !situation.conditions().equals(checkedUnder);
    if (otherRoads || Math.abs(nowMs - checkedMs) >= TOURS.legCheckMs()) {
      checkedUnder = situation.conditions();
      checkedMs = nowMs;
      checkDue = true;
      laterLeg.dropUnused();
      laterLeg.dropStale(situation, nowMs, otherRoads);
    }
    return checkDue || revision != tour.revision || forecasts.hasResult() || orders.hasResult();
  }

  /**
   * The plan for the next place, with the figures of that place's own deadline; null if the network
   * has lost the vehicle's position or that place.
   *
   * @param driven plans a leg for a vehicle on the road, and keeps the plan
   */
  @Nullable Plan plan(
      Trip trip, TourState tour, Situation situation, long atMs, Function<Request, Plan> driven) {
    Network network = situation.graph().network();
    tour.setOff = tour.setOff || tour.hasBegun() || hasLeftOrigin(trip, network);
    isStale(tour, situation, Math.max(atMs, checkedMs));
    adoptOrder(tour, planner.cache().lastPlan(trip));
    Breaks.postpone(trip, tour, stops.day(), situation.graph(), atMs);
    QuantileTable standS = Breaks.remainingStand(trip, tour, situation.graph(), atMs);
    Plan stated;
    Plan expected;
    int round = 0;
    boolean again;
    do {
      Plan leg = nextLeg(trip, tour, standS, situation, atMs, driven);
      if (leg == null) {
        latest = stops.settled(tour, network);
        checkDue = false;
        revision = tour.revision;
        return null;
      }
      TourState.Call first = tour.first(StopStatus.AHEAD);
      boolean driving = standS == null && (first == null || !first.stop.isBreak());
      Plan wayBack = driving ? wayBack(first, leg, situation) : null;
      Departure departure =
          new Departure(
              requireNonNull(tour.standingAt() == null ? trip.position.place : tour.standingAt()),
              atMs,
              trip.kindIn(network),
              standS,
              wayBack == null && driving ? leg : wayBack,
              trip.tracker(),
              tour.first(StopStatus.SERVING) != null && trip.pausedUntilMs() <= atMs,
              tour.arrivals.pace());
      // The leg was chosen for the deadline that binds, but is told for the next place's own.
      stated =
          !leg.reachable() || (driving && bindingMs == trip.deadlineMs)
              ? leg
              : leg.restated(
                  driving ? leg.forecast() : arrival(tour, departure, situation),
                  0,
                  budgetS(trip.deadlineMs, atMs));
      planner.cache().keep(trip, stated);
      expected = wayBack == null ? stated : wayBack;
      forecasts.consider(trip, tour, departure, expected, situation, checkDue);
      checkDue = false;
      again = ++round < MOST_ROUNDS && takeResults(trip, tour, leg, departure, situation);
    } while (again);
    latest = stops.advice(tour, stated, expected.forecast().meanS(), atMs, network);
    if (latest.expectedLateStops() == null) {
      owed = true;
    } else if (tour.promising && !tour.unordered) {
      promise(tour, latest, atMs);
    }
    revision = tour.revision;
    return stated;
  }

  /**
   * What the way round to a stop that the vehicle has driven past costs the later stops; null for
   * any other leg. The longer it is, the likelier the driver parks further on or leaves it out.
   */
  private static @Nullable Plan wayBack(TourState.@Nullable Call next, Plan leg, Situation now) {
    if (next == null || next.progress != TourState.Call.Progress.DRIVEN_PAST || !leg.reachable()) {
      return null;
    }
    double made = 1 - ServiceTimes.leftOutShare(next.stop, now.graph());
    return leg.drivenWith(made * Math.exp(-leg.expectedS() / VisitTuning.VISITS.goesRoundS()));
  }

  private static boolean hasLeftOrigin(Trip trip, Network network) {
    Waypoint place = trip.position.place;
    return place != null
        && trip.origin != null
        && !place.equals(trip.origin)
        && !(place.metresTo(trip.origin, network) < TOURS.yardM());
  }

  /** Returns whether the next leg must be planned again. */
  private boolean takeResults(
      Trip trip, TourState tour, Plan leg, Departure departure, Situation situation) {
    ForecastUpdates.Result result = forecasts.poll();
    if (result == null) {
      return false;
    }
    stops.take(result);
    int before = tour.revision;
    result.reopened().forEach(id -> change(tour, id, StopStatus.UNREACHABLE, StopStatus.AHEAD));
    if (!leg.reachable()) {
      result.day().visits().stream()
          .filter(visit -> !visit.stop().isBreak())
          .takeWhile(visit -> !visit.reachable())
          .forEach(
              visit -> change(tour, visit.stop().id(), StopStatus.AHEAD, StopStatus.UNREACHABLE));
    }
    if (!leg.reachable() || !result.basis().rest().equals(tour.rest())) {
      return tour.revision != before;
    }
    int made = tour.calls.size() - result.basis().rest().stops().size();
    if (tour.hasBegun()
        && departure.firstLeg() != null
        && !result.basis().standing()
        && tour.arrivals.wants(made, tour.calls.size())) {
      tour.arrivals.keep(result.day(), made, tour.calls.size());
      tour.storeAnew();
    }
    orders.consider(trip, tour, result.day(), departure, situation);
    // Where searches are run on the caller's thread, the answer is there already.
    if (adoptOrder(tour, leg)) {
      return true;
    }
    // A new leg was first planned for its own stop's deadline, since the day was not yet known.
    boolean replan = bindingMs == trip.deadlineMs && bindingMs != result.bindingMs();
    bindingMs = result.bindingMs();
    if (replan) {
      planner.cache().keep(trip, null);
    }
    return replan;
  }

  private static void change(TourState tour, String id, StopStatus from, StopStatus to) {
    TourState.Call call = tour.find(id);
    if (call != null && call.status == from) {
      tour.set(call, to);
    }
  }

  private boolean adoptOrder(TourState tour, @Nullable Plan driven) {
    boolean adopted = orders.adopt(tour, driven);
    owed |= adopted;
    return adopted;
  }

  /**
   * Passes over the stops that cannot be reached, and marks them. A long run of such stops is left
   * to the forecast.
   */
  private @Nullable Plan nextLeg(
      Trip trip,
      TourState tour,
      @Nullable QuantileTable standS,
      Situation situation,
      long atMs,
      Function<Request, Plan> driven) {
    for (int passed = 0; ; passed++) {
      tour.aim(trip);
      Request request = trip.request(situation.graph().network(), atMs);
      if (request == null) {
        return null;
      }
      if (!request.to().equals(target)) {
        target = request.to();
        bindingMs = trip.deadlineMs;
        planner.cache().keep(trip, null);
      }
      double budgetS = budgetS(bindingMs, atMs) - (standS == null ? 0 : standS.meanS());
      Waypoint stop = tour.standingAt();
      Plan leg = stop == null ? null : fromStop(trip, stop, request, budgetS, situation);
      leg = leg != null ? leg : driven.apply(request.within(budgetS));
      TourState.Call next = leg.reachable() ? null : tour.next();
      if (next == null || passed == TOURS.shortTourStops()) {
        return leg;
      }
      tour.set(next, StopStatus.UNREACHABLE);
    }
  }

  static double budgetS(long deadlineMs, long atMs) {
    return deadlineMs == Stop.NO_DEADLINE ? Double.NaN : (deadlineMs - atMs) / 1000.0;
  }

  /**
   * A parked vehicle may set off in either direction. Null if the best way begins with a banned
   * turn.
   */
  private @Nullable Plan fromStop(
      Trip trip, Waypoint stop, Request request, double budgetS, Situation situation) {
    Plan leg =
        planner.plan(
            request.startingAt(stop).within(budgetS).following(planner.cache().lastPlan(trip)),
            situation);
    Network network = situation.graph().network();
    int came = trip.position.edge();
    boolean banned =
        stop.isJunction()
            && came >= 0
            && network.to(came) == stop.node()
            && leg.route().length > 0
            && network.turn(came, leg.route()[0]) < 0;
    return banned ? null : leg;
  }

  /**
   * The arrival at the next place of a vehicle that will first stand or take a break. With nowhere
   * to go, it is the end of that.
   */
  private Forecast arrival(TourState tour, Departure departure, Situation situation) {
    TourState.Call next = tour.next();
    List<Stop> first = new ArrayList<>();
    for (TourState.Call call : tour.calls) {
      if (call.status == StopStatus.AHEAD) {
        first.add(call.stop);
      }
      if (call.equals(next)) {
        break;
      }
    }
    Stop finish = next == null ? tour.rest().finish() : null;
    DayForecast day =
        DayForecast.of(new Tour(first, finish), departure, laterLeg, situation, TOURS.adviceDays());
    return next == null ? day.end() : day.visits().get(first.size() - 1).arrival();
  }

  /** The first chances given in the order that the vehicle is to drive are the promises. */
  private static void promise(TourState tour, TourAdvice advice, long atMs) {
    for (int at = 0; at < tour.calls.size(); at++) {
      TourState.Call call = tour.calls.get(at);
      StopAdvice stop = advice.stops().get(at);
      if (call.status == StopStatus.AHEAD && !call.stop.isBreak() && Double.isNaN(call.promised)) {
        call.promised =
            stop.arrival() != null && call.stop.hasDeadline() && call.stop.deadlineMs() > atMs
                ? TourAdvice.chance(stop)
                : Double.NaN;
      }
    }
    tour.promising = false;
    tour.changed();
  }

  /** Whether the last plan should be published although the vehicle has reported nothing. */
  boolean isNews() {
    return latest != null
        && latest.expectedLateStops() != null
        && (owed || (told != null && latest.isNews(told)));
  }

  /** What goes with the advice that is being given. */
  TourAdvice tell(Trip trip, TourState tour, Network network) {
    told = trip.underWay() && latest != null ? latest : stops.settled(tour, network);
    owed = told.expectedLateStops() == null;
    return told;
  }
}
