package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Xml;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A SUMO {@code .net.xml} for passenger cars. A turn that no car lane connects is banned. */
final class SumoNetwork {
  private static final String CAR = "passenger";

  private final Xml xml;
  private final SkippedRows report;
  private final NetworkBuilder builder;
  private final Map<String, Set<String>> carLanes = new HashMap<>();
  private final Map<String, double[]> junctions = new HashMap<>();
  private final Set<List<String>> connected = new HashSet<>();

  private @Nullable SumoLocation location;

  private SumoNetwork(Xml xml, SkippedRows report, NetworkBuilder builder) {
    this.xml = xml;
    this.report = report;
    this.builder = builder;
  }

  static void read(Xml xml, SkippedRows report, NetworkBuilder builder) {
    SumoNetwork reader = new SumoNetwork(xml, report, builder);
    xml.forEachChild(report, reader::element);
    reader.finish();
  }

  private void element(String name) {
    switch (name) {
      case "edge" -> {
        // The other functions are the inside of junctions, crossings and district connectors.
        if (xml.text("function").isEmpty() || xml.text("function").equals("normal")) {
          edge();
        }
      }
      case "junction" -> junctions.put(xml.text("id"), placed(xml.number("x"), xml.number("y")));
      case "location" -> {
        if (builder.edgeCount() == 0 && junctions.isEmpty()) {
          location = SumoLocation.read(xml, report);
        }
      }
      case "connection" -> {
        if (admitsCars() && isCarLane("from", "fromLane") && isCarLane("to", "toLane")) {
          connected.add(List.of(xml.text("from"), xml.text("to")));
        }
      }
      default -> {}
    }
  }

  private void edge() {
    String id = xml.text("id");
    String from = xml.text("from");
    String to = xml.text("to");
    if (id.isEmpty() || from.isEmpty() || to.isEmpty() || carLanes.containsKey(id)) {
      throw xml.bad("an edge needs an id of its own, from and to");
    }
    String name = xml.text("name");
    String roadClass = xml.text("type").toLowerCase(Locale.ROOT).replaceFirst("^highway\\.", "");
    double[] shape = shape();
    Set<String> lanes = new HashSet<>();
    double lengthM = 0;
    double speedMs = 0;
    for (int index = 0; xml.nextChild(2); ) {
      if (xml.name().equals("lane")) {
        if (admitsCars()) {
          lanes.add(Integer.toString(index));
          lengthM = Math.max(lengthM, xml.number("length"));
          speedMs = Math.max(speedMs, xml.number("speed"));
        }
        index++;
      }
    }
    if (speedMs == 0) {
      report.leaveOut("edges closed to cars");
      return;
    }
    carLanes.put(id, lanes);
    builder.edge(
        new Road(id, from, to, lengthM, Math.round(36 * speedMs) / 10.0, Double.NaN, roadClass),
        name,
        shape);
  }

  private double[] shape() {
    DoubleStream.Builder shape = DoubleStream.builder();
    for (String point : xml.text("shape").split("\\s+", -1)) {
      String[] ordinates = point.split(",", -1);
      if (ordinates.length >= 2) {
        shape.add(xml.number("shape", ordinates[0])).add(xml.number("shape", ordinates[1]));
      }
    }
    double[] pairs = shape.build().toArray();
    return pairs.length < 4 ? new double[0] : placed(pairs);
  }

  /** The points in degrees if the network has a projection, else as they are. */
  private double[] placed(double... points) {
    if (location != null) {
      location.convert(points, xml);
    }
    return points;
  }

  private boolean admitsCars() {
    return xml.text("allow").isEmpty() ? !listsCars("disallow") : listsCars("allow");
  }

  private boolean listsCars(String attribute) {
    List<String> classes = Arrays.asList(xml.text(attribute).split("\\s+", -1));
    return classes.contains(CAR) || classes.contains("all");
  }

  private boolean isCarLane(String edge, String lane) {
    return carLanes.getOrDefault(xml.text(edge), Set.of()).contains(xml.text(lane));
  }

  private void finish() {
    Network network = builder.build();
    for (int node = 0; node < network.nodeCount(); node++) {
      double[] at = junctions.get(network.nodeId(node));
      if (at != null) {
        builder.position(network.nodeId(node), at[0], at[1], location != null);
      }
    }
    for (int turn = 0; turn < network.turnCount(); turn++) {
      String from = network.edgeId(network.turnFrom(turn));
      String to = network.edgeId(network.turnTo(turn));
      if (!connected.contains(List.of(from, to))) {
        builder.ban(from, to);
      }
    }
  }
}
