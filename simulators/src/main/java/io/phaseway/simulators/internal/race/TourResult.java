package io.phaseway.simulators.internal.race;

import io.phaseway.simulators.internal.traffic.World;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How one strategy's tours went in one world.
 *
 * @param late the share of stops that were reached after their deadline
 * @param moreLate that share less Phaseway's, tour by tour
 * @param moreDrivingS its driving less Phaseway's, likewise
 * @param promisedLate the share of late stops that it expected at the start, if it expects any
 */
public record TourResult(
    String world,
    String strategy,
    int tours,
    StrategyResult.Estimate late,
    StrategyResult.Estimate moreLate,
    StrategyResult.Estimate drivingS,
    StrategyResult.Estimate moreDrivingS,
    @Nullable Double promisedLate) {

  static TourResult of(World world, List<TourTrial> trials, TourTrial.Ordering ordering) {
    TourTrial.Ordering ours = TourTrial.Ordering.PHASEWAY;
    Function<ToDoubleFunction<TourTrial>, StrategyResult.Estimate> estimate =
        measure -> StrategyResult.Estimate.of(trials, trial -> trial.block, measure);
    return new TourResult(
        world.label(),
        ordering.name().toLowerCase(Locale.ROOT),
        trials.size(),
        estimate.apply(trial -> (double) trial.of(ordering).late / TourTrial.STOPS),
        estimate.apply(
            trial -> (double) (trial.of(ordering).late - trial.of(ours).late) / TourTrial.STOPS),
        estimate.apply(trial -> trial.of(ordering).drivingS),
        estimate.apply(trial -> trial.of(ordering).drivingS - trial.of(ours).drivingS),
        ordering == ours
            ? estimate.apply(trial -> trial.promisedLate / TourTrial.STOPS).mean()
            : null);
  }
}
