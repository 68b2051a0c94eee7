package io.phaseway.network.internal.graph;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Routes as GeoJSON (RFC 7946). */
public final class GeoJson {
  private GeoJson() {}

  /**
   * A LineString along consecutive edges. Null if there are none, or if any lacks longitudes and
   * latitudes, the only coordinates that GeoJSON allows.
   */
  public static @Nullable ObjectNode route(Network network, int[] edges) {
    if (!network.geographic() || edges.length == 0) {
      return null;
    }
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("type", "LineString");
    ArrayNode points = line.putArray("coordinates");
    double[] before = {};
    for (int edge : edges) {
      double[] shape = network.shape(edge);
      if (shape.length == 0) {
        return null;
      }
      boolean joined =
          before.length > 0 && Arrays.equals(before, before.length - 2, before.length, shape, 0, 2);
      for (int i = joined ? 2 : 0; i < shape.length; i += 2) {
        points.addArray().add(shape[i]).add(shape[i + 1]);
      }
      before = shape;
    }
    return line;
  }
}
