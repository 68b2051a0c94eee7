package io.phaseway.network.internal.hierarchy;

import static io.phaseway.network.internal.hierarchy.Hierarchy.NONE;

import java.util.Arrays;

/**
 * The least cost from any edge to the nearest of some destinations under a metric, worked out only
 * for the edges that are asked about and their ancestors (Strasser and Zeitz, 2021). Not for
 * several threads.
 */
public final class Potentials {
  private static final int UNKNOWN = -1;

  /** By vertex: the cost by arcs that only descend, and the least cost by any. */
  private final int[] descending;

  private final int[] least;

  /** The vertices whose least cost is known, in the order in which they were climbed. */
  private final int[] known;

  private int knownCount;

  /** From {@code firstEnd} on, the destinations' vertices and their ancestors. */
  private final int[] ends;

  private int firstEnd;
  private Hierarchy.Metric metric;

  @SuppressWarnings("NullAway.Init") // Nothing is asked before the first aim.
  public Potentials(int edges) {
    descending = new int[edges];
    least = new int[edges];
    known = new int[edges];
    ends = new int[edges];
    firstEnd = edges;
    Arrays.fill(descending, NONE);
    Arrays.fill(least, UNKNOWN);
  }

  /** Begins anew, for destinations that are so many seconds on from entering each of some edges. */
  public void aim(Hierarchy.Metric metric, int[] edges, double[] seconds, int seeds) {
    for (; knownCount > 0; knownCount--) {
      least[known[knownCount - 1]] = UNKNOWN;
    }
    for (int k = firstEnd; k < ends.length; k++) {
      descending[ends[k]] = NONE;
    }
    this.metric = metric;
    int[] parents = metric.hierarchy.parents;
    // Each chain of ancestors goes before the chains that it joins, and so before its parents.
    int first = ends.length;
    for (int k = 0; k < seeds; k++) {
      int seed = metric.hierarchy.ranks[edges[k]];
      descending[seed] = Math.min(descending[seed], Hierarchy.units(seconds[k]));
      int length = 0;
      for (int vertex = seed; vertex >= 0 && least[vertex] == UNKNOWN; vertex = parents[vertex]) {
        least[vertex] = NONE;
        known[length++] = vertex;
      }
      first -= length;
      System.arraycopy(known, 0, ends, first, length);
    }
    firstEnd = first;
    int[] start = metric.downs.start;
    int[] heads = metric.downs.higher;
    int[] down = metric.down;
    for (int k = first; k < ends.length; k++) {
      int vertex = ends[k];
      least[vertex] = UNKNOWN;
      int here = descending[vertex];
      for (int arc = start[vertex], end = start[vertex + 1]; here < NONE && arc < end; arc++) {
        descending[heads[arc]] = Math.min(descending[heads[arc]], here + down[arc]);
      }
    }
  }

  /** From entering the edge; infinite if there is no way. */
  public double secondsFrom(int edge) {
    int vertex = metric.hierarchy.ranks[edge];
    if (least[vertex] == UNKNOWN) {
      climb(vertex);
    }
    return least[vertex] == NONE
        ? Double.POSITIVE_INFINITY
        : least[vertex] * (1 / Hierarchy.UNITS_PER_S);
  }

  private void climb(int first) {
    Hierarchy hierarchy = metric.hierarchy;
    int[] up = metric.up;
    int before = knownCount;
    for (int vertex = first;
        vertex >= 0 && least[vertex] == UNKNOWN;
        vertex = hierarchy.parents[vertex]) {
      known[knownCount++] = vertex;
    }
    int[] start = metric.ups.start;
    int[] heads = metric.ups.higher;
    for (int k = knownCount - 1; k >= before; k--) {
      int vertex = known[k];
      int cost = descending[vertex];
      for (int arc = start[vertex], end = start[vertex + 1]; arc < end; arc++) {
        cost = Math.min(cost, up[arc] + least[heads[arc]]);
      }
      least[vertex] = cost;
    }
  }
}
