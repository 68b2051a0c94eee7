package io.phaseway.solver.internal.waiting;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A set of red states with the inverse of I − A, where A holds the transitions of those states. The
 * costs of that policy are base + C × steps, for any waiting cost C.
 */
final class Basis {
  private final Chain chain;
  private final double[] goCosts;
  private final double[][] inverse;
  private final BitSet waits = new BitSet();

  /** Starts with every state green. */
  Basis(Chain chain, double[] goCosts) {
    this.chain = chain;
    this.goCosts = goCosts;
    inverse = new double[goCosts.length][goCosts.length];
    for (int m = 0; m < goCosts.length; m++) {
      inverse[m][m] = 1;
    }
  }

  /** Sherman and Morrison's update for one changed row, in O(K²). */
  void turnRed(int state) {
    int n = goCosts.length;
    double[] row = new double[n];
    for (int k = 0; k < n; k++) {
      double chance = chain.chance(state, k);
      for (int j = 0; chance > 0 && j < n; j++) {
        row[j] += chance * inverse[k][j];
      }
    }
    waits.set(state);
    // 1 − row[state], summed over the other green states so that nothing cancels.
    double escape = 0;
    for (int j = waits.nextClearBit(0); j < n; j = waits.nextClearBit(j + 1)) {
      escape += row[j];
    }
    for (double[] target : inverse) {
      double factor = target[state] / escape;
      for (int j = 0; j < n; j++) {
        target[j] += factor * row[j];
      }
    }
  }

  BitSet waits() {
    return (BitSet) waits.clone();
  }

  /** The expected cost of leaving, waiting aside. */
  double[] base() {
    return solve(m -> waits.get(m) ? 0 : goCosts[m]);
  }

  /** The expected number of steps waited. */
  double[] steps() {
    return solve(m -> waits.get(m) ? 1 : 0);
  }

  double[] costs(double waitCost) {
    return solve(m -> waits.get(m) ? waitCost : goCosts[m]);
  }

  private double[] solve(IntToDoubleFunction rightSide) {
    double[] column = IntStream.range(0, goCosts.length).mapToDouble(rightSide).toArray();
    return Arrays.stream(inverse).mapToDouble(row -> Chain.dot(row, column)).toArray();
  }
}
