package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * The textbook search over turns on time-dependent means, against which the product's is checked.
 */
final class PlainDijkstra {
  private record Label(int edge, double entryS, double meanS, int penalties) {
    double costS() {
      return entryS + Exits.PENALTY_S * penalties;
    }
  }

  private PlainDijkstra() {}

  /** The least cost between two junctions from a standing start; infinite if there is no way. */
  static double costS(PhGraph graph, Exits exits, int from, int to, long atMs) {
    Network network = graph.network();
    Queue<Label> queue = new PriorityQueue<>(Comparator.comparingDouble(Label::costS));
    for (int edge : exits.from(from, -1)) {
      queue.add(new Label(edge, 0, graph.meanS(edge, atMs), 0));
    }
    BitSet settled = new BitSet();
    double leastS = Double.POSITIVE_INFINITY;
    while (!queue.isEmpty() && queue.element().costS() < leastS) {
      Label label = queue.remove();
      if (network.to(label.edge) == to) {
        leastS = Math.min(leastS, label.costS() + label.meanS);
      } else if (!settled.get(label.edge)) {
        settled.set(label.edge);
        double exitS = label.entryS + label.meanS;
        for (int turn = network.turnStart(label.edge); turn < network.turnEnd(label.edge); turn++) {
          int next = network.turnTo(turn);
          if (exits.allows(turn) && !settled.get(next)) {
            double meanS = graph.meanS(next, atMs + (long) (1000 * exitS));
            queue.add(
                new Label(
                    next,
                    exitS + graph.turnS(turn, label.meanS, meanS),
                    meanS,
                    label.penalties + exits.penalty(turn)));
          }
        }
      }
    }
    return leastS;
  }
}
