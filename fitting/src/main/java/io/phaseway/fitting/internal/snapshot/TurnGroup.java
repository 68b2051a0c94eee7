package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.Correlations;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.TurnStats;
import io.phaseway.network.internal.graph.Network;

/**
 * The turns out of one edge, or those into it, with how long their vehicles took on that edge. The
 * edge's level is the mean over all of them, so a turn's time is its difference from that mean.
 */
final class TurnGroup {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  private final int[] turns;
  private final double[] counts;
  private final double[] extraS;
  private final double[] variances;
  private double count;
  private double meanExtraS;
  private double variance;
  private double between;

  /** The share of the edge's vehicles whose turn was not seen, as between sparse fixes. */
  private final double unseen;

  private final double edgeVariance;
  private int driven;

  /** Which of a turn's two edges the times are of. */
  enum Side {
    BEFORE,
    AFTER
  }

  TurnGroup(Network network, EdgeRecords records, int edge, Side side) {
    boolean out = side == Side.BEFORE;
    int first = out ? network.turnStart(edge) : network.turnInStart(edge);
    turns = new int[(out ? network.turnEnd(edge) : network.turnInEnd(edge)) - first];
    counts = new double[turns.length];
    extraS = new double[turns.length];
    variances = new double[turns.length];
    EdgeRecord own = records.get(edge);
    for (int k = 0; k < turns.length; k++) {
      turns[k] = out ? first + k : network.turnIn(first + k);
      EdgeRecord record = records.get(network.turnTo(turns[k]));
      TurnStats stats = record == null ? null : record.turnFrom(network.turnFrom(turns[k]));
      if (own != null && stats != null && stats.pairs() > 0) {
        counts[k] = stats.pairs();
        extraS[k] = out ? stats.firstMeanS() - own.profile().meanS() : stats.secondExtraS();
        variances[k] = out ? stats.firstVariance() : stats.secondVariance();
        count += counts[k];
        meanExtraS += counts[k] * extraS[k];
        driven++;
      }
    }
    meanExtraS = driven == 0 ? 0 : meanExtraS / count;
    unseen = own == null ? 0 : Math.max(0, 1 - count / Math.max(1, own.profile().weight()));
    edgeVariance = own == null ? 0 : own.profile().variance();
    for (int k = 0; k < turns.length && driven > 0; k++) {
      double apart = (extraS[k] - meanExtraS) * (extraS[k] - meanExtraS);
      between += counts[k] / count * apart;
      variance += counts[k] / count * (variances[k] + apart);
    }
  }

  /**
   * What a turn adds on this edge: what its kind adds elsewhere, moved toward what its own vehicles
   * took. A difference beyond chance counts almost in full however few they were.
   *
   * @param kindsS the seconds that each kind of turn adds
   */
  double secondsOf(int turn, TurnKinds kinds, double[] kindsS) {
    // An edge that nobody has left is priced as if it were left in the quickest way.
    double usualS = driven > 0 ? 0 : Double.POSITIVE_INFINITY;
    int own = 0;
    for (int k = 0; k < turns.length; k++) {
      double kindS = kindsS[kinds.of(turns[k])];
      usualS = driven > 0 ? usualS + counts[k] / count * kindS : Math.min(usualS, kindS);
      own = turns[k] == turn ? k : own;
    }
    double priorS = kindsS[kinds.of(turn)] - usualS;
    if (counts[own] == 0) {
      return priorS;
    }
    // What sets all seen vehicles apart from the unseen is no matter of their turns.
    double surpriseS = extraS[own] - unseen * meanExtraS - priorS;
    double usualVariance = variance + unseen * (edgeVariance - variance);
    double noise = (counts[own] * variances[own] + 2 * usualVariance) / (counts[own] + 1) + 1e-6;
    double proven =
        Math.max(0, surpriseS * surpriseS / noise - Correlations.BEYOND_CHANCE / counts[own]);
    return priorS
        + surpriseS * counts[own] / (counts[own] + 1 / (1 / TUNING.turnKindWeight() + proven));
  }

  /** The share of the variance on the edge that the choice of turn explains beyond chance. */
  double explained() {
    return driven < 2 || variance <= 0
        ? 0
        : Math.max(0, (count * between / variance - (driven - 1)) / (count - (driven - 1)));
  }

  /**
   * Puts the group into the normal equations for the times of the kinds, with {@code sign} 1, or
   * takes it out again. Only turns of one edge are compared, so the edge's own time drops out.
   *
   * @param equations for each kind: its row of the matrix, and then its right-hand side
   */
  void count(long[][] equations, TurnKinds kinds, int sign) {
    for (int a = 0; driven > 1 && a < turns.length; a++) {
      for (int b = 0; b < turns.length; b++) {
        if (a != b && counts[a] > 0 && counts[b] > 0) {
          double weight =
              sign
                  / (2 + TUNING.turnKindWeight() / counts[a] + TUNING.turnKindWeight() / counts[b])
                  * 2
                  / driven;
          long[] row = equations[kinds.of(turns[a])];
          row[kinds.of(turns[a])] += FleetSums.whole(weight);
          row[kinds.of(turns[b])] -= FleetSums.whole(weight);
          row[TurnKinds.COUNT] +=
              FleetSums.whole(weight * Math.max(-120, Math.min(120, extraS[a] - extraS[b])));
        }
      }
    }
  }
}
