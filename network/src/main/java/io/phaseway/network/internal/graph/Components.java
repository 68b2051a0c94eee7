package io.phaseway.network.internal.graph;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The strongly connected parts of a network: sets of edges that can all be driven to from one
 * another. Kosaraju's algorithm on the turns, without recursion, in linear time.
 */
public final class Components {
  private final int[] part;
  private final int[] sizes;
  private final int largest;

  /** Finds the parts that the {@code usable} turns hold together. */
  public Components(Network network, IntPredicate usable) {
    int edges = network.edgeCount();
    part = new int[edges];
    sizes = new int[edges];
    Arrays.fill(part, -1);
    int[] finished = finishingOrder(network, usable);
    int[] stack = new int[edges];
    for (int i = edges - 1; i >= 0; i--) {
      int root = finished[i];
      if (part[root] >= 0) {
        continue;
      }
      int depth = 0;
      stack[depth++] = root;
      part[root] = root;
      while (depth > 0) {
        int edge = stack[--depth];
        sizes[root]++;
        for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
          int before = network.turnFrom(network.turnIn(k));
          if (part[before] < 0 && usable.test(network.turnIn(k))) {
            part[before] = root;
            stack[depth++] = before;
          }
        }
      }
    }
    largest = Arrays.stream(sizes).max().orElse(0);
  }

  /** The number of edges in the largest part. */
  public int largestSize() {
    return largest;
  }

  /** The number of edges in the part that holds this one. */
  public int sizeAround(int edge) {
    return sizes[part[edge]];
  }

  private static int[] finishingOrder(Network network, IntPredicate usable) {
    int edges = network.edgeCount();
    int[] order = new int[edges];
    int[] nextTurn = IntStream.range(0, edges).map(network::turnStart).toArray();
    int[] stack = new int[edges];
    boolean[] seen = new boolean[edges];
    int done = 0;
    for (int root = 0; root < edges; root++) {
      int depth = 0;
      if (!seen[root]) {
        seen[root] = true;
        stack[depth++] = root;
      }
      while (depth > 0) {
        int edge = stack[depth - 1];
        if (nextTurn[edge] == network.turnEnd(edge)) {
          order[done++] = edge;
          depth--;
          continue;
        }
        int turn = nextTurn[edge]++;
        int next = network.turnTo(turn);
        if (!seen[next] && usable.test(turn)) {
          seen[next] = true;
          stack[depth++] = next;
        }
      }
    }
    return order;
  }
}
