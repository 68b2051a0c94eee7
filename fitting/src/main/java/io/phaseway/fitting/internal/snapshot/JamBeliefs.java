package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.JamStats;
import org.jspecify.annotations.Nullable;

/**
 * How far slow reports are believed: for each grade and age, the chance that the next vehicle is
 * slow too, and the share of the reported delay that it can expect. Immutable.
 */
final class JamBeliefs {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  /**
   * The chance by grade until the fleet has shown better, for one, two and three vehicles. Two vans
   * may be parked, but hardly three.
   */
  private static final double[] PRIOR = {0.1, 0.15, 0.02, 0.3, 0.3, 0.05, 1, 1, 1, 0.5};

  /** Within this of 0 or 1, a chance is as good as a certainty. */
  private static final double LEAST_DOUBT = 0.03;

  private final double[] chances;
  private final double[] shares;

  /** By cell of {@link JamStats}: the weight, and the weighted chance and share. */
  JamBeliefs(long[][] sums) {
    chances = new double[sums.length];
    shares = new double[sums.length];
    for (int cell = 0; cell < sums.length; cell++) {
      double fadingMs = Math.max(0, JamStats.ageMs(cell % JamStats.AGES) - TUNING.jamHoldMs());
      double imagined =
          TUNING.imaginedJams()
              * PRIOR[cell / JamStats.AGES]
              * Math.exp(-fadingMs / TUNING.jamFadeMs());
      double weight = FleetSums.real(sums[cell][0]) + TUNING.imaginedJams();
      chances[cell] = (FleetSums.real(sums[cell][1]) + imagined) / weight;
      shares[cell] = Math.max(0, (FleetSums.real(sums[cell][2]) + imagined) / weight);
    }
  }

  /** The mean time of a vehicle that enters at an instant, where {@code usualS} is usual. */
  double meanS(Jam jam, double usualS, long atMs) {
    return usualS + Math.max(0, jam.seconds() - usualS) * at(shares, jam, atMs);
  }

  /**
   * A shape of mean 1 with a regime for the jam beside one for the usual time; null if the edge's
   * own shape will do.
   */
  @Nullable HyperErlang shape(Jam jam, Shape usual, double usualS, long atMs) {
    double chance = at(chances, jam, atMs);
    double mean = meanS(jam, usualS, atMs) / usualS;
    double jammed = 1 + (mean - 1) / chance;
    double spread = Math.max(0.01, Shapes.variance(usual));
    if (chance < LEAST_DOUBT
        || chance > 1 - LEAST_DOUBT
        || chance * (1 - chance) * (jammed - 1) * (jammed - 1) < spread * mean * mean) {
      return null;
    }
    double shift = Math.min(0.9, usual.shift());
    int order = (int) Math.max(1, Math.round((1 - shift) * (1 - shift) / spread));
    return new HyperErlang(
            shift,
            new double[] {1 - chance, chance},
            new int[] {order, TUNING.jamOrder()},
            new double[] {order / (1 - shift), TUNING.jamOrder() / (jammed - shift)})
        .scaled(1 / mean);
  }

  private static double at(double[] table, Jam jam, long atMs) {
    double place = JamStats.place(Math.abs(atMs - jam.atMs()));
    int age = (int) place;
    int cell = jam.grade() * JamStats.AGES + age;
    return age == JamStats.AGES
        ? 0
        : table[cell]
            + (place - age) * ((age + 1 < JamStats.AGES ? table[cell + 1] : 0) - table[cell]);
  }
}
