package io.phaseway.network.internal.graph;

import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Tells the other direction of a road from a different road between the same two junctions.
 *
 * <p>Of the edges that lead back, the U-turn is the one most like the edge just driven, provided
 * that it is like enough: by course where both have a geometry, else by length. Times alone rule
 * nothing out, since the two directions of a road may differ in speed.
 */
record UTurns(Road[] roads, double[][] shapes, boolean geographic) {
  private static final double SAME_COURSE_M = 10;
  private static final double SAME_LENGTH_M = 10;
  private static final double SAME_LENGTH_SHARE = 0.2;

  /** Marks the U-turns. */
  BitSet among(int[] turnStart, int[] turnTo, int[] from, int[] to) {
    BitSet marked = new BitSet(turnTo.length);
    for (int edge = 0; edge < roads.length; edge++) {
      double least = 1;
      for (int turn = turnStart[edge]; turn < turnStart[edge + 1]; turn++) {
        int back = turnTo[turn];
        if (back != edge && to[back] == from[edge]) {
          double unlike = unlikeness(edge, back);
          if (unlike < least) {
            least = unlike;
            marked.clear(turnStart[edge], turn);
          }
          marked.set(turn, unlike <= least);
        }
      }
    }
    return marked;
  }

  /** 0 for a perfect mirror image, above 1 for a different road. */
  private double unlikeness(int edge, int back) {
    if (shapes[edge].length > 0 && shapes[back].length > 0) {
      double[] mirror = Geometry.reversed(shapes[back]);
      return Arrays.equals(shapes[edge], mirror) ? 0 : gapM(shapes[edge], mirror) / SAME_COURSE_M;
    }
    double there = roads[edge].lengthM();
    double home = roads[back].lengthM();
    if (!Double.isNaN(there + home)) {
      return Math.abs(there - home)
          / Math.max(SAME_LENGTH_M, SAME_LENGTH_SHARE * Math.max(there, home));
    }
    double apartS = Math.abs(roads[edge].timeS() - roads[back].timeS());
    return Double.isNaN(apartS) ? 1 : apartS / (1 + apartS);
  }

  private double gapM(double[] one, double[] other) {
    double gap = 0;
    for (int quarter = 1; quarter < 4; quarter++) {
      double[] a = Geometry.along(one, quarter / 4.0, geographic);
      double[] b = Geometry.along(other, quarter / 4.0, geographic);
      gap = Math.max(gap, Geometry.distanceM(a[0], a[1], b[0], b[1], geographic));
    }
    return gap;
  }
}
