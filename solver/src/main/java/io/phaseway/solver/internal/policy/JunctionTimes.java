package io.phaseway.solver.internal.policy;

import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Dijkstra's algorithm over junctions. It ignores turn rules, so its times are lower bounds. */
public final class JunctionTimes {
  private JunctionTimes() {}

  /** By junction, the least time from the root or, if not {@code forward}, to it. */
  public static float[] of(Network network, int root, boolean forward, IntToDoubleFunction edgeS) {
    float[] seconds = new float[network.nodeCount()];
    Arrays.fill(seconds, Float.POSITIVE_INFINITY);
    EdgeQueue queue = new EdgeQueue();
    queue.push(root, 0);
    while (!queue.isEmpty()) {
      float key = (float) queue.topKey();
      int node = queue.pop();
      if (Float.isInfinite(seconds[node])) {
        seconds[node] = key;
        int end = forward ? network.outEnd(node) : network.inEnd(node);
        for (int k = forward ? network.outStart(node) : network.inStart(node); k < end; k++) {
          int edge = forward ? network.outEdge(k) : network.inEdge(k);
          queue.push(
              forward ? network.to(edge) : network.from(edge), key + edgeS.applyAsDouble(edge));
        }
      }
    }
    return seconds;
  }
}
