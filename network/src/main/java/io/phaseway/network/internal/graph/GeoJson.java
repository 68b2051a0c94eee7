package io.phaseway.network.internal.graph;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.linearref.LengthIndexedLine;

/** Routes as GeoJSON (RFC 7946). */
public final class GeoJson {
  private GeoJson() {}

  /**
   * A LineString along consecutive edges. Null if there are none, or if any lacks longitudes and
   * latitudes, the only coordinates that GeoJSON allows.
   */
  public static @Nullable ObjectNode route(Network network, int[] edges) {
    return route(network, edges, null, null);
  }

  /**
   * The same from a point on the first edge to one on the last; null stands for the edge's own end.
   */
  public static @Nullable ObjectNode route(
      Network network, int[] edges, @Nullable Coordinate from, @Nullable Coordinate to) {
    if (!network.geographic() || edges.length == 0) {
      return null;
    }
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("type", "LineString");
    ArrayNode points = line.putArray("coordinates");
    double[] before = {};
    for (int k = 0; k < edges.length; k++) {
      double[] shape = network.shape(edges[k]);
      if (shape.length == 0) {
        return null;
      }
      shape = between(shape, k == 0 ? from : null, k == edges.length - 1 ? to : null);
      boolean joined =
          before.length > 0 && Arrays.equals(before, before.length - 2, before.length, shape, 0, 2);
      for (int i = joined ? 2 : 0; i < shape.length; i += 2) {
        points.addArray().add(shape[i]).add(shape[i + 1]);
      }
      before = shape;
    }
    return line;
  }

  private static double[] between(
      double[] shape, @Nullable Coordinate from, @Nullable Coordinate to) {
    if (from == null && to == null) {
      return shape;
    }
    Coordinate[] points = new Coordinate[shape.length / 2];
    Arrays.setAll(points, i -> new Coordinate(shape[2 * i], shape[2 * i + 1]));
    LengthIndexedLine line = new LengthIndexedLine(new GeometryFactory().createLineString(points));
    double start = from == null ? 0 : line.project(from);
    double end = to == null ? line.getEndIndex() : line.project(to);
    return Arrays.stream(line.extractLine(start, end).getCoordinates())
        .flatMapToDouble(point -> DoubleStream.of(point.x, point.y))
        .map(degrees -> Math.round(1e7 * degrees) / 1e7)
        .toArray();
  }
}
