package io.phaseway.solver.internal.query;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.forecast.Tracker;
import java.util.ArrayList;
import java.util.List;

/** An edge just driven, and how long it took. */
public record Driven(int edge, double seconds) {
  /** What a vehicle knows after driving these edges, the last of them ending at {@code atMs}. */
  static Tracker track(PhGraph graph, List<Driven> driven, long atMs) {
    requireConsecutive(graph.network(), driven.stream().mapToInt(Driven::edge).toArray());
    Tracker tracker = new Tracker();
    double agoS = driven.stream().mapToDouble(Driven::seconds).sum();
    for (Driven step : driven) {
      tracker.traversed(graph, step.edge(), atMs - (long) (1000 * agoS), step.seconds());
      agoS -= step.seconds();
    }
    return tracker;
  }

  /**
   * Where a vehicle is that has driven these edges to a place: their end, or the point on an edge
   * from there.
   */
  static Waypoint after(Network network, List<Driven> driven, Waypoint place) {
    if (driven.isEmpty()) {
      return place;
    }
    if (place.isJunction()) {
      return Waypoint.on(lastEdge(network, driven, place.node()), 1);
    }
    int reached = network.to(driven.get(driven.size() - 1).edge());
    Place onward =
        place.places().stream()
            .filter(each -> network.from(each.edge()) == reached)
            .findFirst()
            .orElse(place.places().get(0));
    lastEdge(network, driven, network.from(onward.edge()));
    return Waypoint.on(onward.edge(), onward.fraction());
  }

  /** The last edge, which must end at the node; -1 if none was driven. */
  static int lastEdge(Network network, List<Driven> driven, int node) {
    int edge = driven.isEmpty() ? -1 : driven.get(driven.size() - 1).edge();
    if (edge >= 0 && network.to(edge) != node) {
      throw new BadInputException(
          "the last driven edge '"
              + network.edgeId(edge)
              + "' ends at '"
              + network.nodeId(network.to(edge))
              + "', not at '"
              + network.nodeId(node)
              + "'");
    }
    return edge;
  }

  static void requireConsecutive(Network network, int[] edges) {
    for (int k = 1; k < edges.length; k++) {
      if (network.to(edges[k - 1]) != network.from(edges[k])) {
        throw new BadInputException(
            "edge '"
                + network.edgeId(edges[k])
                + "' does not start where '"
                + network.edgeId(edges[k - 1])
                + "' ends");
      }
    }
  }

  /** Reads items of the form {@code EDGE=SECONDS}. An id may itself hold an equals sign. */
  public static List<Driven> parse(Network network, List<String> items) {
    List<Driven> driven = new ArrayList<>();
    for (String item : items) {
      int split = item.lastIndexOf('=');
      String number = item.substring(split + 1).strip();
      if (split < 1 || !number.matches("(\\d{1,7}\\.?\\d*|\\.\\d+)([eE]-\\d+)?")) {
        throw new BadInputException(
            "driven edges are written EDGE=SECONDS, with 0 seconds or more; found '" + item + "'");
      }
      driven.add(
          new Driven(
              network.requireEdge(item.substring(0, split).strip()), Double.parseDouble(number)));
    }
    return driven;
  }
}
