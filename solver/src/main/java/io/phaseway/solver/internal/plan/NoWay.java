package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why a destination cannot be reached, and which end is at fault. */
final class NoWay {
  private NoWay() {}

  static String reason(Question question, Hazards hazards) {
    Network network = question.graph().network();
    String from = "'" + network.nodeId(question.node()) + "'";
    String to = name(question.destination(), network);
    MeanTree tree = tree(question, question.exits());
    if (tree.bestOf(Approach.START, question.choices()) >= 0) {
      return hazards.doubts().isEmpty()
          ? "every way to " + to + " is banned or closed for good by the time that it is reached"
          : "every closure scenario cuts the way to the destination";
    }
    VehicleKind kind = question.exits().rules().kind();
    boolean closures = route(question, kind) != null;
    String obstacle = closures ? null : obstacle(question, kind);
    if (obstacle != null) {
      return "no way from "
          + from
          + " to "
          + to
          + " is open to the kind '"
          + kind.name()
          + "': "
          + obstacle
          + " is in the way";
    }
    tree.complete();
    // The end that connects to less of the network is the one that is cut off.
    String fault =
        reachable(question.exits(), question.choices(), tree.found()).cardinality() <= tree.found()
            ? "the origin " + from + " is cut off: no way leads from it to " + to
            : "the destination " + to + " is cut off: no way leads to it from " + from;
    return closures ? fault + " while roads are closed" : fault;
  }

  /**
   * The least-mean route for a kind with nothing closed but what the map always closes; null if
   * there is none.
   */
  private static int @Nullable [] route(Question question, VehicleKind kind) {
    Exits exits = exits(question, kind);
    MeanTree tree = tree(question, exits);
    int first =
        tree.bestOf(Approach.START, exits.from(question.node(), question.approach().edge()));
    return first < 0 ? null : tree.route(first);
  }

  private static Exits exits(Question question, VehicleKind kind) {
    Network network = question.graph().network();
    return Exits.of(
        network, Conditions.NONE.forKind(network, kind, question.atMs()).opening(new BitSet()));
  }

  /**
   * What stops the kind on the route of a vehicle that fits anywhere, of its own class or else of
   * another. Obstacles that it can get round do not count.
   */
  private static @Nullable String obstacle(Question question, VehicleKind kind) {
    int[] route =
        Stream.concat(Stream.of(kind.vehicleClass()), VehicleClass.ALL.stream())
            .map(each -> route(question, VehicleKind.unlimited(each)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(new int[0]);
    Exits own = exits(question, kind);
    BitSet reached =
        reachable(own, own.from(question.node(), question.approach().edge()), Integer.MAX_VALUE);
    Network network = question.graph().network();
    BitSet junctions = new BitSet();
    junctions.set(question.node());
    reached.stream().map(network::to).forEach(junctions::set);
    return IntStream.iterate(route.length - 1, k -> k >= 0, k -> k - 1)
        .filter(k -> junctions.get(network.from(route[k])) && !reached.get(route[k]))
        .mapToObj(
            k -> own.rules().obstacle(k == 0 ? question.approach().edge() : route[k - 1], route[k]))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static String name(Waypoint place, Network network) {
    return place.isJunction()
        ? "'" + network.nodeId(place.node()) + "'"
        : "on '" + network.edgeId(place.places().get(0).edge()) + "'";
  }

  private static MeanTree tree(Question question, Exits exits) {
    return new MeanTree(
        question.graph(), exits, question.destination(), question.atMs(), question.atMs());
  }

  /** The edges that can be reached from the first ones, but not many more than the limit. */
  private static BitSet reachable(Exits exits, int[] first, int limit) {
    BitSet seen = new BitSet();
    Deque<int[]> open = new ArrayDeque<>(List.of(first));
    int count = 0;
    while (!open.isEmpty() && count <= limit) {
      for (int edge : open.pop()) {
        if (!seen.get(edge)) {
          seen.set(edge);
          count++;
          open.push(exits.from(-1, edge));
        }
      }
    }
    return seen;
  }
}
