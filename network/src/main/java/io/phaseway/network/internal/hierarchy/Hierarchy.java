package io.phaseway.network.internal.hierarchy;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A customizable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016) whose vertices are a
 * network's edges and whose arcs are its turns and their shortcuts. It depends on the map alone.
 * Immutable.
 *
 * <p>A vertex is named by its rank. Its arcs to and from higher ranks all join it to its ancestors
 * in the elimination tree.
 */
public final class Hierarchy {
  /** Road maps stay far below these limits, past which a hierarchy costs more than it saves. */
  private static final int WIDEST_CUT = 600;

  private static final int MOST_ARCS_PER_EDGE = 60;
  private static final int MOST_ARCS = 30_000_000;

  /** Costs are whole hundredths of a second, which add up exactly. */
  static final double UNITS_PER_S = 100;

  /** The cost of no way. Twice it still fits an int. */
  static final int NONE = Integer.MAX_VALUE / 2;

  private static final int DEAREST_TURN = NONE / 100;

  private final Network network;
  final int[] ranks;

  /** By vertex, or −1 for a root. */
  final int[] parents;

  /** The arcs that are driven toward their higher vertex, and those driven from it. */
  private final UpwardArcs ups;

  private final UpwardArcs downs;

  /** The cost of each arc. Immutable. */
  public static final class Metric {
    final Hierarchy hierarchy;
    final UpwardArcs ups;
    final UpwardArcs downs;
    final int[] up;
    final int[] down;

    private Metric(Hierarchy hierarchy, UpwardArcs ups, int[] up, UpwardArcs downs, int[] down) {
      this.hierarchy = hierarchy;
      this.ups = ups;
      this.up = up;
      this.downs = downs;
      this.down = down;
    }

    /** With every turn driven backward, so that potentials are costs from an origin. */
    public Metric reversed() {
      return new Metric(hierarchy, downs, down, ups, up);
    }
  }

  private Hierarchy(Network network, int[] order) {
    this.network = network;
    ranks = new int[order.length];
    IntStream.range(0, order.length).forEach(rank -> ranks[order[rank]] = rank);
    parents = new int[order.length];
    ups = new UpwardArcs(order.length);
    downs = new UpwardArcs(order.length);
  }

  /**
   * The order in which to contract a network's edges, which takes most of the time and is worth
   * storing. It is empty for a network that has no good one.
   */
  public static int[] order(Network network) {
    return NestedDissection.order(network, WIDEST_CUT);
  }

  /**
   * Any order of all edges gives right answers. Null for anything else, and for an order that needs
   * too many shortcuts.
   */
  public static @Nullable Hierarchy contract(Network network, int[] order) {
    int size = network.edgeCount();
    if (!Arrays.equals(
        Arrays.stream(order).sorted().toArray(), IntStream.range(0, size).toArray())) {
      return null;
    }
    Hierarchy hierarchy = new Hierarchy(network, order);
    int[][] seenBy = new int[2][size];
    int[] ancestors = new int[size];
    for (int vertex = 0; vertex < size; vertex++) {
      hierarchy.contract(vertex, order[vertex], seenBy, ancestors);
      if (hierarchy.arcCount() > Math.min(MOST_ARCS, (long) MOST_ARCS_PER_EDGE * size)) {
        return null;
      }
    }
    hierarchy.ups.resize(hierarchy.ups.count);
    hierarchy.downs.resize(hierarchy.downs.count);
    return hierarchy;
  }

  private void contract(int vertex, int edge, int[][] seenBy, int[] ancestors) {
    int[] after = new int[network.turnEnd(edge) - network.turnStart(edge)];
    Arrays.setAll(after, k -> ranks[network.turnTo(network.turnStart(edge) + k)]);
    int[] before = new int[network.turnInEnd(edge) - network.turnInStart(edge)];
    Arrays.setAll(
        before, k -> ranks[network.turnFrom(network.turnIn(network.turnInStart(edge) + k))]);
    ups.contract(vertex, after, downs, seenBy[0]);
    downs.contract(vertex, before, ups, seenBy[1]);
    // Liu's algorithm: the vertex becomes the parent of the trees of its lower neighbours.
    parents[vertex] = -1;
    for (int[] neighbours : new int[][] {after, before}) {
      for (int neighbour : neighbours) {
        for (int low = neighbour; low < vertex; ) {
          int next = parents[low] < 0 ? vertex : ancestors[low];
          parents[low] = parents[low] < 0 ? vertex : parents[low];
          ancestors[low] = vertex;
          low = next;
        }
      }
    }
  }

  public int arcCount() {
    return ups.count + downs.count;
  }

  /**
   * Gives every arc the least cost of the ways that it stands for.
   *
   * @param turnS by turn, the least seconds from entering its first edge to entering its second;
   *     infinite for one that is never taken
   */
  public Metric customize(IntToDoubleFunction turnS) {
    int[] up = new int[ups.count];
    int[] down = new int[downs.count];
    Arrays.fill(up, NONE);
    Arrays.fill(down, NONE);
    for (int turn = 0; turn < network.turnCount(); turn++) {
      int from = ranks[network.turnFrom(turn)];
      int to = ranks[network.turnTo(turn)];
      if (from < to) {
        up[ups.find(from, to)] = units(turnS.applyAsDouble(turn));
      } else if (from > to) {
        down[downs.find(to, from)] = units(turnS.applyAsDouble(turn));
      }
    }
    int[] least = new int[ranks.length];
    for (int vertex = 0; vertex < ranks.length; vertex++) {
      ups.customize(vertex, up, downs, down, least);
      downs.customize(vertex, down, ups, up, least);
    }
    return new Metric(this, ups, up, downs, down);
  }

  /**
   * A little under the seconds. Every step of a search then raises its key by more than rounding
   * could, so the search settles each edge after all that may come before it.
   */
  static int units(double seconds) {
    return seconds == Double.POSITIVE_INFINITY
        ? NONE
        : (int) Math.max(0, Math.min(DEAREST_TURN, seconds * UNITS_PER_S - 0.5));
  }
}
