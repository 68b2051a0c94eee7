package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The legs between all places of a tour, for the order search. Each is planned once, for the
 * departure's instant; at other times of day its route is priced again, when the search first asks.
 */
final class LegMatrix implements OrderProblem.Legs {
  /** A leg with no way, which is dearer than any order without one. */
  private static final float NO_WAY_S = 1e6f;

  private static final int MOST_PERIODS = 144;

  private final Planner planner;
  private final Situation situation;
  private final Departure departure;
  private final Tour tour;
  private final SampledDays days;
  private final int count;
  private final Cell[][] cells;

  private static final class Cell {
    int[] route = {};
    @Nullable Forecast forecast;
    double meanS;
    float @Nullable [] timesS;
    float[] factors = {};
  }

  LegMatrix(
      Tour tour, Departure departure, Planner planner, Situation situation, SampledDays days) {
    this.tour = tour;
    this.departure = departure;
    this.planner = planner;
    this.situation = situation;
    this.days = days;
    count = tour.stops().size();
    cells = new Cell[count + 1][count + 1];
    for (int from = 0; from <= count; from++) {
      for (int to = 0; to <= count; to++) {
        cells[from][to] = new Cell();
        cells[from][to].meanS = (to < count ? from != to : tour.finish() != null) ? NO_WAY_S : 0;
      }
    }
    planner.table(
        Stream.concat(tour.stops().stream().map(Stop::place), Stream.of(departure.from())).toList(),
        tour.places().stream().map(Stop::place).toList(),
        (from, to) -> departure.leg(from, to, departure.atMs()),
        situation,
        (from, to, path, forecast) -> {
          Cell cell = cells[from][to];
          if (cell.meanS > 0) {
            cell.route =
                IntStream.range(0, path.edges().length)
                    .filter(k -> path.share(k) > 0)
                    .map(k -> path.edges()[k])
                    .toArray();
            cell.forecast = forecast;
            cell.meanS = forecast.meanS();
          }
        });
  }

  @Override
  public double meanS(int from, int to) {
    return cells[from][to].meanS;
  }

  @Override
  public float[] timesS(int from, int to) {
    Cell cell = cells[from][to];
    if (cell.timesS == null) {
      Forecast forecast = cell.forecast;
      double shared = situation.graph().calibration() == null ? 0 : TOURS.searchCorrelation();
      float[] own = days.leg(to);
      float[] common = days.scores(1);
      float[] scores = new float[own.length];
      for (int day = 0; day < scores.length; day++) {
        scores[day] = (float) (Math.sqrt(shared) * common[day] + Math.sqrt(1 - shared) * own[day]);
      }
      cell.timesS =
          QuantileTable.of(share -> forecast == null ? cell.meanS : forecast.quantile(share))
              .at(scores);
    }
    return cell.timesS;
  }

  @Override
  public double factor(int from, int to, double startS) {
    Cell cell = cells[from][to];
    int period = (int) Math.min(MOST_PERIODS, startS / TOURS.pricedEveryS() + 0.5);
    if (period == 0 || cell.route.length == 0) {
      return 1;
    }
    if (cell.factors.length <= period) {
      cell.factors = Arrays.copyOf(cell.factors, period + 4);
    }
    if (cell.factors[period] == 0) {
      cell.factors[period] =
          (float)
              Math.max(
                  0.01,
                  priceAgain(
                      from, to, departure.atMs() + (long) (1000 * period * TOURS.pricedEveryS())));
    }
    return cell.factors[period];
  }

  private double priceAgain(int from, int to, long startMs) {
    Cell cell = cells[from][to];
    ClosureTimes closures = situation.conditions().closureTimes();
    if (!closures.isEmpty()
        && (closures.anyReopens(departure.atMs(), startMs)
            || Arrays.stream(cell.route).anyMatch(closures.edges()::get))) {
      Plan plan = plan(from, to, startMs);
      return (plan.reachable() ? plan.expectedS() : NO_WAY_S) / cell.meanS;
    }
    return planner.plainMeanS(cell.route, startMs, situation)
        / planner.plainMeanS(cell.route, departure.atMs(), situation);
  }

  private Plan plan(int from, int to, long atMs) {
    Waypoint start = from == count ? departure.from() : tour.stops().get(from).place();
    Stop end = to == count ? requireNonNull(tour.finish()) : tour.stops().get(to);
    return planner.plan(departure.leg(start, end.place(), atMs), situation);
  }
}
