package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.util.Objects.requireNonNull;

import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The questions about a whole tour. Every leg of an answer comes from the {@link Planner}. */
public final class TourPlanner {
  /** Short tours are searched on more days, up to so many legs in all. */
  private static final int SEARCHED_LEGS = 1 << 12;

  private static final int FEW_STOPS = 8;

  private final Planner planner;
  private final Situation situation;
  private final Legs legs;

  /** It keeps the legs that it has planned, and is not for several threads. */
  public TourPlanner(Planner planner, Situation situation) {
    this.planner = planner;
    this.situation = situation;
    legs = new Legs(planner);
  }

  public DayForecast forecast(Tour tour, Departure departure) {
    return DayForecast.of(tour, departure, legs, situation, TOURS.queryDays());
  }

  /** The tour in the order of least cost. Stops that cannot be reached come last. */
  public Tour best(Tour tour, Departure departure) {
    Map<Boolean, List<Stop>> reachable =
        Stops.keepingAfter(tour.stops()).stream()
            .collect(Collectors.partitioningBy(stop -> reaches(departure, stop)));
    List<Stop> stops = requireNonNull(reachable.get(true));
    Stop finish = tour.finish() != null && reaches(departure, tour.finish()) ? tour.finish() : null;
    int[] order =
        stops.size() < 2
            ? new int[stops.size()]
            : OrderSearch.best(problem(new Tour(stops, finish, tour.lateCostS()), departure));
    return tour.with(
        Stream.concat(
                Arrays.stream(order).mapToObj(stops::get),
                requireNonNull(reachable.get(false)).stream())
            .toList());
  }

  /**
   * The best order if it is clearly better than the tour's own, and else that. The two are compared
   * on other sampled days than the search saw, since it favours orders that were lucky on those.
   */
  public Tour clearlyBetter(Tour tour, Departure departure) {
    Tour best = best(tour, departure);
    if (best.equals(tour)) {
      return tour;
    }
    double presentS = forecast(tour, departure).costS(tour.lateCostS());
    double gainS = presentS - forecast(best, departure).costS(tour.lateCostS());
    return gainS >= Math.max(TOURS.clearGainS(), TOURS.clearGainShare() * presentS) ? best : tour;
  }

  /**
   * The last moment to set off at which every place that can be reached has the given chance of
   * being on time, in the tour's order. Empty if there is none, or no deadline.
   */
  public OptionalLong latestDeparture(Tour tour, Departure departure, double probability) {
    LongFunction<Departure> leaving =
        atMs -> Departure.of(departure.from(), atMs).by(departure.kind());
    long firstDeadlineMs =
        tour.places().stream()
            .filter(stop -> stop.hasDeadline() && reaches(leaving.apply(stop.deadlineMs()), stop))
            .mapToLong(Stop::deadlineMs)
            .min()
            .orElse(Stop.NO_DEADLINE);
    if (firstDeadlineMs == Stop.NO_DEADLINE) {
      return OptionalLong.empty();
    }
    DayForecast late = forecast(tour, leaving.apply(firstDeadlineMs));
    return LatestDeparture.find(
        firstDeadlineMs,
        late.drivingS() / late.visits().size(),
        atMs -> {
          // Legs are planned anew, or one that was cut off at a later start would stay so.
          DayForecast day = new TourPlanner(planner, situation).forecast(tour, leaving.apply(atMs));
          boolean waited = false;
          for (DayForecast.Visit visit : day.visits()) {
            if (visit.reachable() && visit.chance() < probability) {
              return waited ? LatestDeparture.Verdict.HOPELESS : LatestDeparture.Verdict.TOO_LATE;
            }
            waited |=
                visit.reachable() && visit.arrival().probability(visit.stop().earliestS(atMs)) == 1;
          }
          return LatestDeparture.Verdict.IN_TIME;
        });
  }

  private boolean reaches(Departure departure, Stop stop) {
    return planner
        .plan(departure.leg(departure.from(), stop.place(), departure.atMs()), situation)
        .reachable();
  }

  private OrderProblem problem(Tour tour, Departure departure) {
    int count = tour.stops().size();
    SampledDays days =
        SampledDays.of(
            count <= FEW_STOPS
                ? SEARCHED_LEGS
                : Math.max(TOURS.searchDays(), Integer.highestOneBit(2 * SEARCHED_LEGS / count)));
    float[] earliestS = new float[count + 1];
    float[] deadlineS = new float[count + 1];
    float[][] serviceS = new float[count + 1][];
    for (int k = 0; k <= count; k++) {
      Stop stop =
          k < count
              ? tour.stops().get(k)
              : Objects.requireNonNullElse(tour.finish(), Stop.at("", departure.from()));
      earliestS[k] = (float) stop.earliestS(departure.atMs());
      deadlineS[k] = (float) stop.deadlineS(departure.atMs());
      serviceS[k] = ServiceTimes.of(stop, situation.graph()).at(days.service(k));
    }
    return new OrderProblem(
        new LegMatrix(tour, departure, planner, situation, days),
        departure.startsS(days),
        earliestS,
        deadlineS,
        serviceS,
        Stops.after(tour.stops()),
        tour.lateCostS());
  }
}
