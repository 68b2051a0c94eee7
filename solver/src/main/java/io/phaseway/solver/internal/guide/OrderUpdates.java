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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one tour's order is searched again, has that done elsewhere, and adopts the result.
 */
final class OrderUpdates {
  /** A day that will end so much later than at the last search is news too. */
  private static final long LATER_END_MS = 120_000;

  private final Planner planner;
  private final Executor searches;
  private @Nullable CompletableFuture<Tour> search;
  private Set<Stop> searched = Set.of();
  private double lateStops;
  private long endMs;

  OrderUpdates(Planner planner, Executor searches) {
    this.planner = planner;
    this.searches = searches;
  }

  boolean hasResult() {
    return search != null && search.isDone();
  }

  /**
   * Starts a search if the stops ahead are others than at the last one, or the day has got worse.
   */
  void consider(TourState tour, DayForecast day, Departure departure, Situation situation) {
    if (!tour.best || search != null) {
      return;
    }
    Tour rest = tour.rest();
    long dayEndMs = day.atMs() + (long) (1000 * day.end().meanS());
    boolean news =
        day.lateStops() - lateStops >= TOURS.newsLateStops() || dayEndMs - endMs >= LATER_END_MS;
    lateStops = Math.min(lateStops, day.lateStops());
    endMs = Math.min(endMs, dayEndMs);
    if (rest.stops().size() < 2) {
      tour.unordered = false;
    } else if (tour.unordered
        || ((news || !searched.equals(Set.copyOf(rest.stops())))
            && !inLastMinutes(tour, departure.firstLeg()))) {
      searched = Set.copyOf(rest.stops());
      lateStops = day.lateStops();
      endMs = dayEndMs;
      boolean first = tour.unordered;
      // The trip's tracker goes on changing, so the search is not given it.
      Departure own = departure.detached();
      TourPlanner tours = new TourPlanner(planner, situation);
      search =
          CompletableFuture.supplyAsync(
              () -> first ? tours.best(rest, own) : tours.clearlyBetter(rest, own), searches);
    }
  }

  /**
   * Takes a finished search's order, if it is still of the stops ahead. Returns whether anything
   * changed.
   */
  boolean adopt(TourState tour, @Nullable Plan driven) {
    if (search == null || !search.isDone()) {
      return false;
    }
    List<Stop> order = search.join().stops();
    search = null;
    List<Stop> ahead = tour.stops(StopStatus.AHEAD);
    if (!tour.best
        || !searched.equals(Set.copyOf(ahead))
        || (!tour.unordered && (order.equals(ahead) || inLastMinutes(tour, driven)))) {
      return false;
    }
    tour.unordered = false;
    tour.order(order);
    return true;
  }

  private static boolean inLastMinutes(TourState tour, @Nullable Plan driven) {
    return tour.standingAt() == null && driven != null && driven.expectedS() < TOURS.lastMinutesS();
  }
}
