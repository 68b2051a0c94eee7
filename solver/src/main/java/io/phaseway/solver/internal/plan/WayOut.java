package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Leads a vehicle out from among closed edges, which no search for a route may enter. */
final class WayOut {
  private record Lead(int[] edges, double seconds) {}

  private WayOut() {}

  /**
   * The shortest lead over {@code passable} edges for which {@code onward} gives a whole route, and
   * that route; null if there is none.
   */
  static int @Nullable [] find(
      Question question, IntPredicate passable, Function<int[], int @Nullable []> onward) {
    Network network = question.graph().network();
    Queue<Lead> leads = new PriorityQueue<>(Comparator.comparingDouble(Lead::seconds));
    BitSet met = new BitSet();
    for (Lead lead = new Lead(new int[0], 0); lead != null; lead = leads.poll()) {
      int count = lead.edges.length;
      int[] route = count == 0 ? null : onward.apply(lead.edges);
      if (route != null) {
        return route;
      }
      int last = count == 0 ? question.approach().edge() : lead.edges[count - 1];
      int node = last < 0 ? question.node() : network.to(last);
      for (int k = network.outStart(node); k < network.outEnd(node); k++) {
        int edge = network.outEdge(k);
        if (!met.get(edge) && passable.test(edge) && (last < 0 || network.turn(last, edge) >= 0)) {
          met.set(edge);
          int[] longer = Arrays.copyOf(lead.edges, count + 1);
          longer[count] = edge;
          leads.add(new Lead(longer, lead.seconds + question.graph().meanS(edge, question.atMs())));
        }
      }
    }
    return null;
  }
}
