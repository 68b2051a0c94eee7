package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.policy.EdgeQueue;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Mean times between every node and one site, ignoring turn rules, with the site's edges at their
 * best. They tell at a glance which sites cannot matter to a trip.
 */
record SiteReach(float[] towardS, float[] onwardS) {
  static SiteReach of(Site site, PhGraph graph, long atMs) {
    IntToDoubleFunction meanS =
        edge ->
            site.timesS().containsKey(edge)
                ? Arrays.stream(site.timesS().get(edge)).min().orElseThrow()
                : graph.meanS(edge, atMs);
    return new SiteReach(
        search(graph.network(), site.node(), false, meanS),
        search(graph.network(), site.node(), true, meanS));
  }

  double viaS(int from, int to) {
    return (double) towardS[from] + onwardS[to];
  }

  private static float[] search(
      Network network, int root, boolean forward, IntToDoubleFunction meanS) {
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
              forward ? network.to(edge) : network.from(edge), key + meanS.applyAsDouble(edge));
        }
      }
    }
    return seconds;
  }
}
