package io.phaseway.solver.internal.search;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best known arrival at each destination of a search. The key of an arrival is its cost plus
 * its destination's <em>offset</em>. Near destinations have large offsets, so that an aimed search
 * reaches all at about the same key, and need not go far past any.
 */
final class Arrivals {
  /** Those of a pedestrian zone or an estate. */
  static final int FEW_EDGES = 256;

  private final BitSet edges = new BitSet();
  private final List<End> ends = new ArrayList<>();
  private final Map<Integer, List<End>> byEdge = new HashMap<>();
  private final BitSet open = new BitSet();
  private final double[] offsetsS;
  private final @Nullable Arrival[] best;
  private final double limitS;
  private double lastKey;

  /** A destination lies after this share of an edge. */
  record End(int destination, int edge, double share) {}

  private record Arrival(int edge, int before, double seconds, int penalties) {
    double costS() {
      return seconds + Exits.PENALTY_S * penalties;
    }

    boolean beats(Arrival other) {
      if (costS() != other.costS()) {
        return costS() < other.costS();
      }
      return edge != other.edge ? edge < other.edge : before < other.before;
    }
  }

  Arrivals(Network network, List<Waypoint> destinations, double limitS) {
    this.limitS = limitS;
    best = new Arrival[destinations.size()];
    offsetsS = new double[best.length];
    open.set(0, best.length);
    lastKey = limitS;
    for (int k = 0; k < best.length; k++) {
      for (Place place : destinations.get(k).ends(network)) {
        End end = new End(k, place.edge(), destinations.get(k).drivenShare(network, place.edge()));
        edges.set(end.edge);
        ends.add(end);
        byEdge.computeIfAbsent(end.edge, unused -> new ArrayList<>(2)).add(end);
      }
    }
  }

  /** Sets the offsets from about what each destination will cost, which is infinite for no way. */
  void expect(double[] costsS) {
    double mostS = Arrays.stream(costsS).filter(Double::isFinite).max().orElse(0);
    Arrays.setAll(offsetsS, k -> Math.max(0, mostS - costsS[k]));
    IntStream.range(0, best.length).forEach(k -> open.set(k, Double.isFinite(costsS[k])));
    close(0);
  }

  int count() {
    return best.length;
  }

  List<End> ends() {
    return ends;
  }

  double offsetS(int destination) {
    return offsetsS[destination];
  }

  boolean isOpen(int destination) {
    return open.get(destination);
  }

  /** Takes the arrivals below a key as final, and gives the number of destinations still open. */
  int close(double key) {
    lastKey = 0;
    for (int k = open.nextSetBit(0); k >= 0; k = open.nextSetBit(k + 1)) {
      Arrival arrival = best[k];
      double own = offsetsS[k] + (arrival == null ? limitS : arrival.costS());
      open.set(k, own >= key);
      lastKey = Math.max(lastKey, own);
    }
    return open.cardinality();
  }

  /**
   * The edges that lead to an open destination by none that is {@code done}; null unless they are
   * few. Once a search has been all round a destination that is shut off, or that must be waited
   * for, it has no need of the rest of the map.
   */
  @Nullable Set<Integer> approaches(Network network, Exits exits, IntPredicate done) {
    Set<Integer> met = new HashSet<>();
    Queue<Integer> next = new ArrayDeque<>();
    ends.stream().filter(end -> open.get(end.destination)).forEach(end -> next.add(end.edge));
    while (!next.isEmpty() && met.size() < FEW_EDGES) {
      int edge = next.remove();
      for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
        int before = network.turnFrom(network.turnIn(k));
        if (exits.allows(network.turnIn(k)) && !done.test(before) && met.add(before)) {
          next.add(before);
        }
      }
    }
    return next.isEmpty() ? met : null;
  }

  boolean endsOn(int edge) {
    return edges.get(edge);
  }

  List<End> on(int edge) {
    return byEdge.getOrDefault(edge, List.of());
  }

  /** No higher key can be of use. */
  double lastKey() {
    return lastKey;
  }

  void offer(End end, int before, double seconds, int penalties) {
    Arrival arrival = new Arrival(end.edge, before, seconds, penalties);
    Arrival known = best[end.destination];
    if (known == null ? arrival.costS() <= limitS : arrival.beats(known)) {
      best[end.destination] = arrival;
      lastKey = best.length == 1 ? offsetsS[0] + arrival.costS() : lastKey;
    }
  }

  @Nullable FoundRoute[] routes(Labels labels, IntUnaryOperator edgeOf) {
    @Nullable FoundRoute[] routes = new FoundRoute[best.length];
    for (int k = 0; k < best.length; k++) {
      Arrival arrival = best[k];
      routes[k] = arrival == null ? null : route(arrival, labels, edgeOf);
    }
    return routes;
  }

  private static FoundRoute route(Arrival arrival, Labels labels, IntUnaryOperator edgeOf) {
    int length = 1;
    for (int state = arrival.before; state >= 0; state = labels.before(state)) {
      length++;
    }
    int[] route = new int[length];
    route[--length] = arrival.edge;
    int state = arrival.before;
    for (; state >= 0; state = labels.before(state)) {
      route[--length] = edgeOf.applyAsInt(state);
    }
    return new FoundRoute(-1 - state, route, arrival.seconds, arrival.penalties);
  }
}
