package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.osm.Elements.Member;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Xml;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/** The XML form of OpenStreetMap, also as editors and Overpass save it. */
final class OsmXml {
  private OsmXml() {}

  static void read(Xml xml, SkippedRows report, Elements into) {
    Set<String> wanted = into.wantsNodes() ? Set.of("node", "way") : Set.of("way", "relation");
    xml.forEachChild(
        report,
        name -> {
          boolean deleted =
              xml.text("action").equals("delete") || xml.text("visible").equals("false");
          if (!wanted.contains(name) || deleted) {
            return;
          }
          if (into.wantsNodes() && name.equals("way")) {
            positionsOnWay(xml, into);
          } else {
            element(xml, name, into);
          }
        });
  }

  /** Overpass's {@code out geom} gives each node's position within its ways. */
  private static void positionsOnWay(Xml xml, Elements into) {
    while (xml.nextChild(2)) {
      if (xml.name().equals("nd") && !xml.text("lat").isEmpty()) {
        into.node(xml.whole("ref"), degrees(xml, "lat", 90), degrees(xml, "lon", 180), Map.of());
      }
    }
  }

  private static void element(Xml xml, String name, Elements into) {
    long id = xml.whole("id");
    int lat = into.wantsNodes() ? degrees(xml, "lat", 90) : 0;
    int lon = into.wantsNodes() ? degrees(xml, "lon", 180) : 0;
    Map<String, String> tags = new HashMap<>();
    LongStream.Builder nodes = LongStream.builder();
    List<Member> members = new ArrayList<>();
    while (xml.nextChild(2)) {
      switch (xml.name()) {
        case "tag" -> tags.put(xml.text("k"), xml.text("v"));
        case "nd" -> nodes.add(xml.whole("ref"));
        case "member" ->
            members.add(new Member(xml.text("type"), xml.whole("ref"), xml.text("role")));
        default -> {}
      }
    }
    switch (name) {
      case "node" -> into.node(id, lat, lon, tags);
      case "way" -> into.way(id, nodes.build().toArray(), tags);
      default -> into.relation(id, members, tags);
    }
  }

  private static int degrees(Xml xml, String attribute, int most) {
    double value = xml.number(attribute);
    if (Math.abs(value) > most) {
      throw xml.bad(attribute + " " + value + " is not on the Earth");
    }
    return (int) Math.round(value * 1e7);
  }
}
