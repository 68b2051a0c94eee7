package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.JamStats;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far slow reports are believed: for each cell of {@link JamStats}, the chance that the next
 * vehicle is slow too, and the share of the reported delay that it can expect. Immutable.
 */
final class JamBeliefs {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  /**
   * The chance by grade until the fleet has shown better, for one, two and three vehicles. Two vans
   * may be parked, but hardly three.
   */
  private static final double[] PRIOR = {0.15, 0.15, 0.02, 0.3, 0.3, 0.05, 1, 1, 1, 0.5};

  /**
   * Jams are too rare to learn each cell alone. The first guess is corrected by one factor after
   * another: for the vehicles, their state, the age and the size. Each gives a cell's group.
   */
  private static final List<IntUnaryOperator> FACTORS =
      List.of(
          cell -> grade(cell) / Jam.STATES,
          cell -> grade(cell) % Jam.STATES,
          cell -> cell % JamStats.AGES,
          cell -> cell / JamStats.AGES / Jam.GRADES,
          JamBeliefs::grade);

  private static final double[] FIRST_GUESS =
      IntStream.range(0, JamStats.CELLS)
          .mapToDouble(
              cell ->
                  PRIOR[grade(cell)]
                      * Math.exp(
                          -Math.max(0, JamStats.ageMs(cell % JamStats.AGES) - TUNING.jamHoldMs())
                              / TUNING.jamFadeMs()))
          .toArray();

  /** Within this of 0 or 1, a chance is as good as a certainty. */
  private static final double LEAST_DOUBT = 0.03;

  private final double[] chances;
  private final double[] shares;

  /** By cell of {@link JamStats}: the weight, and the weighted chance and share. */
  JamBeliefs(long[][] sums) {
    chances = fit(sums, 1);
    shares = fit(sums, 2);
  }

  private static int grade(int cell) {
    return cell / JamStats.AGES % Jam.GRADES;
  }

  private static double[] fit(long[][] sums, int column) {
    double[] table = FIRST_GUESS.clone();
    for (IntUnaryOperator groupOf : FACTORS) {
      double[] seen = new double[Jam.GRADES];
      double[] expected = new double[Jam.GRADES];
      for (int cell = 0; cell < table.length; cell++) {
        seen[groupOf.applyAsInt(cell)] += FleetSums.real(sums[cell][column]);
        expected[groupOf.applyAsInt(cell)] += FleetSums.real(sums[cell][0]) * table[cell];
      }
      for (int cell = 0; cell < table.length; cell++) {
        int group = groupOf.applyAsInt(cell);
        table[cell] *=
            (Math.max(0, seen[group]) + TUNING.imaginedJams())
                / (expected[group] + TUNING.imaginedJams());
      }
    }
    return table;
  }

  /** The mean time of a vehicle that enters at an instant, where {@code usualS} is usual. */
  double meanS(Jam jam, double usualS, long atMs) {
    return usualS + Math.max(0, jam.seconds() - usualS) * at(shares, jam, usualS, atMs);
  }

  /**
   * A shape of mean 1 with a regime for the jam beside one for the usual time; null if the edge's
   * own shape will do.
   */
  @Nullable HyperErlang shape(Jam jam, Shape usual, double usualS, long atMs) {
    double chance = at(chances, jam, usualS, atMs);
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

  /** Interpolates between the nearest sizes and ages. */
  private static double at(double[] table, Jam jam, double usualS, long atMs) {
    double sizePosition = JamStats.size(jam.seconds() - usualS);
    double agePosition = JamStats.position(Math.abs(atMs - jam.atMs()));
    double sum = 0;
    for (int size = (int) sizePosition; size < sizePosition + 1; size++) {
      for (int age = (int) agePosition; age < Math.min(JamStats.AGES, agePosition + 1); age++) {
        sum +=
            (1 - Math.abs(sizePosition - size))
                * (1 - Math.abs(agePosition - age))
                * table[JamStats.cellOf(size, jam.grade(), age)];
      }
    }
    return sum;
  }
}
