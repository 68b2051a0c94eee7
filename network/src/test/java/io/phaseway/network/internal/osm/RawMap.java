package io.phaseway.network.internal.osm;

import com.graphhopper.reader.ReaderElement;
import com.graphhopper.reader.ReaderRelation;
import com.graphhopper.reader.ReaderWay;
import com.graphhopper.reader.osm.OSMInput;
import com.graphhopper.reader.osm.OSMInputFile;
import io.phaseway.network.internal.graph.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A map's one-way tags and restrictions as GraphHopper's parser sees them, to judge routes by. */
final class RawMap {
  private final Map<Long, ReaderWay> ways = new HashMap<>();
  private final Map<String, List<ReaderRelation>> byFromAndVia = new HashMap<>();

  RawMap(Path file) throws Exception {
    try (OSMInput input = new OSMInputFile(file.toFile()).setWorkerThreads(1).open()) {
      for (ReaderElement element = input.getNext(); element != null; element = input.getNext()) {
        if (element instanceof ReaderWay way) {
          ways.put(way.getId(), way);
        } else if (element instanceof ReaderRelation relation && relation.hasTag("restriction")) {
          byFromAndVia
              .computeIfAbsent(
                  member(relation, "from") + ":" + member(relation, "via"),
                  key -> new ArrayList<>())
              .add(relation);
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
                "ford"));
    return tags.toString();
  }

  boolean isWrongWay(Network network, int edge) {
    ReaderWay way = ways.get(way(network, edge));
    long from = Long.parseLong(network.road(edge).from());
    long to = Long.parseLong(network.road(edge).to());
    boolean forward = way.getNodes().indexOf(from) < way.getNodes().lastIndexOf(to);
    boolean backward = way.getNodes().indexOf(to) < way.getNodes().lastIndexOf(from);
    boolean implied =
        !way.hasTag("oneway")
            && (way.hasTag("junction", "roundabout") || way.hasTag("highway", "motorway"));
    return way.hasTag("oneway", "-1")
        ? !backward
        : (implied || way.hasTag("oneway", "yes", "true", "1")) && !forward;
  }

  boolean isBanned(Network network, int edge, int next) {
    return byFromAndVia
        .getOrDefault(way(network, edge) + ":" + network.road(edge).to(), List.of())
        .stream()
        .anyMatch(
            rule ->
                rule.getTag("restriction").startsWith("only_")
                    != (member(rule, "to") == way(network, next)));
  }

  private static long member(ReaderRelation relation, String role) {
    return relation.getMembers().stream()
        .filter(member -> member.getRole().equals(role))
        .mapToLong(ReaderRelation.Member::getRef)
        .findFirst()
        .orElse(0);
  }
}
