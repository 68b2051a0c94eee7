package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A tour's stops as advice lists them. The next stop has the very figures of the advice, and the
 * later ones those of the newest forecast, moved by the delay since. A stop is worded again only
 * when its figures have moved by a noticeable share of their own spread. Otherwise it stays the
 * same object, and need not be written anew.
 */
final class AdvisedStops {
  private List<Row> rows = List.of();
  private int revision;
  private ForecastUpdates.@Nullable Result forecast;
  private boolean matched;
  private @Nullable Row next;
  private double nextS = Double.NaN;
  private boolean complete;

  private static final class Row {
    final StopVisit facts;
    final StopAdvice known;
    DayForecast.@Nullable Visit expected;
    StopAdvice shown;
    double shownDelayS;

    Row(StopVisit facts, Network network) {
      this.facts = facts;
      known = StopAdvice.of(facts, network);
      shown = known;
    }
  }

  void take(ForecastUpdates.Result newer) {
    matched = false;
    forecast = newer;
  }

  /** Null until one has been made. */
  @Nullable DayForecast day() {
    return forecast == null ? null : forecast.day();
  }

  /** Whether the newest forecast has all the stops ahead, in their order. */
  private boolean complete(TourState tour, Network network) {
    if (rows.isEmpty() || revision != tour.revision || !matched) {
      list(tour, network);
      match();
    }
    return complete;
  }

  /** Every stop with what is known of it, and nothing of what is expected. */
  TourAdvice settled(TourState tour, Network network) {
    complete(tour, network);
    return new TourAdvice(null, 0.0, rows.stream().map(row -> row.known).toList());
  }

  /**
   * For a vehicle whose arrival at the next place is that of the plan, and for whose later stops
   * that leg counts with a mean of {@code legS}.
   */
  TourAdvice advice(TourState tour, Plan plan, double legS, long atMs, Network network) {
    boolean whole = complete(tour, network);
    double delayS = plan.reachable() ? atMs / 1000.0 + legS - nextS : 0;
    List<StopAdvice> stops = new ArrayList<>(rows.size());
    Advice.Arrival arrival = null;
    double late = 0;
    for (Row row : rows) {
      DayForecast.Visit visit = row.expected;
      if (row.equals(next) && plan.reachable()) {
        arrival = StopAdvice.arrival(atMs, plan.forecast()::quantile);
        row.shown = row.known.expecting(plan.probability(), arrival);
      } else if (visit != null && visit.together() && arrival != null) {
        Stop stop = row.facts.stop();
        row.shown =
            row.known.expecting(
                stop.hasDeadline() ? plan.forecast().probability(stop.deadlineS(atMs)) : Double.NaN,
                arrival);
      } else if (visit != null) {
        arrival = null;
        move(row, visit, delayS, network);
      }
      stops.add(row.shown);
      late += row.shown.arrivedAt() == null ? 1 - TourAdvice.chance(row.shown) : 0;
    }
    return new TourAdvice(
        next == null ? null : next.facts.stop().id(),
        whole ? Math.rint(1e4 * late) / 1e4 : null,
        stops);
  }

  private static void move(Row row, DayForecast.Visit visit, double delayS, Network network) {
    if (!visit.reachable()) {
      row.shown =
          Double.isNaN(row.shownDelayS)
              ? StopAdvice.of(row.facts.stop(), StopStatus.UNREACHABLE, network)
              : row.shown;
      row.shownDelayS = 0;
    } else if (!(Math.abs(delayS - row.shownDelayS)
        <= TOURS.noticeableShare() * visit.arrival().sdS())) {
      long fromMs = visit.fromMs() + Math.round(1000 * visit.passedOnS(delayS));
      StopAdvice moved =
          row.known.expecting(
              visit.chance(delayS), StopAdvice.arrival(fromMs, visit.arrival()::quantile));
      row.shown = moved.equals(row.shown) ? row.shown : moved;
      row.shownDelayS = delayS;
    }
  }

  /** One row for each stop, which is the old one if nothing has happened there. */
  private void list(TourState tour, Network network) {
    if (!rows.isEmpty() && revision == tour.revision) {
      return;
    }
    revision = tour.revision;
    Map<String, Row> old = new HashMap<>();
    rows.forEach(row -> old.put(row.facts.stop().id(), row));
    rows = new ArrayList<>(tour.calls.size());
    for (TourState.Call call : tour.calls) {
      Row row = old.get(call.stop.id());
      StopVisit facts = call.visit();
      rows.add(row != null && row.facts.equals(facts) ? row : new Row(facts, network));
    }
  }

  /** Finds the stops ahead in the forecast, for as long as they keep its order. */
  private void match() {
    matched = true;
    List<DayForecast.Visit> visits = forecast == null ? List.of() : forecast.day().visits();
    next = null;
    nextS = forecast == null ? 0 : forecast.basis().nextS();
    complete = forecast != null;
    int k = 0;
    boolean begun = false;
    for (Row row : rows) {
      if (row.facts.status() != StopStatus.AHEAD) {
        continue;
      }
      int from = k;
      while (k < visits.size() && !visits.get(k).stop().equals(row.facts.stop())) {
        k++;
      }
      DayForecast.Visit visit = k < visits.size() ? visits.get(k) : null;
      complete &= visit != null && (k == from || !begun);
      begun = true;
      if (next == null && !row.facts.stop().isBreak()) {
        next = row;
        // The forecast may be from before the last stop, and then the delay is that at this one.
        nextS =
            visit == null || visits.subList(0, k).stream().allMatch(each -> each.stop().isBreak())
                ? nextS
                : visit.fromMs() / 1000.0 + visit.arrival().meanS();
      }
      row.expected = visit;
      row.shown = visit == null ? row.known : row.shown;
      row.shownDelayS = Double.NaN;
      k++;
    }
    complete &= !begun || forecast == null || k == forecast.basis().rest().stops().size();
  }
}
