package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import java.util.function.IntToDoubleFunction;

/**
 * The least-mean way to one destination from the start of every edge, turn times included:
 * Dijkstra's algorithm run backward over turns, and only as far as it is asked. A policy is solved
 * on it. Given a lower bound on the time from the vehicles to each edge it is A*, and finds the
 * same ways from far fewer edges.
 *
 * <p>An edge is <em>ranked</em> in the order in which it leaves the queue, which is after its best
 * successor. An edge that holds the destination ends every way, and is priced only up to that
 * point. The penalties of {@link Exits} count as long delays. Not for several threads.
 */
public final class MeanTree {

  private static final int QUEUED = -1;

  private final PhGraph graph;
  private final Network network;
  private final Exits exits;
  private final Waypoint destination;
  private final long nowMs;
  private final long arrivalMs;
  private final IntToDoubleFunction leastToS;

  private final EdgeQueue queue = new EdgeQueue();

  /** By rank. Every other column is by edge. */
  private final int[] edges;

  /** The rank plus 1, {@link #QUEUED}, or 0 for an edge not yet met. */
  private final int[] ranks;

  private final int[] next;
  private final double[] toGoS;
  private final float[] meansS;
  private final short[] penalties;
  private int found;

  /**
   * Prices each edge for when a vehicle that arrives at {@code arrivalMs} would drive it, but for
   * no earlier than {@code nowMs}.
   */
  public MeanTree(PhGraph graph, Exits exits, Waypoint destination, long nowMs, long arrivalMs) {
    this(graph, exits, destination, nowMs, arrivalMs, edge -> 0);
  }

  /**
   * The same, aimed by the least time until each edge is entered. That is 0 for the vehicles'
   * exits.
   */
  MeanTree(
      PhGraph graph,
      Exits exits,
      Waypoint destination,
      long nowMs,
      long arrivalMs,
      IntToDoubleFunction leastToS) {
    this.leastToS = leastToS;
    this.graph = graph;
    this.exits = exits;
    this.destination = destination;
    this.nowMs = nowMs;
    this.arrivalMs = arrivalMs;
    network = graph.network();
    ranks = new int[network.edgeCount()];
    edges = new int[ranks.length];
    next = new int[ranks.length];
    toGoS = new double[ranks.length];
    meansS = new float[ranks.length];
    penalties = new short[ranks.length];
    for (Place end : destination.ends(network)) {
      int edge = end.edge();
      meansS[edge] = (float) (lastShare(edge) * graph.meanS(edge, Math.max(nowMs, arrivalMs)));
      queue(edge, -1, meansS[edge], 0);
    }
  }

  private void queue(int edge, int successor, double seconds, int penalty) {
    ranks[edge] = QUEUED;
    next[edge] = successor;
    toGoS[edge] = seconds;
    penalties[edge] = (short) penalty;
    double key = cost(edge) + (successor < 0 ? 0 : leastToS.applyAsDouble(edge));
    if (key < Double.POSITIVE_INFINITY) {
      queue.push(edge, key);
    }
  }

  private void expand() {
    int edge = queue.pop();
    if (ranks[edge] > 0) {
      return;
    }
    edges[found] = edge;
    ranks[edge] = ++found;

    long pricedMs = Math.max(nowMs, arrivalMs - (long) (1000 * toGoS[edge]));
    for (int k = network.turnInStart(edge), end = network.turnInEnd(edge); k < end; k++) {
      int turn = network.turnIn(k);
      int before = network.turnFrom(turn);
      boolean met = ranks[before] != 0;
      if (ranks[before] > 0 || (met && next[before] < 0) || !exits.allows(turn)) {
        continue;
      }
      if (!met) {
        meansS[before] = (float) graph.meanS(before, pricedMs);
      }
      double seconds =
          meansS[before] + graph.turnS(turn, meansS[before], meansS[edge]) + toGoS[edge];
      int penalty = penalties[edge] + exits.penalty(turn);
      if (!met || seconds + Exits.PENALTY_S * penalty < cost(before)) {
        queue(before, edge, seconds, penalty);
      }
    }
  }

