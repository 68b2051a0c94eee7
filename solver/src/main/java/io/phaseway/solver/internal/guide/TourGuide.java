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
import io.phaseway.solver.internal.tour.RollingForecast;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Plans one tour under way: the leg to its next place, and the forecast for the rest of its day.
 * All that it holds can be worked out again from the trip, and none of it is stored.
 */
final class TourGuide {
  /** How often the way to a stop that could not be reached is looked for again. */
  private static final long RETRY_MS = 60_000;

  private final Planner planner;
  private final Legs legs;
  private final OrderUpdates orders;

  private @Nullable RollingForecast forecast;
  private int revision;
  private @Nullable Waypoint target;
  private long bindingMs;

  private @Nullable Conditions checkedUnder;
  private long checkedMs;
  private long retriedMs;

  /** Every stop as advice has it, for a vehicle that is so many steps later than the forecast. */
  private List<StopAdvice> stops = List.of();

  private int steps;
  private @Nullable TourAdvice latest;
  private @Nullable TourAdvice told;
  private boolean reordered;

  TourGuide(Planner planner, Executor searches) {
    this.planner = planner;
    legs = new Legs(planner);
    orders = new OrderUpdates(planner, searches);
  }

  /** Whether a search has answered, or a later leg has changed, since the tour was last planned. */
  boolean isStale(TourState tour, Situation situation, long nowMs) {
    boolean otherRoads = !situation.conditions().equals(checkedUnder);
    if (otherRoads || Math.abs(nowMs - checkedMs) >= TOURS.legCheckMs()) {
      checkedUnder = situation.conditions();
      checkedMs = nowMs;
      forecast = legs.dropStale(situation, nowMs, otherRoads) ? null : forecast;
      if (otherRoads || Math.abs(nowMs - retriedMs) >= RETRY_MS) {
        retriedMs = nowMs;
        tour.with(StopStatus.UNREACHABLE).stream()
            .filter(call -> !call.stop.place().equals(Stop.NOWHERE))
            .forEach(call -> tour.set(call, StopStatus.AHEAD));
      }
    }
    return forecast == null || revision != tour.revision || orders.hasResult();
  }

  /**
   * The plan for the next place, with the figures of that place's own deadline; null if the network
   * has lost the vehicle's position or that place.
   *
   * @param driven plans a leg for a vehicle on the road, and keeps the plan
   */
  @Nullable Plan plan(
      Trip trip, TourState tour, Situation situation, long atMs, Function<Request, Plan> driven) {
    isStale(tour, situation, Math.max(atMs, checkedMs));
    reordered |= orders.adopt(tour, planner.cache().lastPlan(trip));
    Plan plan = planOnce(trip, tour, situation, atMs, driven);
    // Where searches are run on the caller's thread, the answer is there already.
    if (orders.adopt(tour, plan)) {
      reordered = true;
      plan = planOnce(trip, tour, situation, atMs, driven);
    }
    return plan;
  }

  private @Nullable Plan planOnce(
      Trip trip, TourState tour, Situation situation, long atMs, Function<Request, Plan> driven) {
    QuantileTable standS =
        tour.first(StopStatus.SERVING) == null
            ? null
            : ServiceTimes.remaining(
                tour.stops(StopStatus.SERVING), tour.sinceMs, atMs, situation.graph());
    Plan leg = nextLeg(trip, tour, standS, situation, atMs, driven);
    if (leg == null) {
      latest = new TourAdvice(null, 0, settled(tour, situation.graph().network()));
      return null;
    }
    Departure departure =
        new Departure(
            requireNonNull(tour.standingAt() == null ? trip.position.place : tour.standingAt()),
            atMs,
            trip.kindIn(situation.graph().network()),
            standS,
            standS == null ? leg : null,
            trip.tracker());
    OptionalInt later =
        forecast == null || revision != tour.revision
            ? OptionalInt.empty()
            : forecast.stepsLater(departure, situation);
    RollingForecast rolling =
        forecast != null && later.isPresent()
            ? forecast
            : new RollingForecast(tour.rest(), departure, legs, situation);
    if (later.isEmpty()) {
      long usedMs = bindingMs;
      forecast = rolling;
      bindingMs = rolling.day().bindingDeadlineMs();
      orders.consider(tour, rolling.day(), departure, situation);
      // A new leg was first planned for its own stop's deadline, since the day was not yet known.
      if (usedMs == trip.deadlineMs && bindingMs != usedMs && leg.reachable()) {
        planner.cache().keep(trip, null);
        Plan bound = requireNonNull(nextLeg(trip, tour, standS, situation, atMs, driven));
        if (standS == null && !Arrays.equals(bound.route(), leg.route())) {
          forecast = null;
          return planOnce(trip, tour, situation, atMs, driven);
        }
        leg = bound;
      }
    }
    if (later.isEmpty() || later.getAsInt() != steps) {
      steps = later.orElse(0);
      stops = describe(tour, rolling, situation.graph().network());
    }
    Plan stated = restate(leg, trip, standS != null, rolling, atMs);
    planner.cache().keep(trip, stated);
    latest = advice(tour, stated, atMs);
    promise(tour, atMs);
    revision = tour.revision;
    return stated;
  }

