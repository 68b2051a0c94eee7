package io.phaseway.solver.internal.history;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.LegOverheads;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.tour.ArrivalLog;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopDetails;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import io.phaseway.solver.internal.tour.TourTuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Plays the stands and the arrivals of visits files into a {@link History}. */
public final class VisitHistory {
  private final History history;
  private final Places places;
  private final Planner planner;
  private final Map<String, RecordedStand> lastStands = new HashMap<>();
  private final Map<List<String>, ArrivalLog> arrivals = new HashMap<>();

  /** The trips that were announced for a visits file, which has their real arrivals. */
  private final Set<Trip> recorded = new HashSet<>();

  VisitHistory(History history, Places places, Planner planner) {
    this.history = history;
    this.places = places;
    this.planner = planner;
  }

  boolean hasArrivalsOf(Trip trip) {
    return recorded.contains(trip);
  }

  void forget(Trip trip) {
    recorded.remove(trip);
  }

  /** A stand of a visits file begins. Where the same drive is recorded, that time is no traffic. */
  public void begin(RecordedStand stand) {
    mark(stand, new Event.Paused(stand.arrivedMs()));
  }

  /** It ends, and teaches its stops' times unless the vehicle's own tour does that. */
  public void end(RecordedStand stand) {
    mark(stand, new Event.Resumed(stand.leftMs()));
    RecordedStand last = lastStands.put(stand.vehicle(), stand);
    Trip trip = history.find(stand.vehicle(), stand.trip());
    if (!stand.served().isEmpty() && (trip == null || trip.visits().isEmpty())) {
      List<Lesson> taught = new ArrayList<>();
      ServiceTimes.teach(
          stand.served(),
          stand.arrivedMs(),
          stand.leftMs(),
          Double.NaN,
          Double.NaN,
          history.published(),
          taught::add);
      if (last != null && last.trip().equals(stand.trip()) && !last.served().isEmpty()) {
        Stop stop = stand.served().get(0);
        LegOverheads.DrivenLeg leg =
            new LegOverheads.DrivenLeg(
                onRoad(last.served().get(0)).place(),
                last.leftMs(),
                onRoad(stop),
                stand.arrivedMs());
        LegOverheads.of(leg, null, planner, history.situation(stand.leftMs()))
            .ifPresent(taught::add);
      }
      history.learn(new Trip(stand.vehicle(), stand.trip()), taught);
    }
  }

  /**
   * A tour of a visits file that gives only arrivals begins. It is announced, so that the vehicle's
   * fixes show how long it stood at each stop.
   */
  public void begin(RecordedTour tour) {
    Map<String, Stop> stops = new LinkedHashMap<>();
    tour.rows().stream()
        .skip(1)
        .map(row -> onRoad(row.stop()))
        .filter(stop -> !stop.place().equals(Stop.NOWHERE))
        .forEach(stop -> stops.putIfAbsent(stop.id(), stop));
    Waypoint origin = onRoad(tour.rows().get(0).stop()).place();
    Trip known = history.find(tour.vehicle(), tour.trip());
    if (!stops.isEmpty() && !origin.equals(Stop.NOWHERE) && (known == null || !known.announced())) {
      StopList list = new StopList(List.copyOf(stops.values()), false);
      Event start = new Event.Start(tour.startMs(), origin, null, Demand.NO_DEADLINE, false, list);
      history.play(tour.vehicle(), tour.trip(), start, null);
      recorded.add(requireNonNull(history.find(tour.vehicle(), tour.trip())));
    }
  }

  /** It has reached its last stop. */
  public void end(RecordedTour tour) {
    Trip trip = history.find(tour.vehicle(), tour.trip());
    if (trip != null && trip.underWay()) {
      history.play(tour.vehicle(), tour.trip(), new Event.End(tour.endMs()), null);
    }
  }

  /**
   * A tour of a visits file leaves its origin or reaches a stop, with so many made. Its arrivals
   * are learned from the file, unless its telemetry has the tour as it was planned.
   */
  public void reach(RecordedTour tour, int made) {
    List<String> name = List.of(tour.vehicle(), tour.trip());
    int[] rows = tour.made();
    Trip trip = history.find(tour.vehicle(), tour.trip());
    if (made == 0) {
      arrivals.put(name, new ArrivalLog());
    }
    ArrivalLog log = arrivals.get(name);
    if (log == null || (!tour.hasArrivalsOnly() && trip != null && !trip.visits().isEmpty())) {
      arrivals.remove(name);
      return;
    }
    List<ArrivalLog.Reached> reached =
        Arrays.stream(rows, 1, made + 1)
            .mapToObj(tour.rows()::get)
            .map(row -> new ArrivalLog.Reached(row.stop(), row.atMs()))
            .toList();
    log.learn(reached, history.modelAt(tour.rows().get(rows[made]).atMs()), history::learn);
    if (made == rows.length - 1) {
      arrivals.remove(name);
    } else if (log.wants(made, rows.length - 1)) {
      log.keep(forecast(tour, rows[made]), made, rows.length - 1);
    }
  }

  /**
   * The rest of such a tour as the vehicle is at one of its rows, with one visit for each later
   * row.
   */
  public DayForecast forecast(RecordedTour tour, int row) {
    RecordedTour.Row here = tour.rows().get(row);
    long atMs = here.atMs();
    PhGraph graph = history.modelAt(atMs);
    Stop from = onRoad(here.stop());
    ArrivalLog log = arrivals.get(List.of(tour.vehicle(), tour.trip()));
    Departure departure =
        new Departure(
            from.place(),
            atMs,
            null,
            here.hasArrival() ? ServiceTimes.remaining(List.of(from), atMs, atMs, graph) : null,
            null,
            history.tracker(tour.vehicle(), tour.trip()),
            from.earliestMs() <= atMs,
            log == null ? 0 : log.pace());
    List<Stop> ahead =
        tour.rows().stream().skip(row + 1L).map(each -> onRoad(each.stop())).toList();
    return new TourPlanner(planner, Situation.of(graph, atMs))
        .forecast(new Tour(ahead, null), departure, TourTuning.TOURS.adviceDays());
  }

  /** A stop of a visits file, with the place of its door. One that is off the map has none. */
  private Stop onRoad(Stop stop) {
    StopDetails door = stop.details();
    try {
      return Double.isNaN(door.lat())
          ? stop
          : stop.placed(places.locate(door.lat(), door.lon(), Double.NaN));
    } catch (BadInputException offTheMap) {
      return stop;
    }
  }

  private void mark(RecordedStand stand, Event pause) {
    Situation situation = history.situation(pause.atMs());
    Trip named = history.find(stand.vehicle(), stand.trip());
    Trip trip = named != null ? named : history.tripsOf(stand.vehicle()).tracked();
    if (trip != null && trip.visits().isEmpty()) {
      history.take(trip, pause, null, situation);
    }
  }
}
