package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects edges and banned turns. Edges and nodes are numbered in the order they first appear. */
public final class NetworkBuilder {
  final Map<String, Integer> edgeIndex = new LinkedHashMap<>();
  final Map<String, Integer> nodeIndex = new LinkedHashMap<>();
  final List<Road> roads = new ArrayList<>();
  final Set<Long> banned = new HashSet<>();
  final Map<Integer, double[]> positions = new HashMap<>();
  boolean geographic;

  /** One directed edge. A figure that the source does not give is NaN, a text is empty. */
  public record Road(
      String id,
      String from,
      String to,
      double lengthM,
      double speedKmh,
      double timeS,
      String roadClass) {}

  /** Adds an edge of which only a typical time is known. */
  public void edge(String id, String from, String to, double timeS) {
    edge(new Road(id, from, to, Double.NaN, Double.NaN, timeS, ""));
  }

  public void edge(Road road) {
    if (edgeIndex.putIfAbsent(road.id(), roads.size()) != null) {
      throw new BadInputException("edge '" + road.id() + "' is defined twice");
    }
    node(road.from());
    node(road.to());
    roads.add(road);
  }

  /** Places a junction: longitude and latitude if {@code geographic}, else metres on a plane. */
  public void position(String node, double x, double y, boolean geographic) {
    positions.put(node(node), new double[] {x, y});
    this.geographic = geographic;
  }

  public void ban(String fromEdge, String toEdge) {
    banned.add(pair(indexOf(fromEdge), indexOf(toEdge)));
  }

  public Network build() {
    return new Network(this);
  }

  int node(String id) {
    return nodeIndex.computeIfAbsent(id, unused -> nodeIndex.size());
  }

  static long pair(int fromEdge, int toEdge) {
    return ((long) fromEdge << 32) | toEdge;
  }

  private int indexOf(String edge) {
    Integer index = edgeIndex.get(edge);
    if (index == null) {
      throw new BadInputException("unknown edge '" + edge + "'");
    }
    return index;
  }
}