  /** Passes over the stops that cannot be reached, and marks them. */
  private @Nullable Plan nextLeg(
      Trip trip,
      TourState tour,
      @Nullable QuantileTable standS,
      Situation situation,
      long atMs,
      Function<Request, Plan> driven) {
    while (true) {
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
      double budgetS =
          bindingMs == Stop.NO_DEADLINE
              ? Double.NaN
              : (bindingMs - atMs) / 1000.0 - (standS == null ? 0 : standS.meanS());
      Plan leg =
          tour.standingAt() == null
              ? null
              : fromStop(trip, requireNonNull(tour.standingAt()), request, budgetS, situation);
      leg = leg != null ? leg : driven.apply(request.within(budgetS));
      TourState.Call next = tour.first(StopStatus.AHEAD);
      if (leg.reachable() || next == null) {
        return leg;
      }
      tour.set(next, StopStatus.UNREACHABLE);
    }
  }

  /**
   * A parked vehicle may set off in either direction. Null if the best way begins with a banned
   * turn.
   */
  private @Nullable Plan fromStop(
      Trip trip, Waypoint stop, Request request, double budgetS, Situation situation) {
    Plan leg =
        planner.plan(
            Request.between(stop, request.to(), request.atMs(), request.method())
                .by(request.kind())
                .within(budgetS)
                .after(trip.tracker())
                .following(planner.cache().lastPlan(trip)),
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

  /** The leg was chosen for the deadline that binds, but is told for the next place's own. */
  private Plan restate(Plan leg, Trip trip, boolean serving, RollingForecast rolling, long atMs) {
    double budgetS =
        trip.deadlineMs == Stop.NO_DEADLINE ? Double.NaN : (trip.deadlineMs - atMs) / 1000.0;
    DayForecast day = rolling.day();
    if (!leg.reachable() || (!serving && bindingMs == trip.deadlineMs)) {
      return leg;
    }
    if (!serving) {
      return leg.restated(leg.forecast(), 0, budgetS);
    }
    // With nowhere to go after this stop, the time left is that of its service.
    Forecast arrival = day.visits().isEmpty() ? day.end() : day.visits().get(0).arrival();
    double laterS =
        day.visits().isEmpty()
            ? 0
            : rolling.at(0, steps, visit -> visit.arrival().meanS()) - arrival.meanS();
    return leg.restated(arrival, (day.atMs() - atMs) / 1000.0 + laterS, budgetS);
  }

  private List<StopAdvice> describe(TourState tour, RollingForecast rolling, Network network) {
    List<StopAdvice> described =
        revision == tour.revision && stops.size() == tour.calls.size()
            ? new ArrayList<>(stops)
            : settled(tour, network);
    DayForecast day = rolling.day();
    for (int at = 0, k = 0; at < described.size(); at++) {
      TourState.Call call = tour.calls.get(at);
      if (call.status == StopStatus.AHEAD) {
        int place = k++;
        DayForecast.Visit visit = day.visits().get(place);
        StopStatus status = visit.reachable() ? StopStatus.AHEAD : StopStatus.UNREACHABLE;
        StopAdvice stop =
            described.get(at).status().equals(status.label())
                ? described.get(at)
                : StopAdvice.of(call.stop, status, network);
        StopAdvice expected =
            stop.expecting(
                Math.max(0, Math.min(1, rolling.at(place, steps, DayForecast.Visit::chance))),
                visit.reachable()
                    ? StopAdvice.arrival(
                        day.atMs(),
                        share -> rolling.at(place, steps, each -> each.arrival().quantile(share)))
                    : null);
        // A stop behind a wait seldom changes, and as the same object it need not be written anew.
        described.set(at, expected.equals(stop) ? stop : expected);
      }
    }
    return described;
  }

  /** Every stop with what is known of it, and nothing of what is expected. */
  private static List<StopAdvice> settled(TourState tour, Network network) {
    List<StopAdvice> settled = new ArrayList<>();
    for (TourState.Call call : tour.calls) {
      settled.add(StopAdvice.of(call.visit(), network));
    }
    return settled;
  }

  /** The next stop has the very figures of the advice. */
  private TourAdvice advice(TourState tour, Plan stated, long atMs) {
    TourState.Call next = tour.first(StopStatus.AHEAD);
    List<StopAdvice> all = new ArrayList<>(stops);
    if (next != null) {
      int at = tour.calls.indexOf(next);
      all.set(
          at,
          all.get(at)
              .expecting(
                  stated.probability(), StopAdvice.arrival(atMs, stated.forecast()::quantile)));
    }
    return new TourAdvice(next == null ? null : next.stop.id(), lateStops(all), all);
  }

  private static double lateStops(List<StopAdvice> all) {
    double late = 0;
    for (StopAdvice stop : all) {
      late += stop.arrivedAt() == null ? 1 - TourAdvice.chance(stop) : 0;
    }
    return Math.rint(1e4 * late) / 1e4;
  }

  /** The first chances given in the order that the vehicle is to drive are the promises. */
  private void promise(TourState tour, long atMs) {
    if (tour.promising) {
      for (int at = 0; at < tour.calls.size(); at++) {
        TourState.Call call = tour.calls.get(at);
        StopAdvice stop = requireNonNull(latest).stops().get(at);
        if (call.status == StopStatus.AHEAD) {
          call.promised =
              stop.arrival() != null && call.stop.hasDeadline() && call.stop.deadlineMs() > atMs
                  ? TourAdvice.chance(stop)
                  : Double.NaN;
        }
      }
      tour.promising = tour.unordered;
      tour.changed();
    }
  }

  /** Whether the last plan should be published although the vehicle has reported nothing. */
  boolean isNews() {
    return reordered || (latest != null && told != null && latest.isNews(told));
  }

  /** What goes with the advice that is being given. */
  TourAdvice tell(Trip trip, TourState tour, Network network) {
    told =
        trip.underWay() && latest != null
            ? latest
            : new TourAdvice(null, 0, settled(tour, network));
    reordered = false;
    return told;
  }
}
