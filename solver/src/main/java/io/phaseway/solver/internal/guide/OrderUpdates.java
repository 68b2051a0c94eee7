package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one tour's order is searched again, has that done elsewhere, and adopts the result.
 */
final class OrderUpdates {
  /** A day that will end so much later than at the last search is news too. */
  private static final long LATER_END_MS = 120_000;

  private final Planner planner;
  private final TourWorkers workers;
  private final CoalescedJob<Found> search = new CoalescedJob<>();
  private Set<Stop> searched = Set.of();
  private double lateStops;
  private long endMs;

  /** A tour's {@code first} order need not be clearly better than the one given. */
  private record Found(List<Stop> order, boolean first) {}

  OrderUpdates(Planner planner, TourWorkers workers) {
    this.planner = planner;
    this.workers = workers;
  }

  boolean hasResult() {
    return search.hasResult();
  }

  /**
   * Starts a search if the stops ahead are others than at the last one, or the day has got worse.
   */
  void consider(
      Trip trip, TourState tour, DayForecast day, Departure departure, Situation situation) {
    if (!tour.best) {
      return;
    }
    Tour rest = tour.rest();
    long dayEndMs = day.atMs() + (long) (1000 * day.end().meanS());
    boolean news =
        day.lateStops() - lateStops >= TOURS.newsLateStops() || dayEndMs - endMs >= LATER_END_MS;
    lateStops = Math.min(lateStops, day.lateStops());
    endMs = Math.min(endMs, dayEndMs);
    boolean first = tour.unordered;
    Set<Stop> ahead = Set.copyOf(rest.stops());
    if (ahead.size() < 2) {
      tour.unordered = false;
    } else if ((!searched.equals(ahead) || ((first || news) && !search.busy() && !hasResult()))
        && (first || !inLastMinutes(tour, departure.firstLeg()))) {
      searched = ahead;
      lateStops = day.lateStops();
      endMs = dayEndMs;
      Departure own = departure.anonymous();
      search.submit(
          () -> {
            TourPlanner tours = new TourPlanner(planner, situation);
            return new Found(
                (first ? tours.best(rest, own) : tours.clearlyBetter(rest, own)).stops(), first);
          },
          workers.searches(),
          () -> workers.onResult().accept(trip));
    }
  }

  /**
   * Takes a finished search's order, if it has all the stops ahead. Returns whether anything
   * changed.
   */
  boolean adopt(TourState tour, @Nullable Plan driven) {
    Found found = search.poll();
    if (found == null || !tour.best || found.first != tour.unordered) {
      return false;
    }
    List<Stop> ahead = tour.stops(StopStatus.AHEAD);
    List<Stop> order = found.order.stream().filter(Set.copyOf(ahead)::contains).toList();
    if (order.size() < ahead.size()
        || (!found.first && (order.equals(ahead) || inLastMinutes(tour, driven)))) {
      return false;
    }
    // A search that waits would start from the order that is now given up.
    search.cancel();
    tour.unordered = false;
    tour.order(order);
    return true;
  }

  private static boolean inLastMinutes(TourState tour, @Nullable Plan driven) {
    return tour.standingAt() == null && driven != null && driven.expectedS() < TOURS.lastMinutesS();
  }
}
