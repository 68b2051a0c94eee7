package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A trip between two junctions, with the least-mean way to and from every edge. Routes obey turn
 * bans and closures, and turn round or enter a road for local traffic only if there is no other way
 * at all.
 */
public final class RouteSpace {
  private static final double OUT_OF_THE_WAY_S = 1e9;

  final EdgeTimes times;
  final Network network;
  final int from;
  final int to;
  final int[] firstEdges;

  /** By edge: its mean when it is reached; infinite for one that is not. */
  final double[] meansS;

  /** Least-mean times with the edge included: from the origin, and to the destination. */
  final Tree outward;

  final Tree homeward;

  /** By junction, a time to the destination that no draw can beat. */
  final double[] leastToGoS;

  private final Exits exits;
  private final IllegalTurns illegal;
  private boolean penalised;

  /** By edge, a time and the neighbour toward the root; {@code order} lists parents first. */
  record Tree(double[] seconds, int[] parents, int[] order) {}

  /** Bad input if the two are the same junction, or if no way leads from one to the other. */
  public RouteSpace(EdgeTimes times, Conditions conditions, int from, int to) {
    this.times = times;
    this.from = from;
    this.to = to;
    network = times.network();
    if (from == to) {
      throw new BadInputException(
          "the origin is the destination, " + Limits.quote(network.nodeId(to)));
    }
    exits = Exits.of(network, conditions);
    illegal = new IllegalTurns(times, exits.rules());
    firstEdges =
        Arrays.stream(exits.from(from, -1)).filter(edge -> network.to(edge) != from).toArray();
    meansS = new double[network.edgeCount()];
    Tree tree = grow(firstEdges, true, meansS);
    if (lastEdges().length == 0) {
      penalised = true;
      tree = grow(firstEdges, true, meansS);
    }
    if (lastEdges().length == 0) {
      throw new BadInputException(
          "no open way leads from "
              + Limits.quote(network.nodeId(from))
              + " to "
              + Limits.quote(network.nodeId(to)));
    }
    outward = tree;
    illegal.breakSequences(tree.parents());
    homeward = grow(lastEdges(), false, meansS);
    double[] leastS = new double[meansS.length];
    Arrays.setAll(leastS, this::leastS);
    double[] fromEdgeS = grow(lastEdges(), false, leastS).seconds();
    leastToGoS = new double[network.nodeCount()];
    Arrays.fill(leastToGoS, OUT_OF_THE_WAY_S);
    for (int edge = 0; edge < fromEdgeS.length; edge++) {
      leastToGoS[network.from(edge)] = Math.min(leastToGoS[network.from(edge)], fromEdgeS[edge]);
    }
    leastToGoS[to] = 0;
  }

  private double leastS(int edge) {
    return usable(edge)
        ? times.level(edge, meansS[edge]) * times.leastDraw(edge)
        : OUT_OF_THE_WAY_S;
  }

  /** Whether a route may take the turn: none passes the destination or returns to the origin. */
  boolean allows(int turn) {
    int next = network.turnTo(turn);
    return exits.allows(turn)
        && !illegal.has(turn)
        && (penalised || exits.penalty(turn) == 0)
        && network.from(next) != to
        && network.to(next) != from;
  }

  /** Whether the edge lies on any way from the origin to the destination. */
  boolean usable(int edge) {
    return Double.isFinite(homeward.seconds()[edge]);
  }

  /** The route of least mean. */
  int[] best() {
    int first =
        Arrays.stream(firstEdges)
            .boxed()
            .min(Comparator.comparingDouble(edge -> homeward.seconds()[edge]))
            .orElseThrow();
    return IntStream.iterate(first, edge -> edge >= 0, edge -> homeward.parents()[edge]).toArray();
  }

  double meanS(int[] route) {
    double sum = 0;
    for (int edge : route) {
      sum += meansS[edge];
    }
    return sum;
  }

  double variance(int edge) {
    return times.variance(edge, meansS[edge]);
  }

  private int[] lastEdges() {
    return IntStream.range(network.inStart(to), network.inEnd(to))
        .map(network::inEdge)
        .filter(edge -> Double.isFinite(meansS[edge]))
        .toArray();
  }

  /**
   * Dijkstra's algorithm over turns. An edge's first label is its best, so it is queued once. Going
   * forward, it writes each edge's time.
   */
  private Tree grow(int[] roots, boolean forward, double[] edgesS) {
    double[] seconds = new double[edgesS.length];
    int[] parents = new int[edgesS.length];
    int[] order = new int[edgesS.length];
    Arrays.fill(seconds, Double.POSITIVE_INFINITY);
    if (forward) {
      Arrays.fill(edgesS, Double.POSITIVE_INFINITY);
      illegal.clear();
    }
    EdgeQueue queue = new EdgeQueue();
    for (int root : roots) {
      edgesS[root] = forward ? times.meanS(root, 0) : edgesS[root];
      seconds[root] = edgesS[root];
      parents[root] = -1;
      queue.push(root, seconds[root]);
    }
    int count = 0;
    while (!queue.isEmpty()) {
      int edge = queue.pop();
      order[count++] = edge;
      if (forward) {
        illegal.leave(edge, parents[edge], seconds[edge]);
      }
      int end = forward ? network.turnEnd(edge) : network.turnInEnd(edge);
      for (int k = forward ? network.turnStart(edge) : network.turnInStart(edge); k < end; k++) {
        int turn = forward ? k : network.turnIn(k);
        int next = forward ? network.turnTo(turn) : network.turnFrom(turn);
        if (Double.isInfinite(seconds[next])
            && allows(turn)
            && (forward || Double.isFinite(edgesS[next]))) {
          edgesS[next] = forward ? times.meanS(next, seconds[edge]) : edgesS[next];
          seconds[next] = seconds[edge] + edgesS[next];
          parents[next] = edge;
          queue.push(next, seconds[next]);
        }
      }
    }
    return new Tree(seconds, parents, Arrays.copyOf(order, count));
  }
}
