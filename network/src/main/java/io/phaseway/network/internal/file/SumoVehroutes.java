package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Xml;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * SUMO's vehroute output with exit times. A trip's first and last edges are driven only in part and
 * are passed over, and stops count as pauses. Unless the user names the vehicle types to learn
 * from, all count but buses and those that the file or SUMO declares to be no cars.
 */
final class SumoVehroutes {
  private static final Instant DEFAULT_START = Instant.parse("2024-01-01T00:00:00Z");
  private static final int[] SECONDS_PER_UNIT = {1, 60, 3600, 86_400};

  private static final String DEFAULT_TYPE = "DEFAULT_VEHTYPE";
  private static final int MOST_TYPES_SHOWN = 12;

  /** SUMO's classes of vehicle that do not move as the traffic does. */
  private static final Pattern OTHER_CLASSES =
      Pattern.compile(
          "bus|coach|bicycle|moped|scooter|pedestrian|wheelchair|tram|subway|rail.*|cable_car|ship|aircraft|drone|container");

  private final Set<String> otherTypes =
      new HashSet<>(Set.of("DEFAULT_BIKETYPE", "DEFAULT_PEDTYPE", "DEFAULT_RAILTYPE"));
  private final Map<String, Integer> learnedTypes = new TreeMap<>();
  private final List<String> chosenTypes;
  private final Xml xml;
  private final Recording recording;
  private final long startMs;

  private SumoVehroutes(Xml xml, Recording recording, Instant start, List<String> chosenTypes) {
    this.chosenTypes = chosenTypes;
    this.xml = xml;
    this.recording = recording;
    startMs = start.toEpochMilli();
  }

  static void read(Source source, Xml xml, Recording recording) {
    Instant start = source.options().startTime();
    if (start == null) {
      source.report().remark("without --start-time, second 0 is taken to be " + DEFAULT_START);
    }
    SumoVehroutes reader =
        new SumoVehroutes(
            xml, recording, start == null ? DEFAULT_START : start, source.options().sumoTypes());
    xml.forEachChild(
        source.report(),
        name -> {
          if (name.equals("vehicle")) {
            reader.vehicle();
          } else if (name.equals("vType") && OTHER_CLASSES.matcher(xml.text("vClass")).matches()) {
            reader.otherTypes.add(xml.text("id"));
          }
        });
    reader.reportTypes();
  }

  /** A type's name does not say what it is, so the user must see which were taken for cars. */
  private void reportTypes() {
    for (String type : chosenTypes) {
      if (!learnedTypes.containsKey(type)) {
        recording.report().remark("no vehicle has the type " + Limits.quote(type));
      }
    }
    if (chosenTypes.isEmpty() && !Set.of(DEFAULT_TYPE).containsAll(learnedTypes.keySet())) {
      String commonest =
          learnedTypes.entrySet().stream()
              .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
              .limit(MOST_TYPES_SHOWN)
              .map(type -> Limits.quote(type.getKey()) + " (" + type.getValue() + ")")
              .collect(Collectors.joining(", "));
      int more = learnedTypes.size() - MOST_TYPES_SHOWN;
      recording
          .report()
          .remark(
              "learning from vehicles of the types "
                  + commonest
                  + (more > 0 ? " and " + more + " more" : "")
                  + "; choose with --sumo-type");
    }
  }

