package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Situation;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A day's forecast that follows a vehicle from event to event. Most events only make the vehicle a
 * little earlier or later, so the day is driven once as it is and once with a delay, and the
 * figures in between are interpolated. Not for several threads.
 */
public final class RollingForecast {
  /**
   * The delay, in deviations of the first arrival that is interpolated. Chances stay within 0.01.
   */
  private static final double REACH = 0.25;

  private static final double LONGEST_REACH_S = 60;

  /** Figures move in so many steps over that delay, so that most events leave them as they are. */
  private static final int STEPS = 4;

  /** The share of that arrival's variance by which the vehicle's own may change. */
  private static final double VARIANCE_CHANGE = 0.15;

  private final DayForecast day;
  private final Lead lead;
  private final double reachS;
  private final double varianceSlack;
  private final Function<Situation, DayForecast> delay;
  private @Nullable DayForecast delayed;

  /** When the vehicle is expected to end its present stand or leg, and the variance of that. */
  private record Lead(double atS, double variance) {
    static Lead of(Departure departure) {
      Plan leg = departure.firstLeg();
      QuantileTable standS = departure.standS();
      double nowS = departure.atMs() / 1000.0;
      return standS != null
          ? new Lead(nowS + standS.meanS(), standS.variance())
          : leg == null || !leg.reachable()
              ? new Lead(nowS, 0)
              : new Lead(nowS + leg.expectedS(), Math.pow(leg.forecast().sdS(), 2));
    }
  }

  public RollingForecast(Tour tour, Departure departure, Legs legs, Situation situation) {
    day = DayForecast.of(tour, departure, legs, situation, TOURS.adviceDays());
    lead = Lead.of(departure);
    double sdS =
        day.visits().stream()
            .skip(departure.firstLeg() == null ? 0 : 1)
            .filter(DayForecast.Visit::reachable)
            .mapToDouble(visit -> visit.arrival().sdS())
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
    reachS = Math.max(1e-3, Math.min(LONGEST_REACH_S, REACH * sdS));
    varianceSlack = VARIANCE_CHANGE * sdS * sdS;
    delay = now -> DayForecast.of(tour, departure, legs, now, TOURS.adviceDays(), reachS);
    legs.dropUnused();
  }

  /** The day as it was driven. */
  public DayForecast day() {
    return day;
  }

  /** How many steps later the vehicle now is; empty if the day must be driven again. */
  public OptionalInt stepsLater(Departure departure, Situation situation) {
    Lead now = Lead.of(departure);
    if (Math.abs(now.atS - lead.atS) > reachS
        || Math.abs(now.variance - lead.variance) > varianceSlack) {
      return OptionalInt.empty();
    }
    int steps = (int) Math.round(STEPS * (now.atS - lead.atS) / reachS);
    delayed = steps != 0 && delayed == null ? delay.apply(situation) : delayed;
    return OptionalInt.of(steps);
  }

  /** A figure of the k-th place for a vehicle that is so many steps later. */
  public double at(int k, int steps, ToDoubleFunction<DayForecast.Visit> figure) {
    double own = figure.applyAsDouble(day.visits().get(k));
    DayForecast.Visit later = steps == 0 || delayed == null ? null : delayed.visits().get(k);
    return later == null || !later.reachable()
        ? own
        : own + (figure.applyAsDouble(later) - own) * steps / STEPS;
  }
}
