package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An immutable road graph. Edges, nodes and turns are numbered from 0; the numbers hold for one
 * network file only, so whatever is stored names them by id.
 *
 * <p>Banned turns are not among the turns. U-turns are, marked, because whether one may be taken
 * depends on which other exits are open at that moment.
 */
public final class Network {
  private static final double DEFAULT_SPEED_KMH = 40;

  private final Road[] roads;
  private final String[] nodeIds;
  private final Map<String, Integer> edgeIndex;
  private final Map<String, Integer> nodeIndex;
  private final int[] from;
  private final int[] to;
  private final double[] x;
  private final double[] y;
  private final boolean geographic;
  private final Adjacency leaving;
  private final Adjacency entering;
  private final int[] turnStart;
  private final int[] turnFrom;
  private final int[] turnTo;
  private final Adjacency turnsInto;

  Network(NetworkBuilder builder) {
    roads = builder.roads.toArray(Road[]::new);
    nodeIds = builder.nodeIndex.keySet().toArray(String[]::new);
    edgeIndex = new HashMap<>(builder.edgeIndex);
    nodeIndex = new HashMap<>(builder.nodeIndex);
    from = Arrays.stream(roads).mapToInt(road -> builder.node(road.from())).toArray();
    to = Arrays.stream(roads).mapToInt(road -> builder.node(road.to())).toArray();
    geographic = builder.geographic;
    x = new double[nodeIds.length];
    y = new double[nodeIds.length];
    for (int node = 0; node < nodeIds.length; node++) {
      double[] position = builder.positions.get(node);
      x[node] = position == null ? Double.NaN : position[0];
      y[node] = position == null ? Double.NaN : position[1];
    }
    leaving = Adjacency.byKey(from, nodeIds.length);
    entering = Adjacency.byKey(to, nodeIds.length);
    IntStream.Builder tails = IntStream.builder();
    IntStream.Builder heads = IntStream.builder();
    for (int edge = 0; edge < roads.length; edge++) {
      for (int k = outStart(to[edge]); k < outEnd(to[edge]); k++) {
        if (!builder.banned.contains(NetworkBuilder.pair(edge, outEdge(k)))) {
          tails.add(edge);
          heads.add(outEdge(k));
        }
      }
    }
    turnFrom = tails.build().toArray();
    turnTo = heads.build().toArray();
    turnStart = Adjacency.byKey(turnFrom, roads.length).start();
    turnsInto = Adjacency.byKey(turnTo, roads.length);
  }

  public int edgeCount() {
    return roads.length;
  }

  public int nodeCount() {
    return nodeIds.length;
  }

  public int turnCount() {
    return turnTo.length;
  }

  public String edgeId(int edge) {
    return roads[edge].id();
  }

  public String nodeId(int node) {
    return nodeIds[node];
  }

  /** The number of the edge with this id, or -1. */
  public int edgeIndex(String id) {
    return edgeIndex.getOrDefault(id, -1);
  }

  /** The number of the node with this id, or -1. */
  public int nodeIndex(String id) {
    return nodeIndex.getOrDefault(id, -1);
  }

  /** As {@link #edgeIndex}, but an unknown id is bad input. */
  public int requireEdge(String id) {
    return require(edgeIndex(id), "edge", id);
  }

  /** As {@link #nodeIndex}, but an unknown id is bad input. */
  public int requireNode(String id) {
    return require(nodeIndex(id), "node", id);
  }

  public int from(int edge) {
    return from[edge];
  }

  public int to(int edge) {
    return to[edge];
  }

  /** The edge as its source described it. */
  public Road road(int edge) {
    return roads[edge];
  }

  /** The source's typical time, else the time at the speed limit or at a default speed. */
  public double typicalS(int edge) {
    Road road = roads[edge];
    if (!Double.isNaN(road.timeS())) {
      return road.timeS();
    }
    return 3.6
        * road.lengthM()
        / (Double.isNaN(road.speedKmh()) ? DEFAULT_SPEED_KMH : road.speedKmh());
  }

  /** Longitude if {@link #geographic}, else metres east; NaN where unknown. */
  public double x(int node) {
    return x[node];
  }

  /** Latitude if {@link #geographic}, else metres north; NaN where unknown. */
  public double y(int node) {
    return y[node];
  }

  public boolean geographic() {
    return geographic;
  }

  /** The edges leaving a node are {@code outEdge(k)} for k from this up to {@link #outEnd}. */
  public int outStart(int node) {
    return leaving.start()[node];
  }

  public int outEnd(int node) {
    return leaving.start()[node + 1];
  }

  public int outEdge(int k) {
    return leaving.items()[k];
  }

  /** The edges entering a node are {@code inEdge(k)} for k from this up to {@link #inEnd}. */
  public int inStart(int node) {
    return entering.start()[node];
  }

  public int inEnd(int node) {
    return entering.start()[node + 1];
  }

  public int inEdge(int k) {
    return entering.items()[k];
  }

  /** The turns out of an edge are numbered from this up to {@link #turnEnd}. */
  public int turnStart(int edge) {
    return turnStart[edge];
  }

  public int turnEnd(int edge) {
    return turnStart[edge + 1];
  }

  public int turnFrom(int turn) {
    return turnFrom[turn];
  }

  public int turnTo(int turn) {
    return turnTo[turn];
  }

  /** The turns into an edge are {@code turnIn(k)} for k from this up to {@link #turnInEnd}. */
  public int turnInStart(int edge) {
    return turnsInto.start()[edge];
  }

  public int turnInEnd(int edge) {
    return turnsInto.start()[edge + 1];
  }

  public int turnIn(int k) {
    return turnsInto.items()[k];
  }

  /** The turn between two edges, or -1 if they do not meet or it is banned. */
  public int turn(int fromEdge, int toEdge) {
    for (int turn = turnStart(fromEdge); turn < turnEnd(fromEdge); turn++) {
      if (turnTo[turn] == toEdge) {
        return turn;
      }
    }
    return -1;
  }

  /** Whether the turn leads straight back along the road just driven. */
  public boolean isUTurn(int turn) {
    return to[turnTo[turn]] == from[turnFrom[turn]];
  }

  private static int require(int index, String kind, String id) {
    if (index < 0) {
      throw new BadInputException("unknown " + kind + " '" + id + "'");
    }
    return index;
  }
}
