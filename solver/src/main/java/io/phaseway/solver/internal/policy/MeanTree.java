package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Exits;

/**
 * The least-mean way to one destination from the end of every edge: Dijkstra's algorithm run
 * backward over turns, and only as far as it is asked.
 *
 * <p>Edges leave the queue by their time to go from their start, so the first turn found out of an
 * edge is its best, and each edge is queued once. An edge is <em>ranked</em> in the order in which
 * it is found, which is after its best successor. Turning round at a dead end counts as a long
 * delay, so that a route does it only where it must. Safe for several threads, provided that each
 * reads only edges that it has reached.
 */
public final class MeanTree {
  private static final double TURN_ROUND_S = 1800;

  private final Network network;
  private final Exits exits;
  private final int destination;
  private final long nowMs;
  private final long arrivalMs;
  private final EdgeQueue queue = new EdgeQueue();

  /** By edge: its rank plus 1, or 0. Every other column is by rank. */
  private final int[] ranks;

  private final int[] edges;
  private final int[] best;
  private final double[] beyondS;
  private final float[] meansS;
  private final short[] turnsRound;
  private int found;
  private volatile PhGraph graph;

  /**
   * Prices each edge for when a vehicle that arrives at {@code arrivalMs} would drive it, but for
   * no earlier than {@code nowMs}.
   */
  public MeanTree(PhGraph graph, Exits exits, int destination, long nowMs, long arrivalMs) {
    this.graph = graph;
    this.exits = exits;
    this.destination = destination;
    this.nowMs = nowMs;
    this.arrivalMs = arrivalMs;
    network = graph.network();
    ranks = new int[network.edgeCount()];
    edges = new int[ranks.length];
    best = new int[ranks.length];
    beyondS = new double[ranks.length];
    meansS = new float[ranks.length];
    turnsRound = new short[ranks.length];
    for (int k = network.inStart(destination); k < network.inEnd(destination); k++) {
      add(network.inEdge(k), -1, 0, 0);
    }
  }

  /** Prices the edges that it has yet to find by a newer model, and lets go of the older. */
  public void continueOn(PhGraph newer) {
    graph = newer;
  }

  private void add(int edge, int next, double beyond, int uTurns) {
    int rank = found++;
    ranks[edge] = found;
    edges[rank] = edge;
    best[rank] = next;
    beyondS[rank] = beyond;
    turnsRound[rank] = (short) uTurns;
    meansS[rank] = (float) graph.meanS(edge, pricedAtMs(rank));
    queue.push(rank, cost(rank));
  }

  private void expand() {
    int rank = queue.pop();
    int edge = edges[rank];
    for (int k = network.turnInStart(edge), end = network.turnInEnd(edge); k < end; k++) {
      int turn = network.turnIn(k);
      int before = network.turnFrom(turn);
      if (ranks[before] == 0 && exits.allows(turn)) {
        add(before, rank, toGoS(rank), turnsRound[rank] + (exits.turnsRound(turn) ? 1 : 0));
      }
    }
  }

  /** The best of these edges to start on, or -1 if none leads to the destination. */
  public synchronized int bestOf(int[] candidates) {
    while (true) {
      int choice = -1;
      for (int edge : candidates) {
        if (ranks[edge] > 0 && (choice < 0 || cost(rank(edge)) < cost(rank(choice)))) {
          choice = edge;
        }
      }
      if (candidates.length == 0
          || queue.isEmpty()
          || (choice >= 0 && cost(rank(choice)) <= queue.topKey())) {
        return choice;
      }
      for (int step = 0; step < 32 && !queue.isEmpty(); step++) {
        expand();
      }
    }
  }

  /**
   * Finds every edge from whose end the way is at most {@code slackS} longer than from the start of
   * {@code edge}.
   */
  public synchronized void widen(int edge, double slackS) {
    double limit = cost(rank(edge)) + slackS;
    while (!queue.isEmpty() && queue.topKey() <= limit) {
      expand();
    }
  }

  /** Finds every edge that leads to the destination. */
  public synchronized void complete() {
    while (!queue.isEmpty()) {
      expand();
    }
  }

  /** The least-mean route that starts with a found edge. */
  public int[] route(int first) {
    int length = 0;
    for (int rank = rank(first); rank >= 0; rank = best[rank]) {
      length++;
    }
    int[] route = new int[length];
    for (int k = 0, rank = rank(first); rank >= 0; rank = best[rank]) {
      route[k++] = edges[rank];
    }
    return route;
  }

  /** The mean time from the start of the edge to the destination; infinite if it is not found. */
  public synchronized double secondsFrom(int edge) {
    return ranks[edge] == 0 ? Double.POSITIVE_INFINITY : toGoS(rank(edge));
  }

  /** Whether the edge is found, and its way turns round no more often than that of {@code best}. */
  public synchronized boolean rivals(int edge, int best) {
    return ranks[edge] > 0 && !turnsRoundMore(rank(edge), rank(best));
  }

  /** How many edges have been found so far. */
  public synchronized int found() {
    return found;
  }

  public PhGraph graph() {
    return graph;
  }

  public Exits exits() {
    return exits;
  }

  public int destination() {
    return destination;
  }

  public long nowMs() {
    return nowMs;
  }

  /** The edge's rank, or -1. */
  int rank(int edge) {
    return ranks[edge] - 1;
  }

  int edge(int rank) {
    return edges[rank];
  }

  /** The rank of the best successor, or -1 for an edge into the destination. */
  int best(int rank) {
    return best[rank];
  }

  double meanS(int rank) {
    return meansS[rank];
  }

  double toGoS(int rank) {
    return beyondS[rank] + meansS[rank];
  }

  private long pricedAtMs(int rank) {
    return Math.max(nowMs, arrivalMs - (long) (1000 * beyondS[rank]));
  }

  /**
   * The mean time lost by taking the edge of rank {@code next} instead of that of rank {@code
   * best}.
   */
  double regretS(int bestRank, int next) {
    return turnsRoundMore(next, bestRank)
        ? Double.POSITIVE_INFINITY
        : Math.max(0, toGoS(next) - toGoS(bestRank));
  }

  /** Whether the way from the edge of one rank turns round more often than that from another. */
  boolean turnsRoundMore(int rank, int otherRank) {
    return turnsRound[rank] > turnsRound[otherRank];
  }

  private double cost(int rank) {
    return toGoS(rank) + TURN_ROUND_S * turnsRound[rank];
  }
}
