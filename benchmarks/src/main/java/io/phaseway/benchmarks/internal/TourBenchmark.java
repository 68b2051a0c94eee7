package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.advisor.internal.trips.AdviceWriter;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.simulators.internal.race.JspritOrder;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Step;
import io.phaseway.solver.internal.guide.StopStatus;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Tours on a real map: the order against jsprit's default run, and an event against one of a single
 * trip.
 */
final class TourBenchmark implements Benchmark {
  private static final long START_MS = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final double REACH_S = 900;
  private static final double SERVICE_S = 180;
  private static final long WINDOW_MS = 2 * 3_600_000;
  private static final int JSPRIT_ITERATIONS = 2000;
  private static final int ROUNDS = 7;

  @Override
  public String name() {
    return "tour";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph =
        new OfflineModel(bench.city(), LearningSettings.defaults(ZoneOffset.UTC)).current();
    Situation situation = Situation.of(graph, START_MS);
    // The first is only to warm both up.
    order(bench.silent(), situation, 20);
    Tour tour = order(bench, situation, 25);
    order(bench, situation, 100);
    events(bench, graph, tour);
  }

  private static Tour order(Bench bench, Situation situation, int count) {
    Tour tour = tour(situation, count);
    Departure departure = Departure.of(requireNonNull(tour.finish()).place(), START_MS);
    List<Tour> orders = new ArrayList<>();
    double oursMs =
        Bench.onceMs(
            () -> orders.add(new TourPlanner(new Planner(), situation).best(tour, departure)));
    Planner planner = new Planner();
    List<Stop> places = tour.places();
    double[][] meansS = new double[count + 1][count + 1];
    for (int to = 0; to <= count; to++) {
      for (int from = 0; from <= count; from++) {
        meansS[from][to] =
            leg(planner, situation, places.get(from).place(), places.get(to).place()).expectedS();
      }
    }
    double theirsMs =
        Bench.onceMs(
            () ->
                orders.add(
                    tour.with(
                        new JspritOrder(tour.stops(), meansS, START_MS, JSPRIT_ITERATIONS)
                            .solve(1))));
    String size = count + " stops: ";
    bench.report(size + "best order, all legs planned", oursMs, "ms");
    bench.report(size + "jsprit's default run, given the legs", theirsMs, "ms");
    bench.report(size + "ordering over jsprit", oursMs / theirsMs, "x");
    for (int k = 0; k < 2; k++) {
      DayForecast day = new TourPlanner(planner, situation).forecast(orders.get(k), departure);
      bench.report(
          size + (k == 0 ? "the best order's" : "jsprit's") + " driving", day.drivingS(), "s");
      bench.report(
          size + (k == 0 ? "the best order's" : "jsprit's") + " expected late stops",
          day.lateStops(),
          "");
    }
    return orders.get(0);
  }

  /** Junctions around a depot, with two-hour windows that a sweep around it can keep. */
  private static Tour tour(Situation situation, int count) {
    Network network = situation.graph().network();
    Planner planner = new Planner();
    List<int[]> routes = Models.routes(situation.graph(), 1, 4 * count, 60, REACH_S);
    int centre = network.to(routes.get(0)[routes.get(0).length - 1]);
    Waypoint depot = Waypoint.junction(centre);
    List<Waypoint> places =
        routes.stream()
            .map(route -> network.from(route[0]))
            .distinct()
            .map(Waypoint::junction)
            .filter(place -> leg(planner, situation, depot, place).reachable())
            .limit(count)
            .sorted(
                Comparator.comparingDouble(
                    place ->
                        Math.atan2(
                            network.y(place.node()) - network.y(centre),
                            network.x(place.node()) - network.x(centre))))
            .toList();
    if (places.size() < count) {
      throw new BadInputException("the network is too small for a tour of " + count + " stops");
    }
    Random random = new Random(count);
    List<Stop> stops = new ArrayList<>();
    long clockMs = START_MS;
    for (int k = 0; k < count; k++) {
      clockMs +=
          (long)
              (1000
                  * (leg(planner, situation, k == 0 ? depot : places.get(k - 1), places.get(k))
                          .expectedS()
                      + SERVICE_S));
      long opensMs = clockMs - random.nextLong(WINDOW_MS);
      stops.add(
          Stop.at("stop-" + k, places.get(k))
              .within(opensMs, opensMs + WINDOW_MS)
              .taking(SERVICE_S, Double.NaN));
    }
    Collections.shuffle(stops, random);
    return new Tour(stops, Tour.finishAt(depot, Stop.NO_DEADLINE));
  }

