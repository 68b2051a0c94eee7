package io.phaseway.solver.internal.dispatch;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.StopAdvice;
import io.phaseway.solver.internal.guide.StopStatus;
import io.phaseway.solver.internal.guide.StopVisit;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.Cargoes;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.QuantileTable;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopNeeds;
import io.phaseway.solver.internal.tour.Stops;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import io.phaseway.solver.internal.tour.TourProblem;
import io.phaseway.solver.internal.tour.TourVehicle;
import io.phaseway.solver.internal.vrp.Insertion;
import io.phaseway.solver.internal.vrp.VrpLegs;
import io.phaseway.solver.internal.vrp.VrpProblem;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the tours under way for a new stop, or for the stops of a shipment. Every position of every
 * tour is estimated from the advice and one search from each new stop. The likeliest are then
 * judged on sampled days, from which all figures of the answer come.
 */
public final class AssignPlanner {
  public static final int MOST_STOPS = 4;

  /** Each costs about one and a half forecasts of a whole tour. */
  private static final int MOST_CANDIDATES = 7;

  private static final int MOST_REFUSALS = 50;

  /** Positions judged in each of those tours, and in all if that allows more. */
  private static final int JUDGED_PER_TOUR = 3;

  private static final int JUDGED = 30;
  private static final double NOTICEABLE_CHANCE = 0.01;

  private final Planner planner;
  private final Situation situation;
  private final Places places;
  private final List<TourUnderWay> fleet;
  private final long nowMs;
  private final Network network;
  private final List<AssignAnswer.Refusal> refused = new ArrayList<>();

  /** A tour's stops ahead and then the new ones, with the orders that the estimate likes best. */
  private record Option(TourUnderWay running, List<Stop> stops, List<Insertion> orders) {}

  public AssignPlanner(
      Planner planner, Situation situation, Places places, List<TourUnderWay> fleet, long nowMs) {
    this.planner = planner;
    this.situation = situation;
    this.places = places;
    this.fleet = fleet;
    this.nowMs = nowMs;
    network = situation.graph().network();
  }

  /** For stops that no tour has yet, and that must go on one vehicle. */
  public AssignAnswer add(List<Stop> stops) {
    if (stops.isEmpty() || stops.size() > MOST_STOPS || stops.stream().anyMatch(Stop::isBreak)) {
      throw new BadInputException("give 1 to " + MOST_STOPS + " stops, none of them a break");
    }
    return rank(Stops.keepingAfter(Shipments.completed(stops)), fleet, null);
  }

  /**
   * For an open stop of one tour, with the rest of its shipment.
   *
   * @param vehicle null if only one tour has that stop; likewise the trip
   */
  public AssignAnswer takeOver(String id, @Nullable String vehicle, @Nullable String trip) {
    List<TourUnderWay> owners =
        fleet.stream()
            .filter(each -> vehicle == null || vehicle.equals(each.vehicle()))
            .filter(each -> (trip == null || trip.equals(each.trip())) && isOpen(each.find(id)))
            .toList();
    if (owners.size() != 1) {
      throw Stops.bad(
          id,
          owners.isEmpty()
              ? "is not open in any such tour under way"
              : "is open in several tours; name its vehicle and trip");
    }
    TourUnderWay owner = owners.get(0);
    String shipment = requireNonNull(owner.find(id)).stop().needs().shipment();
    List<StopVisit> group =
        owner.visits().stream()
            .filter(
                visit ->
                    visit.stop().id().equals(id)
                        || (!shipment.isEmpty()
                            && shipment.equals(visit.stop().needs().shipment())))
            .toList();
    List<Stop> moved = group.stream().map(StopVisit::stop).toList();
    List<Stop> staying = owner.rest().stops().stream().filter(s -> !moved.contains(s)).toList();
    boolean onBoard =
        !group.stream().allMatch(AssignPlanner::isOpen)
            || (owner.setOff() && isLoadedAtStart(moved));
    if (onBoard || moved.size() > MOST_STOPS || isTied(moved, staying) || isTied(staying, moved)) {
      refuse(
          owner,
          onBoard ? "goods" : "after",
          onBoard ? "the goods are on board this vehicle" : "other stops of this tour go with it");
      return new AssignAnswer(Instant.ofEpochMilli(nowMs).toString(), List.of(), refused);
    }
    return rank(
        moved,
        fleet.stream().filter(each -> !each.vehicle().equals(owner.vehicle())).toList(),
        TripEvent.changing(owner, staying, moved, nowMs, network));
  }

