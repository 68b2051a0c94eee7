package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNullElse;

import com.graphhopper.reader.ReaderElement;
import com.graphhopper.reader.ReaderNode;
import com.graphhopper.reader.ReaderRelation;
import com.graphhopper.reader.ReaderWay;
import com.graphhopper.reader.osm.OSMInput;
import com.graphhopper.reader.osm.OSMInputFile;
import io.phaseway.network.internal.graph.Network;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Judges a route by a map's raw tags. It reads them with GraphHopper's parser and shares no code
 * with the product's rules. Of conditions it knows weekdays and times of day.
 */
final class RawTagChecker {
  private static final List<String> DAYS = List.of("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su");
  private static final Set<String> SHUT =
      Set.of(
          "no",
          "private",
          "permit",
          "agricultural",
          "forestry",
          "emergency",
          "military",
          "psv",
          "bus",
          "residents");
  private static final Set<String> SOLID =
      Set.of(
          "bollard",
          "block",
          "chain",
          "fence",
          "wall",
          "yes",
          "cycle_barrier",
          "jersey_barrier",
          "stile",
          "turnstile",
          "kissing_gate",
          "planter");

  private final Map<Long, ReaderWay> ways = new HashMap<>();
  private final Map<Long, ReaderNode> nodes = new HashMap<>();
  private final Map<Long, List<ReaderRelation>> byFrom = new HashMap<>();

  /** The keys run from the particular to the general. */
  record Vehicle(
      String kind,
      List<String> keys,
      double heightM,
      double widthM,
      double lengthM,
      double weightT) {}

  RawTagChecker(Path file) throws Exception {
    try (OSMInput input = new OSMInputFile(file.toFile()).setWorkerThreads(1).open()) {
      for (ReaderElement element = input.getNext(); element != null; element = input.getNext()) {
        if (element instanceof ReaderWay way) {
          ways.put(way.getId(), way);
        } else if (element instanceof ReaderNode node && !node.getTags().isEmpty()) {
          nodes.put(node.getId(), node);
        } else if (element instanceof ReaderRelation relation
            && relation.getTag("type", "").startsWith("restriction")) {
          members(relation, "from")
              .forEach(
                  from -> byFrom.computeIfAbsent(from, key -> new ArrayList<>()).add(relation));
        }
      }
    }
  }

  /** What is illegal on a route whose edges are entered at these times. */
  List<String> faults(Network network, int[] route, List<LocalDateTime> times, Vehicle vehicle) {
    List<String> faults = new ArrayList<>();
    List<Long> wayIds =
        Arrays.stream(route)
            .mapToObj(edge -> Long.valueOf(network.edgeId(edge).split(":")[0]))
            .toList();
    for (int k = 0; k < route.length; k++) {
      ReaderWay way = ways.get(wayIds.get(k));
      List<Long> all = Arrays.stream(way.getNodes().toArray()).boxed().toList();
      long from = Long.parseLong(network.road(route[k]).from());
      long to = Long.parseLong(network.road(route[k]).to());
      boolean ring =
          all.indexOf(from) != all.lastIndexOf(from) || all.indexOf(to) != all.lastIndexOf(to);
      boolean forward = all.indexOf(from) < all.indexOf(to);
      String location = " at " + network.edgeId(route[k]);
      if (isShut(
          way,
          vehicle,
          times.get(k),
          way.hasTag("highway", "footway", "path", "cycleway", "steps", "pedestrian", "track"))) {
        faults.add("closed or too small" + location);
      }
      String oneway = value(way, "oneway", vehicle, times.get(k));
      boolean implied =
          oneway.isEmpty()
              && (way.hasTag("junction", "roundabout") || way.hasTag("highway", "motorway"));
      if (!ring
          && (oneway.equals("-1") ? forward : (implied || oneway.equals("yes")) && !forward)) {
        faults.add("wrong way" + location);
      }
      List<Long> passed =
          new ArrayList<>(
              ring
                  ? List.of()
                  : all.subList(
                      Math.min(all.indexOf(from), all.indexOf(to)) + 1,
                      Math.max(all.indexOf(from), all.indexOf(to))));
      if (k > 0 && !network.isUTurn(network.turn(route[k - 1], route[k]))) {
        passed.add(from);
      }
      for (long id : passed) {
        ReaderNode node = nodes.get(id);
        if (node != null
            && (node.hasTag("barrier") || node.hasTag("maxheight"))
            && isShut(node, vehicle, times.get(k), SOLID.contains(node.getTag("barrier", "")))) {
          faults.add("node " + id + " " + node.getTags() + location);
        }
      }
      for (ReaderRelation relation : byFrom.getOrDefault(wayIds.get(k), List.of())) {
        if (breaks(
            relation,
            to,
            wayIds.subList(k + 1, route.length),
            vehicle,
            times.get(Math.min(k + 1, route.length - 1)))) {
          faults.add("relation " + relation.getId() + location);
        }
      }
    }
    return faults;
  }

