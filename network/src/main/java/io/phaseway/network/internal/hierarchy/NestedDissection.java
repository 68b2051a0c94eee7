package io.phaseway.network.internal.hierarchy;

import io.phaseway.network.internal.graph.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Orders the edges for contraction. The junctions are split in two by a small cut, whose edges come
 * last, and each side is then split in the same way.
 *
 * <p>A cut is the least one between the first and last quarter of the junctions along a line
 * (Schild and Sommer, 2015). The lines run between junctions that are many edges apart, so that a
 * map needs no coordinates.
 */
final class NestedDissection {
  /** From this many junctions on, several lines are worth trying. */
  private static final int LARGE_CELL = 64;

  private static final int UNSEEN = -2;

  /** A junction's links are at start[node] up to start[node + 1], whichever way they are driven. */
  private final int[] start;

  private final int[] other;

  /** Twice the link's edge, plus 1 at the junction that the edge enters. */
  private final int[] link;

  /** By link: 1 if it carries a unit away from its junction, and −1 if toward it. */
  private final byte[] flow;

  /** By edge: whether it has its rank, and so joins no two junctions any more. */
  private final boolean[] cut;

  private final int[] order;
  private final int[] queue;
  private final int[] via;
  private final int[] parent;
  private final int[] position;
  private int unranked;

  /** The junctions on one side of a cut, and the edges that cross it. */
  private record Cut(int[] side, int edges) {}

  private NestedDissection(Network network) {
    int nodes = network.nodeCount();
    unranked = network.edgeCount();
    start = new int[nodes + 1];
    other = new int[2 * unranked];
    link = new int[2 * unranked];
    for (int node = 0, at = 0; node < nodes; start[++node] = at) {
      for (int k = network.outStart(node); k < network.outEnd(node); k++) {
        other[at] = network.to(network.outEdge(k));
        link[at++] = 2 * network.outEdge(k);
      }
      for (int k = network.inStart(node); k < network.inEnd(node); k++) {
        other[at] = network.from(network.inEdge(k));
        link[at++] = 2 * network.inEdge(k) + 1;
      }
    }
    flow = new byte[2 * unranked];
    cut = new boolean[unranked];
    order = new int[unranked];
    queue = new int[nodes];
    via = new int[nodes];
    parent = new int[nodes];
    position = new int[nodes];
  }

  /**
   * The edges from first to last contracted; none if a cut has over {@code widestCut} edges, as in
   * a network that is nothing like a road map.
   */
  static int[] order(Network network, int widestCut) {
    NestedDissection dissection = new NestedDissection(network);
    Deque<int[]> cells = new ArrayDeque<>();
    cells.addAll(dissection.components(IntStream.range(0, network.nodeCount()).toArray()));
    while (!cells.isEmpty()) {
      int[] cell = cells.pop();
      Cut best = cell.length == 1 ? new Cut(cell, 0) : dissection.bestCut(cell, widestCut);
      if (best.edges > widestCut) {
        return new int[0];
      }
      dissection.rank(cell, best.side);
      if (cell.length > 1) {
        dissection.components(cell).forEach(cells::push);
      }
    }
    return dissection.order;
  }

  /**
   * Ranks the edges between one side and the rest of its cell, or the loops of a last junction.
   * Those of one direction stay together, since no lower way then joins two of the lower half.
   */
  private void rank(int[] cell, int[] side) {
    mark(cell, UNSEEN);
    mark(side, 0);
    for (int entering = 0; entering < 2; entering++) {
      for (int node : side) {
        for (int k = start[node]; k < start[node + 1]; k++) {
          boolean crosses = cell.length == 1 || via[other[k]] == UNSEEN;
          if (crosses && link[k] % 2 == entering && !cut[link[k] / 2]) {
            cut[link[k] / 2] = true;
            order[--unranked] = link[k] / 2;
          }
        }
      }
    }
  }

  private List<int[]> components(int[] cell) {
    List<int[]> components = new ArrayList<>();
    mark(cell, UNSEEN);
    for (int node : cell) {
      if (via[node] == UNSEEN) {
        components.add(Arrays.copyOf(queue, spread(node)));
      }
    }
    return components;
  }