  private static boolean isOpen(@Nullable StopVisit visit) {
    return visit != null
        && !visit.stop().isBreak()
        && List.of(StopStatus.AHEAD, StopStatus.PASSED, StopStatus.UNREACHABLE)
            .contains(visit.status());
  }

  private static boolean isLoadedAtStart(List<Stop> stops) {
    return StopNeeds.isSome(Cargoes.atStart(stops));
  }

  private static boolean isTied(List<Stop> earlier, List<Stop> later) {
    return later.stream()
        .anyMatch(stop -> earlier.stream().anyMatch(other -> stop.after().contains(other.id())));
  }

  private AssignAnswer rank(
      List<Stop> added, List<TourUnderWay> tours, @Nullable TripEvent release) {
    List<Option> options = new ArrayList<>();
    tours.stream()
        .filter(running -> mayTake(running, added))
        .collect(Collectors.groupingBy(TourUnderWay::kind, LinkedHashMap::new, Collectors.toList()))
        .forEach((kind, ofKind) -> estimate(added, kind, ofKind, options));
    options.sort(Comparator.comparingDouble(option -> option.orders.get(0).addedS()));
    int judged = Math.max(JUDGED_PER_TOUR, JUDGED / Math.max(1, options.size()));
    List<AssignAnswer.Candidate> candidates = new ArrayList<>();
    for (int k = 0; k < options.size() && candidates.size() < MOST_CANDIDATES; k++) {
      AssignAnswer.Candidate candidate = judge(options.get(k), added.size(), judged, release);
      if (candidate == null) {
        refuse(options.get(k).running, "unreachable", "no road leads there, or on from there");
      } else {
        candidates.add(candidate);
      }
    }
    candidates.sort(Comparator.comparingDouble(AssignAnswer.Candidate::addedCostS));
    return new AssignAnswer(Instant.ofEpochMilli(nowMs).toString(), candidates, refused);
  }

  private boolean mayTake(TourUnderWay running, List<Stop> added) {
    if (!added.stream().allMatch(running.empty().shift()::hasSkillsFor)) {
      return refuse(running, "skills", "the vehicle lacks a skill that the stop needs");
    } else if (running.setOff() && isLoadedAtStart(added)) {
      return refuse(
          running,
          "goods",
          "a delivery is loaded at the start, which it has left; send a shipment with its pickup");
    } else if (added.stream().anyMatch(stop -> running.find(stop.id()) != null)) {
      return refuse(running, "same_id", "the tour has a stop with that id");
    } else if (running.rest().stops().size() + added.size() > Stops.MOST) {
      return refuse(running, "too_many_stops", "a tour may have " + Stops.MOST + " stops at most");
    }
    return true;
  }

  private boolean refuse(TourUnderWay running, String reason, String detail) {
    if (refused.size() < MOST_REFUSALS) {
      refused.add(new AssignAnswer.Refusal(running.vehicle(), running.trip(), reason, detail));
    }
    return false;
  }

  private void estimate(
      List<Stop> given, VehicleKind kind, List<TourUnderWay> tours, List<Option> options) {
    List<Stop> added = given.stream().map(stop -> stop.on(places.of(kind), nowMs)).toList();
    Map<Waypoint, Integer> columns = new LinkedHashMap<>();
    List<int[]> points = new ArrayList<>();
    for (TourUnderWay running : tours) {
      Stop finish = running.empty().finish();
      Stream<Waypoint> ends =
          Stream.of(running.from(), finish == null ? running.from() : finish.place());
      points.add(
          Stream.concat(
                  Stream.concat(running.rest().stops().stream(), added.stream())
                      .map(stop -> stop.isBreak() ? running.from() : stop.place()),
                  ends)
              .mapToInt(place -> columns.computeIfAbsent(place, unused -> columns.size()))
              .toArray());
    }
    double[][] meansS = new double[added.size()][columns.size()];
    Arrays.stream(meansS).forEach(row -> Arrays.fill(row, VrpLegs.NO_WAY_S));
    Departure any = Departure.of(added.get(0).place(), nowMs).by(kind);
    planner.table(
        added.stream().map(Stop::place).toList(),
        List.copyOf(columns.keySet()),
        (from, to) -> any.leg(from, to, nowMs),
        situation,
        (from, to, path, forecast) -> meansS[from][to] = forecast.meanS());
    for (int t = 0; t < tours.size(); t++) {
      int[] own = points.get(t);
      double[][] rowsS =
          Arrays.stream(meansS)
              .map(row -> Arrays.stream(own).mapToDouble(column -> row[column]).toArray())
              .toArray(double[][]::new);
      estimate(tours.get(t), added, rowsS, options);
    }
  }

