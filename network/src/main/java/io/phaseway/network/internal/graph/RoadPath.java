package io.phaseway.network.internal.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Consecutive edges, driven from a point on the first to a point on the last. There is at least
 * one.
 *
 * @param from the fraction of the first edge at which the path begins
 * @param to the fraction of the last edge at which it ends
 */
public record RoadPath(int[] edges, double from, double to) {
  /** The fraction at which the k-th edge is entered. */
  public double start(int k) {
    return k == 0 ? from : 0;
  }

  /** The fraction at which the k-th edge is left. */
  public double end(int k) {
    return k == edges.length - 1 ? to : 1;
  }

  /** How much of the k-th edge is driven. */
  public double share(int k) {
    return Math.max(0, end(k) - start(k));
  }

  public int last() {
    return edges[edges.length - 1];
  }

  /** This path and then another, which begins on this one's last edge or at its end. */
  public RoadPath then(RoadPath next) {
    int skipped = next.edges[0] == last() && next.from >= to ? 1 : 0;
    return new RoadPath(
        IntStream.concat(Arrays.stream(edges), Arrays.stream(next.edges).skip(skipped)).toArray(),
        from,
        next.to);
  }
}
