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
  /**
   * So short a tour can be searched on enough days to tell apart orders within 1% of each other.
   */
  private static final int FEW_STOPS = 8;

  private static final int DAYS_FOR_FEW = 4096;

  /** The share of a full search that goes into an order that was the best a few minutes ago. */
  private static final double RECONSIDERING = 0.2;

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
    int count = tour.stops().size();
    return best(tour, departure, count <= FEW_STOPS ? DAYS_FOR_FEW : days(count), 1);
  }

  private static int days(int stops) {
    return (stops <= 4 * FEW_STOPS ? 2 : 1) * TOURS.searchDays();
  }

  private Tour best(Tour tour, Departure departure, int days, double effort) {
    Map<Boolean, List<Stop>> reachable =
        Stops.keepingAfter(tour.stops()).stream()
            .collect(Collectors.partitioningBy(stop -> reaches(departure, stop)));
    List<Stop> stops = requireNonNull(reachable.get(true));
    Stop finish = tour.finish() != null && reaches(departure, tour.finish()) ? tour.finish() : null;
    int[] order =
        stops.size() < 2
            ? new int[stops.size()]
            : OrderSearch.best(
                problem(new Tour(stops, finish, tour.lateCostS()), departure, SampledDays.of(days)),
                effort);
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
    Tour best = best(tour, departure, days(tour.stops().size()), RECONSIDERING);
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
    return departure.reaches(stop, planner, situation);
  }

  private OrderProblem problem(Tour tour, Departure departure, SampledDays days) {
    int count = tour.stops().size();
    float[] earliestS = new float[count + 1];
    float[] deadlineS = new float[count + 1];
    int[] addresses = Stops.addresses(tour.stops(), situation.graph().network());
    QuantileTable overheadS = ServiceTimes.overhead(situation.graph());
    float[][] serviceS = new float[count + 1][];
    for (int k = 0; k <= count; k++) {
      Stop stop =
          k < count
              ? tour.stops().get(k)
              : Objects.requireNonNullElse(tour.finish(), Stop.at("", departure.from()));
      earliestS[k] = (float) stop.earliestS(departure.atMs());
      deadlineS[k] = (float) stop.deadlineS(departure.atMs());
      serviceS[k] = ServiceTimes.of(stop, situation.graph()).at(days.service(k));
      // The overhead of a leg is the same wherever it leads, so it counts with the stop before it.
      if (overheadS != null && k < count && addresses[k] == k && serviceS[k][0] > 0) {
        float[] extraS = overheadS.at(days.overhead(k));
        for (int day = 0; day < extraS.length; day++) {
          serviceS[k][day] += extraS[day];
        }
      }
    }
    // The legs to and from a break are never asked for, so any place will do.
    Tour placed =
        tour.with(
            tour.stops().stream()
                .map(stop -> stop.isBreak() ? Stop.at(stop.id(), departure.from()) : stop)
                .toList());
    return new OrderProblem(
        new LegMatrix(placed, departure, planner, situation, days),
        departure.startsS(days),
        earliestS,
        deadlineS,
        serviceS,
        Stops.after(tour.stops()),
        addresses,
        tour.lateCostS());
  }
}
