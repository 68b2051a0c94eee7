package io.phaseway.network.internal.osm;

import com.graphhopper.reader.ReaderElement;
import com.graphhopper.reader.ReaderWay;
import com.graphhopper.reader.osm.OSMInput;
import com.graphhopper.reader.osm.OSMInputFile;
import io.phaseway.network.internal.graph.Network;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A map's tags as GraphHopper's parser sees them. */
final class RawMap {
  private final Map<Long, ReaderWay> ways = new HashMap<>();

  RawMap(Path file) throws Exception {
    try (OSMInput input = new OSMInputFile(file.toFile()).setWorkerThreads(1).open()) {
      for (ReaderElement element = input.getNext(); element != null; element = input.getNext()) {
        if (element instanceof ReaderWay way) {
          ways.put(way.getId(), way);
        }
      }
    }
  }

  static long way(Network network, int edge) {
    return Long.parseLong(network.edgeId(edge).split(":")[0]);
  }

  String describe(long way) {
    Map<String, Object> tags = new TreeMap<>(ways.get(way).getTags());
    tags.keySet()
        .retainAll(
            Set.of(
                "highway",
                "route",
                "access",
                "vehicle",
                "motor_vehicle",
                "motorcar",
                "area",
                "oneway",
                "ford",
                "service",
                "hgv",
                "goods",
                "maxheight",
                "maxwidth",
                "maxlength",
                "maxweight"));
    return tags.toString();
  }
}