  private static Plan leg(Planner planner, Situation situation, Waypoint from, Waypoint to) {
    return planner.plan(
        Request.between(from, to, START_MS, Request.Method.LEAST_MEAN).drivingOn(true), situation);
  }

  /** The same day is driven as one tour and as a trip for each leg, turn about. */
  private static void events(Bench bench, PhGraph graph, Tour tour) {
    double[][] microseconds = new double[2][ROUNDS];
    AdviceWriter writer = new AdviceWriter(graph.network());
    for (int round = -ROUNDS; round < ROUNDS; round++) {
      for (int k = 0; k < 2; k++) {
        microseconds[k][Math.max(0, round)] = new Day(graph, writer).drive(tour, k == 0);
      }
    }
    double tourUs = Bench.quantile(microseconds[0], 0.5);
    double tripUs = Bench.quantile(microseconds[1], 0.5);
    bench.report("mean event of a 25-stop tour", tourUs, "µs");
    bench.report("mean event of its legs as single trips", tripUs, "µs");
    bench.report("tour over trip", tourUs / tripUs, "x");
  }

  /** An event is timed from the guide to the bytes of its advice and of the stored trip. */
  private static final class Day {
    private final Guide guide = new Guide();
    private final RandomGenerator random = new SplittableRandom(1);
    private final PhGraph graph;
    private final AdviceWriter writer;
    private Trip trip = new Trip("van", "tour");
    private @Nullable Object stored;
    private long nowMs = START_MS;
    private double totalMs;
    private int events;

    Day(PhGraph graph, AdviceWriter writer) {
      this.graph = graph;
      this.writer = writer;
    }

    /** The mean microseconds of an event, the announcements included. */
    double drive(Tour tour, boolean asTour) {
      Waypoint at = requireNonNull(tour.finish()).place();
      Plan plan =
          asTour
              ? tell(
                  new Event.Start(
                      nowMs, at, at, Stop.NO_DEADLINE, true, new StopList(tour.stops(), false)))
              : null;
      for (Stop stop : tour.places()) {
        if (!asTour) {
          trip = new Trip("van", stop.id());
          plan = tell(new Event.Start(nowMs, at, stop.place(), stop.deadlineMs(), true));
        }
        for (int node = at.node(); node != stop.place().node(); ) {
          int edge = requireNonNull(plan).route()[0];
          long enteredMs = nowMs;
          nowMs += (long) (1000 * graph.level(edge, nowMs) * graph.shape(edge).sample(0, random));
          tell(new Event.Progress(edge, enteredMs, enteredMs));
          plan = tell(new Event.Traversal(edge, enteredMs, nowMs));
          node = graph.network().to(edge);
        }
        at = stop.place();
        nowMs = Math.max(nowMs, stop.earliestMs()) + (long) (1000 * stop.serviceS());
        plan =
            asTour && trip.underWay()
                ? tell(new Event.StopReport(stop.id(), StopStatus.SERVED, nowMs))
                : plan;
      }
      return 1000 * totalMs / events;
    }

    private @Nullable Plan tell(Event event) {
      long before = System.nanoTime();
      Step step = guide.on(trip, event, Situation.of(graph, event.atMs()));
      step.advice().forEach(advice -> writer.write(advice, step, trip, false));
      Object outline = trip.outline();
      ByteWriter progress = new ByteWriter(Trip.FORMAT, 512).compact(event.atMs());
      trip.write(
          outline.equals(stored) ? null : new ByteWriter(Trip.FORMAT), progress, graph.network());
      stored = outline;
      totalMs += (System.nanoTime() - before) / 1e6;
      events++;
      return step.plan();
    }
  }
}
