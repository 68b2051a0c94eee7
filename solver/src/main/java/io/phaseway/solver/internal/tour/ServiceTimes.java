package io.phaseway.solver.internal.tour;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shapes;
import java.util.List;

/** The time spent at stops: as it was stated, or as the fleet's own stops have corrected it. */
public final class ServiceTimes {
  private static final QuantileTable ONE_SECOND = QuantileTable.of(share -> 1);

  /**
   * Past this chance a stand has outlasted its distribution, and lasts a further share of itself.
   */
  private static final double OVERDUE = 0.99;

  private static final double OVERDUE_GOES_ON = 0.25;

  private static final Cache<HyperErlang, QuantileTable> TABLES =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(1000).build();

  private ServiceTimes() {}

  static QuantileTable of(Stop stop, PhGraph graph) {
    if (stop.serviceS() == 0 || stop.serviceSdS() == 0) {
      return ONE_SECOND.scaled(stop.serviceS(), 0);
    }
    // Rounded to a hundredth, so that the stops of a fleet share a few tables.
    double variation =
        Math.exp(Math.rint(100 * Math.log(stop.serviceSdS() / stop.serviceS())) / 100);
    HyperErlang shape =
        Double.isNaN(variation)
            ? graph.service(stop.serviceS())
            : HyperErlang.withMoments(1, Math.max(1e-4, Math.min(30, variation)));
    return TABLES
        .get(shape, unit -> QuantileTable.of(share -> Shapes.quantile(unit, share)))
        .scaled(stop.serviceS(), 0);
  }

  /**
   * How much longer a vehicle stands that has been at one address, for these stops, since an
   * instant.
   */
  public static QuantileTable remaining(List<Stop> stops, long sinceMs, long nowMs, PhGraph graph) {
    double meanS = 0;
    double variance = 0;
    double beginsS = (sinceMs - nowMs) / 1000.0;
    for (Stop stop : stops) {
      QuantileTable own = of(stop, graph);
      beginsS = Math.max(beginsS, stop.earliestS(nowMs) - meanS);
      meanS += own.meanS();
      variance += own.variance();
    }
    QuantileTable whole =
        of(
            stops.size() == 1 ? stops.get(0) : stops.get(0).taking(meanS, Math.sqrt(variance)),
            graph);
    if (beginsS >= 0) {
      return whole.scaled(1, beginsS);
    }
    double elapsedS = -beginsS;
    double past = whole.below(elapsedS);
    return past > OVERDUE
        ? QuantileTable.of(share -> -OVERDUE_GOES_ON * elapsedS * Math.log1p(-share))
        : QuantileTable.of(share -> whole.quantile(past + share * (1 - past)) - elapsedS);
  }
}
