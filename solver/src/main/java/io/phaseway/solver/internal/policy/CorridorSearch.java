package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.forecast.RouteMoments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the edges that the trips in demand could want: those on a route whose mean exceeds the
 * least by a few deviations at most, the smallest detours first, up to a limit.
 *
 * <p>This is Dijkstra's algorithm forward from all trips at once, with the time that each turn
 * loses as its cost. A best turn costs nothing, so whatever is taken comes with its whole way to
 * the destination.
 */
final class CorridorSearch {
  private static final int SMALLEST_LIMIT = 300;
  private static final double LEAST_SLACK = 0.1;
  private static final int MOST_HALVINGS = 2;

  private final MeanTree tree;
  private final Effort effort;
  private final List<Start> starts = new ArrayList<>();
  private double variance;
  private int routeEdges;
  private double longestS;

  private record Start(int[] exits, int best, double slackS) {}

  CorridorSearch(MeanTree tree, Effort effort) {
    this.tree = tree;
    this.effort = effort;
  }

  /**
   * Adds a vehicle that reaches a junction by an edge, or by none if -1; false if it has no way.
   */
  boolean add(int node, int edge) {
    int best = tree.bestOf(Approach.at(edge, new double[] {1}), tree.exits().from(node, edge));
    if (best < 0) {
      return false;
    }
    int[] route = tree.route(best);
    double lastShare = tree.lastShare(route[route.length - 1]);
    RouteMoments moments =
        RouteMoments.of(
            new Drive(tree.graph(), Approach.START, route, lastShare, tree.nowMs(), false));
    double slackS =
        effort.slackSds() * Math.sqrt(moments.variance()) + LEAST_SLACK * moments.meanS();
    // Every exit of the junction, since another trip may start there or come by another edge.
    double limitS = tree.cost(best) + slackS + longestTurnS(edge, best);
    int[] exits =
        Arrays.stream(tree.exits().from(node, -1))
            .filter(
                exit ->
                    exit == best
                        || tree.costsAtMost(exit, limitS + tree.graph().meanS(exit, tree.nowMs())))
            .toArray();
    starts.add(new Start(exits, best, slackS));
    variance += moments.variance();
    routeEdges += route.length;
    longestS = Math.max(longestS, moments.meanS());
    return true;
  }

  /** How much a rival exit can gain on the best one by its turn alone. */
  private double longestTurnS(int edge, int best) {
    if (edge < 0) {
      return 0;
    }
    PhGraph graph = tree.graph();
    Network network = graph.network();
    double beforeS = graph.meanS(edge, tree.nowMs());
    double leastS = 0;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      leastS = Math.min(leastS, graph.turnS(turn, beforeS, tree.meanS(best)));
    }
    return graph.turnS(network.turn(edge, best), beforeS, tree.meanS(best)) - leastS;
  }

  /** What one edge adds to the variance of the trips' routes, on average. */
  double variancePerEdge() {
    return variance / Math.max(1, routeEdges);
  }

  double longestS() {
    return longestS;
  }

  /**
   * The limit is mostly reached long before the widest detour, so the tree grows only as needed.
   */
  Corridor corridor() {
    double widestS = starts.stream().mapToDouble(Start::slackS).max().orElse(0);
    Corridor corridor = null;
    for (int halvings = MOST_HALVINGS; corridor == null; halvings--) {
      corridor = within(Math.scalb(widestS, -halvings), widestS);
    }
    return corridor;
  }

  /**
   * Null if detours that lose up to {@code reachS} neither fill the corridor nor are all there are.
   */
  private @Nullable Corridor within(double reachS, double widestS) {
    starts.forEach(
        start -> tree.widen(tree.cost(start.best()) + start.slackS() + reachS - widestS));
    BitSet taken = new BitSet(tree.found());
    BitSet settled = new BitSet(tree.found());
    EdgeQueue queue = new EdgeQueue();
    int size = 0;
    for (Start start : starts) {
      size += takeWayFrom(start.best(), taken);
    }
    long limit = Math.max(SMALLEST_LIMIT, (long) effort.breadth() * size);
    for (Start start : starts) {
      for (int exit : start.exits()) {
        // Every exit at hand is valued, however poor, so that advice can show it.
        size += takeWayFrom(exit, taken);
        queue.push(exit, widestS - start.slackS() + tree.toGoS(exit) - tree.toGoS(start.best()));
      }
    }
    Network network = tree.graph().network();
    while (!queue.isEmpty() && queue.topKey() <= reachS && size < limit) {
      double spent = queue.topKey();
      int edge = queue.pop();
      size += takeWayFrom(edge, taken);
      if (settled.get(tree.rank(edge)) || tree.next(edge) < 0) {
        continue;
      }
      settled.set(tree.rank(edge));
      double beyondS = tree.toGoS(edge) - tree.meanS(edge);
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        int next = network.turnTo(turn);
        if (tree.isRival(edge, turn)) {
          double lostS = Math.max(0, tree.turnS(turn, edge, next) + tree.toGoS(next) - beyondS);
          if (spent + lostS <= reachS) {
            queue.push(next, spent + lostS);
          }
        }
      }
    }
    return size < limit && reachS < widestS ? null : new Corridor(tree, taken.stream().toArray());
  }

  private int takeWayFrom(int first, BitSet taken) {
    int added = 0;
    for (int edge = first; edge >= 0 && !taken.get(tree.rank(edge)); edge = tree.next(edge)) {
      taken.set(tree.rank(edge));
      added++;
    }
    return added;
  }
}
