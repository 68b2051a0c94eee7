package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ProfileStats;
import io.phaseway.fitting.internal.statistics.RecentStats;
import io.phaseway.fitting.internal.statistics.ShapeStats;
import io.phaseway.fitting.internal.statistics.SlotKernel;
import java.util.Arrays;
import java.util.Map;

/**
 * The city-wide figures of one snapshot, toward which thin data is shrunk. They are rounded, so
 * that they seldom change and what was worked out from them can be kept. Immutable.
 */
final class FleetFigures {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  private static final double FINE = 0.01;
  private static final double COARSE = 0.1;

  /** Each slot's time over the mean of all hours. */
  final double[] profile = new double[DayClock.SLOTS];

  /** For each slot, from 1 if nobody has driven in it down to 0. */
  final double[] novelty = new double[DayClock.SLOTS];

  /** The last minutes' times over what the profile expects. */
  final double delay;

  /** The squared coefficient of variation of a typical edge. */
  final double spread;

  /** The correlation of an edge's traversals some minutes apart. */
  final double persistence;

  /** The variance of the log of an edge's mean about its prior. */
  final double priorVariance;

  /** The share of an edge's variance that the hour explains. */
  final double likeness;

  final JamBeliefs jams;

  private final EdgePriors roads;
  private final double slope;
  private final double[] offsets;

  FleetFigures(FleetSums sums, DayClock days, long nowMs, boolean byHour) {
    roads = sums.roads;
    jams = new JamBeliefs(sums.jams);
    double[] r = Arrays.stream(sums.regression).mapToDouble(FleetSums::real).toArray();
    double count = Math.max(r[0], 1e-9);
    double covariance = r[4] - r[1] * r[2] / count;
    slope =
        rounded(
            Math.max(-0.6, Math.min(0.2, covariance / (r[3] - r[1] * r[1] / count + 30))), FINE);
    double intercept = r[2] / (count + TUNING.imaginedEdges()) - slope * r[1] / count;
    double squares = r[5] - r[2] * r[2] / count - slope * covariance;
    offsets = new double[sums.kinds.length];
    for (int kind = 0; kind < offsets.length; kind++) {
      long[] own = sums.kinds[kind];
      double weight = FleetSums.real(own[0]);
      double excess = FleetSums.real(own[2]) - slope * FleetSums.real(own[1]) - intercept * weight;
      double offset = excess / (weight + 2 * TUNING.imaginedEdges());
      offsets[kind] = intercept + offset;
      squares -= offset * excess;
    }
    double scatter = Math.max(0, squares) / (count + 10 * TUNING.imaginedEdges());
    priorVariance =
        inSteps(scatter + 0.1 * TUNING.imaginedEdges() / (count + TUNING.imaginedEdges()), COARSE);
    // The regression is on logs; half the variance turns its median into a mean.
    Arrays.setAll(offsets, kind -> rounded(offsets[kind] + scatter / 2, FINE));
    spread =
        inSteps(
            FleetSums.shrunk(sums.spread, TUNING.imaginedEdges(), ShapeStats.USUAL_SPREAD), COARSE);
    persistence = inSteps(FleetSums.pooled(sums.persistence, TUNING.usualPersistence()), COARSE);
    likeness = inSteps(FleetSums.pooled(sums.likeness, ProfileStats.USUAL_LIKENESS), COARSE);
    Arrays.setAll(novelty, slot -> 1 / (1 + FleetSums.real(sums.slots[slot][0])));
    Arrays.fill(profile, 1);
    if (byHour) {
      smooth(sums, SlotKernel.WIDE);
      smooth(sums, SlotKernel.NARROW);
      Arrays.setAll(profile, slot -> rounded(profile[slot], FINE));
    }
    delay = rounded(recentDelay(sums, days, nowMs), FINE / 2);
  }

  /** The mean time of edges like this one, as the fleet drives them. */
  double priorS(int edge) {
    return roads.typicalS(edge) * Math.exp(offsets[roads.kind(edge)] + slope * roads.size(edge));
  }

  /** The squared coefficient of variation of an edge that has been driven. */
  double spread(EdgeRecord record) {
    return record.ratios().spread(TUNING.imaginedTraversals(), spread);
  }

  /** Whether the two differ in nothing but novelty, delay, persistence and jams. */
  boolean sameUsually(FleetFigures other) {
    return Arrays.equals(profile, other.profile)
        && Arrays.equals(offsets, other.offsets)
        && spread == other.spread
        && slope == other.slope
        && likeness == other.likeness
        && priorVariance == other.priorVariance;
  }

  private static double rounded(double value, double step) {
    return step * Math.round(value / step);
  }

  private static double inSteps(double value, double logStep) {
    return Math.exp(rounded(Math.log(value), logStep));
  }

  /** Moves each slot of the profile toward the times seen near it. */
  private void smooth(FleetSums sums, SlotKernel kernel) {
    double[] weights = new double[DayClock.SLOTS];
    Arrays.fill(weights, TUNING.cityInertia() / likeness);
    Arrays.setAll(profile, slot -> weights[slot] * profile[slot]);
    for (int slot = 0; slot < DayClock.SLOTS; slot++) {
      double weight = FleetSums.real(sums.slots[slot][0]);
      double total = FleetSums.real(sums.slots[slot][1]);
      for (int steps = -kernel.reach(); weight != 0 && steps <= kernel.reach(); steps++) {
        int near = DayClock.step(slot, steps);
        weights[near] += kernel.weight(0, steps) * weight;
        profile[near] += kernel.weight(0, steps) * total;
      }
    }
    Arrays.setAll(profile, slot -> profile[slot] / weights[slot]);
  }

  private double recentDelay(FleetSums sums, DayClock days, long nowMs) {
    long last = Math.floorDiv(nowMs, FleetSums.BUCKET_MS);
    double expected = TUNING.cityLiveInertia() / persistence;
    double observed = expected;
    for (Map.Entry<Long, long[]> bucket : sums.recent.subMap(last - 24, last + 1).entrySet()) {
      long centreMs = bucket.getKey() * FleetSums.BUCKET_MS + FleetSums.BUCKET_MS / 2;
      double fade = Math.exp(-Math.max(0, nowMs - centreMs) / RecentStats.FADE_MS);
      expected += fade * FleetSums.real(bucket.getValue()[0]) * profile[days.slot(centreMs)];
      observed += fade * FleetSums.real(bucket.getValue()[1]);
    }
    return observed / expected;
  }
}
