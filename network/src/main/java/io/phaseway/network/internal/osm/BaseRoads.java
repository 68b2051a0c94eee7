package io.phaseway.network.internal.osm;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The roads whose junctions cut ways into edges, and so fix the edges' ids. Devices and stored
 * models name those ids, so this test must never change. It says nothing about who may drive where.
 */
final class BaseRoads {
  private static final List<String> CAR_KEYS = List.of("motorcar", "motor_vehicle", "vehicle");
  private static final Set<String> CLASSES =
      Set.of(
          "motorway",
          "motorway_link",
          "trunk",
          "trunk_link",
          "primary",
          "primary_link",
          "secondary",
          "secondary_link",
          "tertiary",
          "tertiary_link",
          "unclassified",
          "residential",
          "road",
          "service",
          "track",
          "living_street");
  private static final Set<String> OPEN =
      Set.of(
          "yes",
          "permissive",
          "designated",
          "official",
          "destination",
          "delivery",
          "customers",
          "discouraged");
  private static final Set<String> SHUT =
      Set.of(
          "no",
          "private",
          "permit",
          "restricted",
          "agricultural",
          "forestry",
          "emergency",
          "military",
          "psv",
          "bus",
          "taxi",
          "official_use");

  private BaseRoads() {}

  /** Whether a way is such a road in the order of its nodes, or against it. */
  static boolean has(Tags tags, boolean forward) {
    String highway = tags.get("highway");
    String access = access(tags, forward ? ":forward" : ":backward");
    if (!CLASSES.contains(highway)
        || tags.is("area", "yes")
        || (highway.equals("track") && !access(tags, "").equals("yes"))
        || access.equals("no")
        || tags.is("impassable", "yes")
        || tags.is("smoothness", "impassable")
        || (access.isEmpty() && tags.is("service", "emergency_access"))) {
      return false;
    }
    String oneway =
        CAR_KEYS.stream()
            .map(key -> tags.get("oneway:" + key))
            .filter(value -> !value.isEmpty())
            .findFirst()
            .orElse(tags.get("oneway"));
    return requireNonNullElse(
        WayRules.runs(oneway, forward), forward || !WayRules.isOneWayByNature(tags));
  }

  private static String access(Tags tags, String direction) {
    for (String key : Stream.concat(CAR_KEYS.stream(), Stream.of("access")).toList()) {
      List<String> values = tags.values(tags.has(key + direction) ? key + direction : key);
      if (values.stream().anyMatch(value -> OPEN.contains(value) || SHUT.contains(value))) {
        return values.stream().anyMatch(OPEN::contains) ? "yes" : "no";
      }
    }
    return "";
  }
}
