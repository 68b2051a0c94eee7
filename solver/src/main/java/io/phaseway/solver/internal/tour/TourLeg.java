package io.phaseway.solver.internal.tour;

import static java.util.Objects.requireNonNull;

import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import java.util.DoubleSummaryStatistics;
import java.util.TreeMap;
import java.util.function.LongFunction;

/**
 * The drive from one place of a tour to the next, priced by the planner for several moments at
 * which it may start. Between two of them its time is interpolated. They lie ten minutes apart, and
 * closer where the time jumps, as when a closure begins. Not for several threads.
 */
final class TourLeg {
  /** Stands for a start at which there is no way. */
  private static final QuantileTable NEVER = QuantileTable.of(share -> 86_400);

  private static final long FINEST_MS = 20_000;
  private static final int MOST_STEPS = 8;

  /** The mean may stray by this share from a straight line between two priced starts. */
  private static final double SMOOTH = 0.1;

  private final Plan plan;
  private final long plannedMs;
  private final TreeMap<Long, Price> prices = new TreeMap<>();

  private record Price(QuantileTable timesS, double meanS) {
    static Price of(Plan plan) {
      return plan.reachable()
          ? new Price(QuantileTable.ofForecast(plan.forecast()), plan.expectedS())
          : new Price(NEVER, NEVER.meanS());
    }
  }

  /** The plan is for the likeliest start. */
  TourLeg(Plan plan, long plannedMs) {
    this.plan = plan;
    this.plannedMs = plannedMs;
    prices.put(plannedMs, Price.of(plan));
  }

  Plan plan() {
    return plan;
  }

  /** Whether some of its starts meet a closure that holds the vehicle up. */
  boolean mayWait() {
    DoubleSummaryStatistics meansS =
        prices.values().stream().mapToDouble(Price::meanS).summaryStatistics();
    return plan.waits() || meansS.getMax() > Forecast.longestDriveS(meansS.getMin());
  }

  long plannedMs() {
    return plannedMs;
  }

  /** Prices it for starts between two instants, as far as it has not been. */
  void cover(long firstMs, long lastMs, LongFunction<Plan> planner) {
    long stepMs =
        Math.max((long) (1000 * TourTuning.TOURS.pricedEveryS()), (lastMs - firstMs) / MOST_STEPS);
    while (prices.lastKey() + FINEST_MS < lastMs) {
      refine(prices.lastKey(), price(prices.lastKey() + stepMs, planner), planner);
    }
    while (prices.firstKey() - FINEST_MS > firstMs) {
      long knownMs = prices.firstKey();
      refine(price(knownMs - stepMs, planner), knownMs, planner);
    }
  }

  /**
   * Turns each day's normal score into the leg's time, for a start so many seconds after an
   * instant.
   */
  void draw(long originMs, float[] startsS, float[] scores, float[] timesS) {
    QuantileTable[] tables =
        prices.values().stream().map(Price::timesS).toArray(QuantileTable[]::new);
    double[] pricedS =
        prices.keySet().stream().mapToDouble(atMs -> (atMs - originMs) / 1000.0).toArray();
    for (int day = 0; day < timesS.length; day++) {
      int k = 0;
      while (k + 1 < pricedS.length && pricedS[k + 1] <= startsS[day]) {
        k++;
      }
      timesS[day] = tables[k].at(scores[day]);
      if (k + 1 < pricedS.length && startsS[day] > pricedS[k]) {
        timesS[day] +=
            (float)
                ((startsS[day] - pricedS[k])
                    / (pricedS[k + 1] - pricedS[k])
                    * (tables[k + 1].at(scores[day]) - timesS[day]));
      }
    }
  }

  private long price(long atMs, LongFunction<Plan> planner) {
    prices.put(atMs, Price.of(planner.apply(atMs)));
    return atMs;
  }

  private void refine(long earlyMs, long lateMs, LongFunction<Plan> planner) {
    double earlyS = meanS(earlyMs);
    double lateS = meanS(lateMs);
    double toleranceS = SMOOTH * Math.min(earlyS, lateS) + 1;
    if (lateMs - earlyMs > FINEST_MS && Math.abs(lateS - earlyS) > 2 * toleranceS) {
      long middleMs = price((earlyMs + lateMs) / 2, planner);
      if (Math.abs(meanS(middleMs) - (earlyS + lateS) / 2) > toleranceS) {
        refine(earlyMs, middleMs, planner);
        refine(middleMs, lateMs, planner);
      }
    }
  }

  private double meanS(long pricedMs) {
    return requireNonNull(prices.get(pricedMs)).meanS;
  }
}