  /**
   * The best of the edges out of the junction that a vehicle approaches, with the turn into it; -1
   * if none leads to the destination.
   */
  public int bestOf(Approach approach, int[] candidates) {
    while (true) {
      int choice = -1;
      double least = Double.POSITIVE_INFINITY;
      boolean open = false;
      for (int edge : candidates) {
        double cost = ranks[edge] > 0 ? entryS(approach, edge) + cost(edge) : least;
        open |= ranks[edge] <= 0;
        choice = cost < least ? edge : choice;
        least = Math.min(least, cost);
      }
      // No turn saves more than the time that is left before it.
      if (!open || queue.isEmpty() || least + approach.remainingS() <= queue.topKey()) {
        return choice;
      }
      for (int step = 0; step < 32 && !queue.isEmpty(); step++) {
        expand();
      }
    }
  }

  /** Ranks every edge on a vehicle's way that costs at most so much. */
  void widen(double costS) {
    while (!queue.isEmpty() && queue.topKey() <= costS) {
      expand();
    }
  }

  /** Whether the way by a vehicle's exit costs at most so much. If so, the exit is ranked. */
  boolean costsAtMost(int exit, double costS) {
    while (ranks[exit] <= 0 && !queue.isEmpty() && queue.topKey() <= costS) {
      expand();
    }
    return ranks[exit] > 0 && cost(exit) <= costS;
  }

  /** Ranks every edge that leads to the destination. */
  public void complete() {
    while (!queue.isEmpty()) {
      expand();
    }
  }

  /** The mean time from the start of the edge to the destination; infinite if there is no way. */
  public double secondsFrom(int edge) {
    while (ranks[edge] <= 0 && !queue.isEmpty()) {
      expand();
    }
    return ranks[edge] > 0 ? toGoS[edge] : Double.POSITIVE_INFINITY;
  }

  /** The least-mean route that starts with a ranked edge. */
  public int[] route(int first) {
    int length = 0;
    for (int edge = first; edge >= 0; edge = next[edge]) {
      length++;
    }
    int[] route = new int[length];
    for (int k = 0, edge = first; edge >= 0; edge = next[edge]) {
      route[k++] = edge;
    }
    return route;
  }

  /** How many edges are ranked so far. */
  public int found() {
    return found;
  }

  /** How much of the last edge of a route is driven. */
  public double lastShare(int edge) {
    return destination.drivenShare(network, edge);
  }

  public PhGraph graph() {
    return graph;
  }

  public Exits exits() {
    return exits;
  }

  public Waypoint destination() {
    return destination;
  }

  public long nowMs() {
    return nowMs;
  }

  /** The edge's rank, or a negative number. */
  int rank(int edge) {
    return ranks[edge] - 1;
  }

  int edge(int rank) {
    return edges[rank];
  }

  /** The best successor of a ranked edge, or -1 for one that holds the destination. */
  int next(int edge) {
    return next[edge];
  }

  double meanS(int edge) {
    return meansS[edge];
  }

  double toGoS(int edge) {
    return toGoS[edge];
  }

  /** The time of a turn between two ranked edges. */
  double turnS(int turn, int from, int to) {
    return graph.turnS(turn, meansS[from], meansS[to]);
  }

  /** The cost of the turn into a ranked edge for a vehicle that approaches it so. */
  private double entryS(Approach approach, int edge) {
    return approach.turnS(graph, edge, meansS[edge], nowMs)
        + Exits.PENALTY_S * exits.penalty(approach.edge(), edge);
  }

  /** The penalties on the way from the end of a ranked edge. */
  int penalties(int edge) {
    return penalties[edge];
  }

  /**
   * Whether the way by a turn out of a ranked edge has no more penalties than that edge's best way.
   */
  boolean isRival(int edge, int turn) {
    int to = network.turnTo(turn);
    return ranks[to] > 0
        && exits.allows(turn)
        && exits.penalty(turn) + penalties[to] <= penalties[edge];
  }

  /** The time to go and the penalties. */
  double cost(int edge) {
    return toGoS[edge] + Exits.PENALTY_S * penalties[edge];
  }
}
