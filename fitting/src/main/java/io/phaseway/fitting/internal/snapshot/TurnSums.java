package io.phaseway.fitting.internal.snapshot;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** Sums over the turns of the whole network, from which follows what each kind of turn takes. */
final class TurnSums {
  private static final double STEP_S = 0.25;
  private static final SimpleMatrix PRIOR_PRECISION = priorCovariance().invert();

  private final Network network;
  private final EdgeRecords records;
  private final TurnKinds kinds;
  private final long[][] before = new long[TurnKinds.COUNT][TurnKinds.COUNT + 1];
  private final long[][] after = new long[TurnKinds.COUNT][TurnKinds.COUNT + 1];

  /** The seconds that each kind adds on the edge before it and on the edge after it. */
  record KindTimes(TurnKinds kinds, double[] beforeS, double[] afterS) {
    boolean sameAs(KindTimes other) {
      return Arrays.equals(beforeS, other.beforeS) && Arrays.equals(afterS, other.afterS);
    }
  }

  TurnSums(Network network, EdgeRecords records) {
    this.network = network;
    this.records = records;
    kinds = new TurnKinds(network);
  }

  /** Counts every group that an edge's present record is part of, with {@code sign} 1 or −1. */
  void count(int edge, int sign) {
    new TurnGroup(network, records, edge, TurnGroup.Side.AFTER).count(after, kinds, sign);
    new TurnGroup(network, records, edge, TurnGroup.Side.BEFORE).count(before, kinds, sign);
    for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
      int from = network.turnFrom(network.turnIn(k));
      if (from != edge) {
        new TurnGroup(network, records, from, TurnGroup.Side.BEFORE).count(before, kinds, sign);
      }
    }
  }

  /** Rounded, so that they seldom change and what was worked out from them can be kept. */
  KindTimes kindTimes() {
    return new KindTimes(kinds, solve(before), solve(after));
  }

  private static double[] solve(long[][] equations) {
    SimpleMatrix left = PRIOR_PRECISION.copy();
    SimpleMatrix right = new SimpleMatrix(TurnKinds.COUNT, 1);
    for (int row = 0; row < TurnKinds.COUNT; row++) {
      for (int column = 0; column < TurnKinds.COUNT; column++) {
        left.set(row, column, left.get(row, column) + FleetSums.real(equations[row][column]));
      }
      right.set(row, FleetSums.real(equations[row][TurnKinds.COUNT]));
    }
    return Arrays.stream(left.solve(right).getDDRM().getData())
        .map(seconds -> STEP_S * Math.round(seconds / STEP_S))
        .toArray();
  }

  // In units of the variance among turns of one kind. Kinds that share a direction, or a change of
  // rank, are taken to be alike, so a kind that is never driven borrows from those that are.
  private static SimpleMatrix priorCovariance() {
    SimpleMatrix covariance = new SimpleMatrix(TurnKinds.COUNT, TurnKinds.COUNT);
    for (int a = 0; a < TurnKinds.COUNT; a++) {
      for (int b = 0; b < TurnKinds.COUNT; b++) {
        covariance.set(
            a,
            b,
            (a / TurnKinds.RANKS == b / TurnKinds.RANKS ? 0.5 : 0)
                + (a % TurnKinds.RANKS == b % TurnKinds.RANKS ? 0.1 : 0)
                + (a == b ? 0.1 : 0));
      }
    }
    return covariance;
  }
}
