package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.PlaceNames;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.conditions.KindGraph;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import io.phaseway.solver.internal.search.SearchInput;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why a destination cannot be reached, and which end is at fault. */
final class NoWay {
  private NoWay() {}

  static String reason(RouteFinder finder, Question question, Hazards hazards) {
    Network network = question.graph().network();
    int present = question.approach().edge();
    Waypoint origin = present < 0 ? Waypoint.junction(question.node()) : Waypoint.on(present, 1);
    String from = PlaceNames.asObject(network, origin);
    String to = PlaceNames.asObject(network, question.destination());
    if (finder.find(question.search(question.choices()), question.destination()) != null) {
      return hazards.doubts().isEmpty()
          ? "every way to " + to + " is banned or closed for good by the time that it is reached"
          : "every closure scenario cuts the way to the destination";
    }
    VehicleKind kind = question.exits().rules().kind();
    int[] ifOpen = route(finder, question, kind);
    String obstacle = ifOpen != null ? null : obstacle(finder, question, kind);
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
    String fault =
        isOriginCutOff(question)
            ? "the origin "
                + PlaceNames.of(network, origin)
                + " is cut off: no way leads from it to "
                + to
            : "the destination "
                + PlaceNames.of(network, question.destination())
                + " is cut off: no way leads to it from "
                + from;
    return ifOpen == null
        ? fault
        : fault
            + Arrays.stream(ifOpen)
                .filter(question.exits()::closed)
                .mapToObj(edge -> " while " + PlaceNames.road(network, edge) + " is closed")
                .findFirst()
                .orElse(" while roads are closed");
  }

  /**
   * The least-mean route for a kind with nothing closed but what the map always closes; null if
   * there is none.
   */
  private static int @Nullable [] route(RouteFinder finder, Question question, VehicleKind kind) {
    Exits exits = exits(question, kind);
    SearchInput.Start start =
        question.start(exits.from(question.node(), question.approach().edge()));
    PhGraph model = KindGraph.model(question.graph());
    FoundRoute found =
        finder.find(
            new SearchInput(
                exits.conditions().priced(model), exits, List.of(start), question.atMs()),
            question.destination());
    return found == null ? null : found.edges();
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
  private static @Nullable String obstacle(
      RouteFinder finder, Question question, VehicleKind kind) {
    int[] route =
        Stream.concat(Stream.of(kind.vehicleClass()), VehicleClass.ALL.stream())
            .map(each -> route(finder, question, VehicleKind.unlimited(each)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (route == null) {
      return null;
    }
    Exits own = exits(question, kind);
    BitSet reached =
        new Flood(own.from(question.node(), question.approach().edge()), edge -> own.from(-1, edge))
            .all();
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

  /**
   * The end that connects to less of the network is the one that is cut off. Both are explored in
   * step, so this takes only as long as the smaller does.
   */
  private static boolean isOriginCutOff(Question question) {
    Network network = question.graph().network();
    Exits exits = question.exits();
    Flood ahead = new Flood(question.choices(), edge -> exits.from(-1, edge));
    Flood behind =
        new Flood(
            question.destination().ends(network).stream().mapToInt(Place::edge).toArray(),
            edge ->
                IntStream.range(network.turnInStart(edge), network.turnInEnd(edge))
                    .map(network::turnIn)
                    .filter(exits::allows)
                    .map(network::turnFrom)
                    .toArray());
    while (ahead.step()) {
      if (!behind.step()) {
        return false;
      }
    }
    return true;
  }

  /** The edges that can be reached from some first ones, found one by one. */
  private static final class Flood {
    private final BitSet seen = new BitSet();
    private final Deque<Integer> open = new ArrayDeque<>();
    private final IntFunction<int[]> next;

    Flood(int[] first, IntFunction<int[]> next) {
      this.next = next;
      meet(first);
    }

    /** False once there is no further edge. */
    boolean step() {
      boolean further = !open.isEmpty();
      if (further) {
        meet(next.apply(open.remove()));
      }
      return further;
    }

    BitSet all() {
      while (!open.isEmpty()) {
        step();
      }
      return seen;
    }

    private void meet(int[] edges) {
      for (int edge : edges) {
        if (!seen.get(edge)) {
          seen.set(edge);
          open.add(edge);
        }
      }
    }
  }
}
