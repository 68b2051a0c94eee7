package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Turns what users call a place, a node id or a coordinate, into a junction. Thread-safe; the
 * spatial index is built when the first coordinate arrives.
 */
public final class Places {
  private static final int MAX_DISTANCE_M = 1000;
  private static final double FIRST_SEARCH_M = 150;

  /** A part this large is a town of its own, not a car park cut off from the roads around it. */
  private static final int TOWN_EDGES = 1000;

  private static final String DEGREES = "\\s*([-+]?\\d{1,9}(?:\\.\\d{1,30})?)\\s*";
  private static final Pattern COORDINATE = Pattern.compile(DEGREES + "," + DEGREES);

  private final Network network;
  private @Nullable STRtree roads;

  public Places(Network network) {
    this.network = network;
  }

  /** The node with this id, else the junction for a text such as {@code 43.73,7.42}. */
  public int resolve(String place) {
    Matcher coordinate = COORDINATE.matcher(place);
    if (network.nodeIndex(place) >= 0 || !coordinate.matches()) {
      return network.requireNode(place);
    }
    return snap(Double.parseDouble(coordinate.group(1)), Double.parseDouble(coordinate.group(2)));
  }

  /**
   * The nearest junction that can reach and be reached from the network at large. Beside a long
   * road with no junction near, that road's nearer end.
   */
  public int snap(double lat, double lon) {
    String point = "the point " + lat + "," + lon;
    if (!network.geographic()) {
      throw new BadInputException(
          point + " cannot be placed: the network has no latitudes and longitudes; use a node id");
    }
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
      throw new BadInputException(point + " is not a latitude and a longitude, in that order");
    }
    int node = find(lat, lon);
    if (node < 0) {
      boolean swapped = Math.abs(lon) <= 90 && find(/* lat= */ lon, /* lon= */ lat) >= 0;
      throw new BadInputException(
          "%s is more than %d m from any connected road%s"
              .formatted(point, MAX_DISTANCE_M, swapped ? "; latitude comes first" : ""));
    }
    return node;
  }

  private int find(double lat, double lon) {
    int node = nearestEnd(edgesNear(lat, lon, FIRST_SEARCH_M), lat, lon, FIRST_SEARCH_M);
    if (node >= 0) {
      return node;
    }
    List<Integer> edges = edgesNear(lat, lon, MAX_DISTANCE_M);
    node = nearestEnd(edges, lat, lon, MAX_DISTANCE_M);
    if (node >= 0) {
      return node;
    }
    return edges.stream()
        .min(Comparator.comparingDouble(edge -> distanceToRoadM(edge, lat, lon)))
        .filter(edge -> distanceToRoadM(edge, lat, lon) <= MAX_DISTANCE_M)
        .map(edge -> nearestEnd(List.of(edge), lat, lon, Double.POSITIVE_INFINITY))
        .orElse(-1);
  }

  private int nearestEnd(List<Integer> edges, double lat, double lon, double withinM) {
    int best = -1;
    double least = withinM;
    for (int edge : edges) {
      for (int node : new int[] {network.from(edge), network.to(edge)}) {
        double distance = Geometry.distanceM(lon, lat, network.x(node), network.y(node), true);
        if (distance < least) {
          least = distance;
          best = node;
        }
      }
    }
    return best;
  }

  private double distanceToRoadM(int edge, double lat, double lon) {
    double[] shape = network.shape(edge);
    double narrowing = Math.cos(Math.toRadians(lat));
    Coordinate[] line = new Coordinate[shape.length / 2];
    Arrays.setAll(
        line, i -> new Coordinate((shape[2 * i] - lon) * narrowing, shape[2 * i + 1] - lat));
    return Geometry.METRES_PER_DEGREE * Distance.pointToSegmentString(new Coordinate(0, 0), line);
  }

  private List<Integer> edgesNear(double lat, double lon, double radiusM) {
    double degrees = radiusM / Geometry.METRES_PER_DEGREE;
    Envelope box = new Envelope(lon, lon, lat, lat);
    box.expandBy(degrees / Math.cos(Math.toRadians(lat)), degrees);
    List<Integer> edges = new ArrayList<>();
    roads().query(box, edge -> edges.add((Integer) edge));
    return edges;
  }

  /** The edges of the main parts; in a network without any round trip, all of them. */
  private synchronized STRtree roads() {
    if (roads == null) {
      Components parts = new Components(network, network::isOpenTurn);
      int enough = Math.min(parts.largestSize(), TOWN_EDGES);
      roads = new STRtree();
      for (int edge = 0; edge < network.edgeCount(); edge++) {
        double[] shape = network.shape(edge);
        if (parts.sizeAround(edge) >= enough && shape.length > 0) {
          Envelope box = new Envelope();
          for (int i = 0; i < shape.length; i += 2) {
            box.expandToInclude(shape[i], shape[i + 1]);
          }
          roads.insert(box, edge);
        }
      }
      roads.build();
    }
    return roads;
  }
}
