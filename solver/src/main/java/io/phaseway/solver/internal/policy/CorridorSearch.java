package io.phaseway.solver.internal.policy;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.RouteMoments;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the edges that the trips in demand could want: those on a route whose mean exceeds the
 * least by a few deviations at most, the smallest detours first, up to a limit.
 *
 * <p>This is Dijkstra's algorithm forward from all trips at once, with each turn's regret as its
 * cost. A best turn costs nothing, so whatever is taken comes with its whole way to the
 * destination.
 */
final class CorridorSearch {
  private static final int SMALLEST_LIMIT = 300;
  private static final double LEAST_SLACK = 0.1;

  private final MeanTree tree;
  private final Effort effort;
  private final List<Start> starts = new ArrayList<>();
  private double variance;
  private int routeEdges;
  private double longestS;

  private record Start(int edge, int[] exits, int best, double slackS) {}

  CorridorSearch(MeanTree tree, Effort effort) {
    this.tree = tree;
    this.effort = effort;
  }

  /** Adds a vehicle; false if it has arrived or has no way. */
  boolean add(int node, int edge) {
    if (node == tree.destination()) {
      if (edge >= 0) {
        starts.add(new Start(edge, new int[] {edge}, edge, 0));
      }
      return false;
    }
    int[] exits = tree.exits().from(node, edge);
    int best = tree.bestOf(exits);
    if (best < 0) {
      return false;
    }
    int[] route = tree.route(best);
    RouteMoments moments = RouteMoments.of(tree.graph(), Approach.START, route, tree.nowMs());
    double slackS =
        effort.slackSds() * Math.sqrt(moments.variance()) + LEAST_SLACK * moments.meanS();
    tree.widen(best, slackS);
    starts.add(new Start(edge, exits, best, slackS));
    variance += moments.variance();
    routeEdges += route.length;
    longestS = Math.max(longestS, moments.meanS());
    return true;
  }

  /** What one edge adds to the variance of the trips' routes, on average. */
  double variancePerEdge() {
    return variance / Math.max(1, routeEdges);
  }

  double longestS() {
    return longestS;
  }

  Corridor corridor() {
    BitSet taken = new BitSet(tree.found());
    BitSet settled = new BitSet(tree.found());
    EdgeQueue queue = new EdgeQueue();
    double widest = starts.stream().mapToDouble(Start::slackS).max().orElse(0);
    int size = 0;
    for (Start start : starts) {
      size += takeWayFrom(tree.rank(start.best()), taken);
    }
    long limit = Math.max(SMALLEST_LIMIT, (long) effort.breadth() * size);
    for (Start start : starts) {
      size += start.edge() < 0 ? 0 : takeWayFrom(tree.rank(start.edge()), taken);
      for (int exit : start.exits()) {
        double regretS = regretS(tree.rank(start.best()), exit);
        if (Double.isFinite(regretS)) {
          // Every exit at hand is valued, however poor, so that advice can show it.
          size += takeWayFrom(tree.rank(exit), taken);
          queue.push(tree.rank(exit), widest - start.slackS() + regretS);
        }
      }
    }
    Network network = tree.graph().network();
    while (!queue.isEmpty() && queue.topKey() <= widest && size < limit) {
      double spent = queue.topKey();
      int rank = queue.pop();
      if (settled.get(rank) || tree.best(rank) < 0) {
        size += takeWayFrom(rank, taken);
        continue;
      }
      settled.set(rank);
      size += takeWayFrom(rank, taken);
      int edge = tree.edge(rank);
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        double total = spent + regretS(tree.best(rank), network.turnTo(turn));
        if (total <= widest && tree.exits().allows(turn)) {
          queue.push(tree.rank(network.turnTo(turn)), total);
        }
      }
    }
    return new Corridor(tree, taken.stream().toArray());
  }

  private double regretS(int bestRank, int edge) {
    return tree.rank(edge) < 0 ? Double.POSITIVE_INFINITY : tree.regretS(bestRank, tree.rank(edge));
  }

  private int takeWayFrom(int first, BitSet taken) {
    int added = 0;
    for (int rank = first; rank >= 0 && !taken.get(rank); rank = tree.best(rank)) {
      taken.set(rank);
      added++;
    }
    return added;
  }
}
