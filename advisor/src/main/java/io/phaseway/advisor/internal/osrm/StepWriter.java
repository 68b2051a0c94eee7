package io.phaseway.advisor.internal.osrm;

import static io.phaseway.advisor.internal.osrm.OsrmContext.tenths;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.manoeuvre.EdgeCourses;
import io.phaseway.network.internal.manoeuvre.Manoeuvre;
import io.phaseway.network.internal.manoeuvre.Manoeuvres;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;

/** Writes a leg's manoeuvres as OSRM's steps, each with the junctions that it passes. */
final class StepWriter {
  private final Network network;
  private final EdgeCourses courses;
  private final RoadPath path;
  private final LegLine line;

  StepWriter(Network network, RoadPath path, LegLine line) {
    this.network = network;
    this.path = path;
    this.line = line;
    courses = EdgeCourses.of(network);
  }

  /** A path may begin or end where the vehicle turns round, and not at a waypoint. */
  void write(
      boolean fromTurn,
      boolean toTurn,
      Consumer<ObjectNode> steps,
      Function<List<Coordinate>, JsonNode> geometries) {
    List<Manoeuvre> all = new Manoeuvres(network, path).all();
    for (int k = 0; k < all.size() - (toTurn ? 1 : 0); k++) {
      Manoeuvre manoeuvre = all.get(k);
      int nextIndex = all.get(Math.min(k + 1, all.size() - 1)).index();
      int first = line.firstPoints[manoeuvre.index()];
      int last = line.firstPoints[nextIndex];
      // Differences of rounded totals, so that the steps add up to their leg.
      double durationS = tenths(tenths(line.seconds[last]) - tenths(line.seconds[first]));
      ObjectNode step =
          JsonNodeFactory.instance
              .objectNode()
              .put("distance", tenths(tenths(line.metres[last]) - tenths(line.metres[first])))
              .put("duration", durationS)
              .put("weight", durationS)
              .put("name", network.name(manoeuvre.onto()))
              .put("mode", network.isFerry(manoeuvre.onto()) ? "ferry" : "driving")
              .put("driving_side", courses.keepsLeft(manoeuvre.onto()) ? "left" : "right");
      step.set(
          "geometry",
          geometries.apply(
              first == last
                  ? Collections.nCopies(2, line.points.get(first))
                  : line.points.subList(first, last + 1)));
      ObjectNode what = manoeuvre(manoeuvre);
      if (fromTurn && k == 0) {
        what.put("type", "continue")
            .put("modifier", "uturn")
            .put("bearing_before", degrees(after(0) + 180));
      }
      step.set("maneuver", what);
      ArrayNode intersections = step.putArray("intersections").add(intersection(manoeuvre.index()));
      IntStream.range(manoeuvre.index() + 1, nextIndex)
          .mapToObj(this::intersection)
          .filter(passed -> passed.path("bearings").size() > 2)
          .forEach(intersections::add);
      steps.accept(step);
    }
  }

  private ObjectNode manoeuvre(Manoeuvre manoeuvre) {
    int k = manoeuvre.index();
    ObjectNode json =
        located(k)
            .put("type", manoeuvre.type())
            .put("bearing_before", k == 0 ? 0 : degrees(before(k)))
            .put("bearing_after", k == path.edges().length ? 0 : degrees(after(k)));
    if (manoeuvre.modifier() != null) {
      json.put("modifier", manoeuvre.modifier());
    }
    return manoeuvre.exit() > 0 ? json.put("exit", manoeuvre.exit()) : json;
  }

  /** The roads at the start of the path's k-th edge, by their bearings from there. */
  private ObjectNode intersection(int k) {
    NavigableMap<Integer, Boolean> roads = new TreeMap<>();
    boolean comes = k > 0;
    boolean goes = k < path.edges().length;
    if (comes && goes) {
      int in = path.edges()[k - 1];
      int node = network.to(in);
      IntStream.range(network.inStart(node), network.inEnd(node))
          .forEach(i -> roads.put(degrees(courses.endBearing(network.inEdge(i)) + 180), false));
      for (int i = network.outStart(node); i < network.outEnd(node); i++) {
        int turn = network.turn(in, network.outEdge(i));
        roads.merge(
            degrees(courses.startBearing(network.outEdge(i))),
            turn >= 0 && network.isOpenTurn(turn),
            Boolean::logicalOr);
      }
    }
    if (comes) {
      roads.putIfAbsent(degrees(before(k) + 180), !goes);
    }
    if (goes) {
      roads.put(degrees(after(k)), true);
    }
    ObjectNode json = located(k);
    roads.keySet().forEach(json.putArray("bearings")::add);
    roads.values().forEach(json.putArray("entry")::add);
    if (comes) {
      json.put("in", roads.headMap(degrees(before(k) + 180)).size());
    }
    return goes ? json.put("out", roads.headMap(degrees(after(k))).size()) : json;
  }

  private ObjectNode located(int k) {
    Coordinate point = line.points.get(line.firstPoints[k]);
    return JsonNodeFactory.instance
        .objectNode()
        .set("location", OsrmContext.location(point.x, point.y));
  }

  private double before(int k) {
    return k == path.edges().length
        ? bearingAt(path.last(), path.to())
        : courses.endBearing(path.edges()[k - 1]);
  }

  private double after(int k) {
    return k == 0 ? bearingAt(path.edges()[0], path.from()) : courses.startBearing(path.edges()[k]);
  }

  private double bearingAt(int edge, double fraction) {
    return network.spatialIndex().pointAtFraction(edge, fraction).bearing();
  }

  private static int degrees(double bearing) {
    return Math.floorMod(Math.round(bearing), 360);
  }
}