  private Cut bestCut(int[] cell, int widestCut) {
    int[] west = hops(cell, cell.length - 1);
    int[] east = hops(cell, farthest(cell, k -> west[k]));
    List<IntUnaryOperator> lines = new ArrayList<>(List.of(k -> west[k] - east[k]));
    if (cell.length >= LARGE_CELL) {
      int[] north = hops(cell, farthest(cell, k -> Math.min(west[k], east[k])));
      int[] south = hops(cell, farthest(cell, k -> north[k]));
      lines.add(k -> north[k] - south[k]);
      lines.add(k -> west[k] - east[k] + north[k] - south[k]);
      lines.add(k -> west[k] - east[k] - north[k] + south[k]);
    }
    Cut best = new Cut(cell, Integer.MAX_VALUE);
    double least = Double.POSITIVE_INFINITY;
    for (IntUnaryOperator line : lines) {
      Cut found = leastCut(along(cell, line), (int) Math.min(widestCut, least * cell.length / 2));
      double cost =
          (double) found.edges / Math.min(found.side.length, cell.length - found.side.length);
      best = cost < least ? found : best;
      least = Math.min(least, cost);
    }
    return best;
  }

  /** By index in the cell, the number of edges from the junction at one index. */
  private int[] hops(int[] cell, int from) {
    mark(cell, UNSEEN);
    spread(cell[from]);
    return Arrays.stream(cell).map(node -> via[node]).toArray();
  }

  /**
   * Lists the unseen junctions around one in {@code queue}, with their distances in {@code via}.
   */
  private int spread(int root) {
    via[root] = 0;
    queue[0] = root;
    int size = 1;
    for (int at = 0; at < size; at++) {
      int node = queue[at];
      for (int k = start[node]; k < start[node + 1]; k++) {
        if (!cut[link[k] / 2] && via[other[k]] == UNSEEN) {
          via[other[k]] = via[node] + 1;
          queue[size++] = other[k];
        }
      }
    }
    return size;
  }

  private static int farthest(int[] cell, IntUnaryOperator distance) {
    int farthest = 0;
    for (int k = 1; k < cell.length; k++) {
      farthest = distance.applyAsInt(k) > distance.applyAsInt(farthest) ? k : farthest;
    }
    return farthest;
  }

  private static int[] along(int[] cell, IntUnaryOperator line) {
    long[] keys = new long[cell.length];
    Arrays.setAll(keys, k -> (long) line.applyAsInt(k) << 32 | cell[k]);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  /** By augmenting paths, as many at a time as one search finds. It gives up past {@code most}. */
  private Cut leastCut(int[] line, int most) {
    int quarter = Math.max(1, line.length / 4);
    for (int k = 0; k < line.length; k++) {
      position[line[k]] = k;
      for (int at = start[line[k]]; at < start[line[k] + 1]; at++) {
        flow[link[at]] = 0;
      }
    }
    for (int edges = 0; edges <= most; ) {
      mark(line, UNSEEN);
      int size = quarter;
      for (int k = 0; k < quarter; k++) {
        queue[k] = line[k];
        via[line[k]] = -1;
      }
      int before = edges;
      for (int at = 0; at < size; at++) {
        int node = queue[at];
        for (int k = start[node]; k < start[node + 1]; k++) {
          int next = other[k];
          if (!cut[link[k] / 2] && via[next] == UNSEEN && flow[link[k]] < 1) {
            via[next] = link[k];
            parent[next] = node;
            if (position[next] < line.length - quarter) {
              queue[size++] = next;
            } else {
              edges += augment(next) ? 1 : 0;
              via[next] = UNSEEN;
            }
          }
        }
      }
      if (edges == before) {
        return new Cut(Arrays.copyOf(queue, size), edges);
      }
    }
    return new Cut(line, Integer.MAX_VALUE);
  }

  /** Sends a unit along the way by which a junction was found, unless another has filled it. */
  private boolean augment(int sink) {
    for (int node = sink; via[node] >= 0; node = parent[node]) {
      if (flow[via[node]] == 1) {
        return false;
      }
    }
    for (int node = sink; via[node] >= 0; node = parent[node]) {
      flow[via[node]]++;
      flow[via[node] ^ 1]--;
    }
    return true;
  }

  private void mark(int[] nodes, int value) {
    for (int node : nodes) {
      via[node] = value;
    }
  }
}