  private void vehicle() {
    String id = xml.text("id");
    long line = xml.line();
    if (id.isEmpty() || id.length() > Limits.MAX_ID_LENGTH) {
      throw xml.bad("a vehicle needs an id of 1 to " + Limits.MAX_ID_LENGTH + " characters");
    }
    // A type that was changed for one vehicle has the vehicle's id after it.
    String type =
        xml.text("type").isEmpty()
            ? DEFAULT_TYPE
            : xml.text("type").replaceFirst("@" + Pattern.quote(id) + "$", "");
    boolean bus = !xml.text("line").isEmpty() || type.equals("bus");
    boolean arrived = !xml.text("arrival").isEmpty() && !xml.text("arrival").startsWith("-");
    long departEdge = xml.text("departEdge").isEmpty() ? 0 : xml.whole("departEdge");
    List<String> edges = List.of();
    long[] exits = {};
    List<long[]> stops = new ArrayList<>();
    while (xml.nextWithin(2)) {
      // Routes that were replaced on the way have no exit times.
      if (xml.name().equals("route") && !xml.text("exitTimes").isEmpty()) {
        edges = words("edges");
        exits = words("exitTimes").stream().mapToLong(time -> instant("exitTimes", time)).toArray();
      } else if (xml.name().equals("stop")) {
        bus |= !xml.text("busStop").isEmpty();
        if (!xml.text("started").isEmpty() && !xml.text("ended").isEmpty()) {
          stops.add(
              new long[] {
                instant("started", xml.text("started")), instant("ended", xml.text("ended"))
              });
        }
      }
    }
    if (exits.length == 0) {
      throw new BadItemException(
          "line " + line + ": no exitTimes; run SUMO with --vehroute-output.exit-times");
    }
    if (chosenTypes.isEmpty() && bus) {
      recording.report().leaveOut("buses");
    } else if (chosenTypes.isEmpty() ? otherTypes.contains(type) : !chosenTypes.contains(type)) {
      recording
          .report()
          .leaveOut("vehicles of other types", "line " + line + ": " + Limits.quote(type));
    } else {
      learnedTypes.merge(type, 1, Integer::sum);
      add(line, id, driven(edges, departEdge, arrived ? exits : null), exits, stops);
    }
  }

  /**
   * The route from the edge where the vehicle set off, which is where its exit times begin, to the
   * one where it arrived, if {@code exits} are those of a finished trip.
   */
  private List<String> driven(List<String> route, long departEdge, long @Nullable [] exits) {
    List<String> rest =
        route.subList(
            IntStream.range(0, route.size())
                .filter(k -> !route.get(k).startsWith(":"))
                .skip(Math.max(0, departEdge))
                .findFirst()
                .orElse(route.size()),
            route.size());
    long left =
        exits == null ? rest.size() : Arrays.stream(exits).filter(exit -> exit >= startMs).count();
    return rest.subList(0, (int) Math.min(rest.size(), left));
  }

  private void add(long line, String id, List<String> edges, long[] exits, List<long[]> stops) {
    // An unfinished trip has -1, or nothing, for the edges that it did not leave.
    for (int i = 1; i < Math.min(edges.size() - 1, exits.length) && exits[i] >= startMs; i++) {
      // A junction's inner edges, where they are listed, count towards the edge that follows.
      int before = i - 1;
      while (before > 0 && edges.get(before).startsWith(":")) {
        before--;
      }
      long entered = exits[before];
      long exited = exits[i];
      long pausedMs =
          stops.stream()
              .mapToLong(
                  stop -> Math.max(0, Math.min(stop[1], exited) - Math.max(stop[0], entered)))
              .sum();
      if (!edges.get(i).startsWith(":")) {
        // The start time tells one run's trip from the next run's.
        recording.add(
            line,
            new Traversal(id, id + "@" + startMs / 1000, edges.get(i), entered, exited, pausedMs));
      }
    }
  }

  private List<String> words(String attribute) {
    return Arrays.asList(xml.text(attribute).split("\\s+", -1));
  }

  /** Reads seconds, or [days:]hours:minutes:seconds as {@code --human-readable-time} writes. */
  private long instant(String attribute, String time) {
    String[] parts = time.replace("-", "").split(":", SECONDS_PER_UNIT.length);
    double seconds = 0;
    for (int i = 0; i < parts.length; i++) {
      seconds += SECONDS_PER_UNIT[i] * xml.number(attribute, parts[parts.length - 1 - i]);
    }
    return startMs + Math.round(1000 * (time.startsWith("-") ? -seconds : seconds));
  }
}
