package io.phaseway.solver.internal.alternatives;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Ranks every edge by how far the least-mean route through it trails the best route, in standard
 * deviations of their difference. That is Ramsey's rule for when to stop listing paths, with shared
 * edges cancelled; applied to edges, a thousand combinations of ten detours cost only the ten.
 */
final class Candidates {
  private final Crossing crossing;
  private final double[] deviations;

  Candidates(Crossing crossing) {
    this.crossing = crossing;
    int[] best = crossing.best();
    BitSet onBest = new BitSet();
    Arrays.stream(best).forEach(onBest::set);
    double bestS = crossing.meanS(best);
    double bestVariance = Arrays.stream(best).mapToDouble(crossing::variance).sum();
    // An edge's variance counts for the difference off the best route, and against it on it.
    double[] own = new double[crossing.meansS.length];
    for (int edge : crossing.homeward.order()) {
      own[edge] = onBest.get(edge) ? -crossing.variance(edge) : crossing.variance(edge);
    }
    double[] before = along(crossing.outward, own);
    double[] after = along(crossing.homeward, own);
    deviations = new double[own.length];
    for (int edge : crossing.homeward.order()) {
      double behindS =
          crossing.outward.seconds()[edge]
              + crossing.homeward.seconds()[edge]
              - crossing.meansS[edge]
              - bestS;
      double variance = Math.max(1e-18, bestVariance + before[edge] + after[edge] - own[edge]);
      deviations[edge] = onBest.get(edge) ? 0 : behindS / Math.sqrt(variance);
    }
  }

  /** The number of edges that lie on any way. */
  int usable() {
    return crossing.homeward.order().length;
  }

  /** The edges of every such route that trails by no more than so many deviations. */
  BitSet within(double limit) {
    BitSet outward = new BitSet();
    BitSet homeward = new BitSet();
    for (int edge : crossing.homeward.order()) {
      if (deviations[edge] <= limit) {
        markToRoot(crossing.outward, edge, outward);
        markToRoot(crossing.homeward, edge, homeward);
      }
    }
    outward.or(homeward);
    return outward;
  }

  private static void markToRoot(Crossing.Tree tree, int start, BitSet marked) {
    for (int edge = start; edge >= 0 && !marked.get(edge); edge = tree.parents()[edge]) {
      marked.set(edge);
    }
  }

  private static double[] along(Crossing.Tree tree, double[] own) {
    double[] sums = new double[own.length];
    for (int edge : tree.order()) {
      int parent = tree.parents()[edge];
      sums[edge] = own[edge] + (parent < 0 ? 0 : sums[parent]);
    }
    return sums;
  }
}