  /** Whether a route has a road for local traffic between two others. */
  boolean passesThroughLocalRoad(
      Network network, int[] route, Vehicle vehicle, LocalDateTime time) {
    return Arrays.stream(route)
        .mapToObj(edge -> ways.get(Long.valueOf(network.edgeId(edge).split(":")[0])))
        .map(
            way ->
                way.hasTag("service", "driveway", "parking_aisle")
                        || value(way, "", vehicle, time).matches("destination|delivery|customers")
                    ? "L"
                    : "-")
        .collect(Collectors.joining())
        .matches(".*-L+-.*");
  }

  private static boolean breaks(
      ReaderRelation relation, long node, List<Long> ahead, Vehicle vehicle, LocalDateTime time) {
    String kind = value(relation, "restriction", vehicle, time);
    if (kind.isEmpty()
        || ahead.isEmpty()
        || vehicle.keys.stream().anyMatch(relation.getTag("except", "")::contains)) {
      return false;
    }
    List<Long> via = members(relation, "via");
    boolean byNode =
        relation.getMembers().stream()
            .anyMatch(member -> member.getType() == ReaderElement.Type.NODE);
    if (via.isEmpty()
        || members(relation, "to").isEmpty()
        || !via.contains(byNode ? node : ahead.get(0))) {
      return false;
    }
    return ahead.stream()
        .dropWhile(way -> !byNode && via.contains(way))
        .limit(1)
        .anyMatch(way -> kind.startsWith("only_") != members(relation, "to").contains(way));
  }

  private static boolean isShut(
      ReaderElement element, Vehicle vehicle, LocalDateTime time, boolean usually) {
    String access = value(element, "", vehicle, time);
    Map<String, Double> sizes =
        Map.of(
            "maxheight",
            vehicle.heightM,
            "maxwidth",
            vehicle.widthM,
            "maxlength",
            vehicle.lengthM,
            "maxweight",
            vehicle.weightT);
    return (access.isEmpty() ? usually : SHUT.contains(access))
        || sizes.entrySet().stream()
            .anyMatch(
                size -> {
                  Matcher limit =
                      Pattern.compile("(\\d+[.,]?\\d*) ?[mt]?")
                          .matcher(value(element, size.getKey(), vehicle, time));
                  return limit.matches()
                      && Double.parseDouble(limit.group(1).replace(',', '.')) < size.getValue();
                });
  }

  /**
   * The value that the most particular tag of a family has at that time. The family of access tags
   * has no name.
   */
  private static String value(
      ReaderElement element, String family, Vehicle vehicle, LocalDateTime time) {
    List<String> keys =
        new ArrayList<>(
            vehicle.keys.stream().map(key -> family.isEmpty() ? key : family + ":" + key).toList());
    keys.add(family.isEmpty() ? "access" : family);
    for (String key : keys) {
      String[] conditional = element.getTag(key + ":conditional", "").split("@", 2);
      if (conditional.length == 2 && holds(conditional[1], time)) {
        return conditional[0].strip();
      }
      if (element.hasTag(key)) {
        return element.getTag(key);
      }
    }
    return "";
  }

  private static boolean holds(String condition, LocalDateTime time) {
    int day = time.getDayOfWeek().ordinal();
    int minute = 60 * time.getHour() + time.getMinute();
    for (String part : condition.split(";", -1)) {
      List<MatchResult> days =
          Pattern.compile("(Mo|Tu|We|Th|Fr|Sa|Su)(?:-(\\w\\w))?").matcher(part).results().toList();
      List<MatchResult> spans =
          Pattern.compile("(\\d\\d?):(\\d\\d) ?- ?(\\d\\d?):(\\d\\d)")
              .matcher(part)
              .results()
              .toList();
      boolean onDay =
          days.isEmpty()
              || days.stream()
                  .anyMatch(
                      each ->
                          day >= DAYS.indexOf(each.group(1))
                              && day
                                  <= DAYS.indexOf(
                                      requireNonNullElse(each.group(2), each.group(1))));
      boolean inSpan =
          spans.isEmpty()
              ? !days.isEmpty()
              : spans.stream()
                  .anyMatch(
                      each ->
                          Math.floorMod(minute - minute(each, 1), 1440)
                              < Math.floorMod(minute(each, 3) - minute(each, 1) - 1, 1440) + 1);
      if (onDay && inSpan && !part.contains("off")) {
        return true;
      }
    }
    return false;
  }

  private static int minute(MatchResult span, int group) {
    return 60 * Integer.parseInt(span.group(group)) + Integer.parseInt(span.group(group + 1));
  }

  private static List<Long> members(ReaderRelation relation, String role) {
    return relation.getMembers().stream()
        .filter(member -> member.getRole().equals(role))
        .map(ReaderRelation.Member::getRef)
        .toList();
  }
}
