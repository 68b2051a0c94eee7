package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.graph.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the tags of a way or a node allow a car. */
final class CarRules {
  /** The kinds of vehicle that a car is, the most particular first. */
  static final List<String> CAR_KINDS = List.of("motorcar", "motor_vehicle", "vehicle");

  private static final List<String> ACCESS_KEYS =
      Stream.concat(CAR_KINDS.stream(), Stream.of("access")).toList();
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
  private static final Set<String> SOLID_BARRIERS =
      Set.of(
          "block",
          "bollard",
          "bus_trap",
          "chain",
          "cycle_barrier",
          "debris",
          "fence",
          "full-height_turnstile",
          "handrail",
          "jersey_barrier",
          "kissing_gate",
          "log",
          "motorcycle_barrier",
          "planter",
          "stile",
          "sump_buster",
          "turnstile",
          "wall");

  private static final Set<String> ON_THE_GROUND = Set.of("", "no", "building_passage");

  private enum Access {
    OPEN,
    SHUT,
    UNSAID
  }

  private CarRules() {}

  /** Whether the way is of a class that cars drive on, whatever its access tags. */
  static boolean isRoad(Map<String, String> tags) {
    String highway = tag(tags, "highway");
    // A track is a road only where its tags let cars in.
    return Speeds.knowsClass(highway)
        && !tag(tags, "area").equals("yes")
        && (!highway.equals("track") || access(tags, "") == Access.OPEN);
  }

  /** Whether a car may drive a road in the order of its nodes, or against it. */
  static boolean allows(Map<String, String> tags, boolean forward) {
    Access access = access(tags, forward ? ":forward" : ":backward");
    if (access == Access.SHUT
        || tag(tags, "impassable").equals("yes")
        || tag(tags, "smoothness").equals("impassable")
        || (access == Access.UNSAID && tag(tags, "service").equals("emergency_access"))) {
      return false;
    }
    return switch (oneway(tags)) {
      case "yes", "true", "1" -> forward;
      case "-1", "reverse" -> !forward;
      case "no", "false", "0", "alternating" -> true;
      // Its direction changes by the hour, so neither can be relied on.
      case "reversible" -> false;
      default -> forward || !isOneWayByNature(tags);
    };
  }

  /**
   * Whether a node stops cars: a bollard unless it lets them through, a gate only if it is shut.
   */
  static boolean blocks(Map<String, String> tags) {
    if (!tags.containsKey("barrier")) {
      return false;
    }
    return switch (access(tags, "")) {
      case OPEN -> false;
      case SHUT -> true;
      case UNSAID ->
          SOLID_BARRIERS.contains(tag(tags, "barrier")) || tag(tags, "locked").equals("yes");
    };
  }

  /** A passage through a building is at street level, and so counts as the ground. */
  static Structure structure(Map<String, String> tags) {
    if (!ON_THE_GROUND.contains(tag(tags, "tunnel"))) {
      return Structure.TUNNEL;
    }
    return ON_THE_GROUND.contains(tag(tags, "bridge")) ? Structure.GROUND : Structure.BRIDGE;
  }

  static String tag(Map<String, String> tags, String key) {
    return tags.getOrDefault(key, "").toLowerCase(Locale.ROOT);
  }

  /** The values of a tag that lists several between semicolons. */
  static List<String> values(Map<String, String> tags, String key) {
    return Arrays.stream(tag(tags, key).split("[;,]", -1)).map(String::strip).toList();
  }

  private static String oneway(Map<String, String> tags) {
    return CAR_KINDS.stream()
        .map(kind -> tag(tags, "oneway:" + kind))
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse(tag(tags, "oneway"));
  }

  private static boolean isOneWayByNature(Map<String, String> tags) {
    String junction = tag(tags, "junction");
    return tag(tags, "highway").startsWith("motorway")
        || junction.equals("roundabout")
        || junction.equals("circular");
  }

  private static Access access(Map<String, String> tags, String direction) {
    for (String key : ACCESS_KEYS) {
      List<String> values = values(tags, tags.containsKey(key + direction) ? key + direction : key);
      if (values.stream().anyMatch(OPEN::contains)) {
        return Access.OPEN;
      }
      if (values.stream().anyMatch(SHUT::contains)) {
        return Access.SHUT;
      }
    }
    return Access.UNSAID;
  }
}