  private void estimate(
      TourUnderWay running, List<Stop> added, double[][] fromNewS, List<Option> options) {
    Tour rest = running.rest();
    List<Stop> stops = Stream.concat(rest.stops().stream(), added.stream()).toList();
    AdvisedLegs legs = new AdvisedLegs(running, fromNewS, situation.graph(), nowMs);
    Departure departure =
        Departure.of(running.from(), nowMs)
            .standing(QuantileTable.fixed(legs.standS(running, nowMs)));
    VrpProblem problem =
        new TourProblem(stops, List.of(TourVehicle.of(rest, departure)), situation.graph())
            .vrp(v -> legs, null);
    List<Insertion> orders = Insertion.cheapest(problem, rest.stops().size(), JUDGED);
    if (orders.isEmpty()) {
      refuse(running, "capacity", "the vehicle has no room for that load");
    } else {
      options.add(new Option(running, stops, orders));
    }
  }

  /** Null if no order reaches all that the tour reaches now, and the new stops. */
  private AssignAnswer.@Nullable Candidate judge(
      Option option, int addedCount, int judged, @Nullable TripEvent release) {
    TourPlanner tours = new TourPlanner(planner, situation);
    TourUnderWay running = option.running;
    Tour rest = running.rest();
    Departure departure = running.departure(tours, nowMs);
    DayForecast before = tours.forecast(rest, departure, TOURS.adviceDays());
    Tour best = null;
    DayForecast after = before;
    for (Insertion each : option.orders.subList(0, Math.min(judged, option.orders.size()))) {
      Tour tour = rest.with(Arrays.stream(each.order()).mapToObj(option.stops::get).toList());
      DayForecast day = tours.forecast(tour, departure, TOURS.adviceDays());
      if (reached(day) >= reached(before) + addedCount
          && (best == null || day.costS(tour) < after.costS(best))) {
        best = tour;
        after = day;
      }
    }
    if (best == null) {
      return null;
    }
    List<Stop> added = option.stops.subList(option.stops.size() - addedCount, option.stops.size());
    return candidate(running, before, best, after, added, release);
  }

  private static long reached(DayForecast day) {
    return day.visits().stream().filter(DayForecast.Visit::reachable).count();
  }

  /** Of several new stops, the arrival is the last one's, and the chance is the lowest. */
  private AssignAnswer.Candidate candidate(
      TourUnderWay running,
      DayForecast before,
      Tour tour,
      DayForecast after,
      List<Stop> added,
      @Nullable TripEvent release) {
    List<DayForecast.Visit> own =
        after.visits().stream().filter(visit -> added.contains(visit.stop())).toList();
    List<DayForecast.Visit> others =
        after.visits().stream().filter(visit -> !added.contains(visit.stop())).toList();
    List<AssignAnswer.Affected> affected = new ArrayList<>();
    double lateStops = 0;
    for (int k = 0; k < tour.stops().size() - added.size(); k++) {
      double was = before.visits().get(k).chance();
      double is = others.get(k).chance();
      lateStops += Double.isNaN(was) ? 0 : was - is;
      if (was - is >= NOTICEABLE_CHANCE) {
        affected.add(
            new AssignAnswer.Affected(others.get(k).stop().id(), rounded(was), rounded(is)));
      }
    }
    int position = tour.stops().indexOf(own.get(0).stop());
    return new AssignAnswer.Candidate(
        running.vehicle(),
        running.trip(),
        position == 0 ? running.lastMade() : tour.stops().get(position - 1).id(),
        Advice.chance(
            own.stream()
                .mapToDouble(DayForecast.Visit::chance)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN)),
        StopAdvice.arrival(after.atMs(), own.get(own.size() - 1).arrival()::quantile),
        Advice.seconds(after.drivingS() - before.drivingS()),
        // Sampling alone may make a later stop seem a little safer.
        rounded(Math.max(0, lateStops)),
        Advice.seconds(after.costS(tour) - before.costS(running.rest())),
        tour.endDeadlineMs() == Stop.NO_DEADLINE
            ? null
            : rounded(after.end().probability((tour.endDeadlineMs() - after.atMs()) / 1000.0)),
        affected,
        TripEvent.changing(running, tour.stops(), added, nowMs, network),
        release);
  }

  private static double rounded(double chance) {
    return requireNonNull(Advice.chance(chance));
  }
}
