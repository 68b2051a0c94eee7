package io.phaseway.simulators.internal.race;

import io.phaseway.simulators.internal.traffic.World;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * How one strategy did in one world at one deadline.
 *
 * @param gain its on-time share less the navigator's, trip by trip
 * @param promised the mean chance that it gave at the start, if it gives one
 */
public record StrategyResult(
    String world,
    String deadline,
    String strategy,
    int trips,
    Estimate onTime,
    Estimate gain,
    Estimate timeS,
    @Nullable Double promised) {
  /** A mean with the half-width of its 95% confidence interval. */
  public record Estimate(double mean, double plusMinus) {
    static Estimate of(List<TripTrial> trials, ToDoubleFunction<TripTrial> measure) {
      return of(trials, trial -> trial.block, measure);
    }

    /** Trials of one block share their luck, so the interval comes from the blocks' means. */
    static <T> Estimate of(
        List<T> trials, Function<T, Integer> block, ToDoubleFunction<T> measure) {
      SummaryStatistics blocks = new SummaryStatistics();
      trials.stream()
          .collect(Collectors.groupingBy(block, Collectors.averagingDouble(measure)))
          .values()
          .forEach(blocks::addValue);
      double t = new TDistribution(blocks.getN() - 1.0).inverseCumulativeProbability(0.975);
      return new Estimate(blocks.getMean(), t * Math.sqrt(blocks.getVariance() / blocks.getN()));
    }
  }

  static StrategyResult of(World world, List<TripTrial> trials, TripTrial.Entry entry) {
    TripTrial.Entry rival = new TripTrial.Entry(Strategy.NAVIGATOR, entry.deadline());
    double promised = Estimate.of(trials, trial -> trial.promised(entry)).mean();
    return new StrategyResult(
        world.label(),
        entry.deadline().label(),
        entry.strategy().label(),
        trials.size(),
        Estimate.of(trials, trial -> trial.onTime(entry)),
        Estimate.of(trials, trial -> trial.onTime(entry) - trial.onTime(rival)),
        Estimate.of(trials, trial -> trial.tookS(entry)),
        Double.isNaN(promised) ? null : promised);
  }
}
