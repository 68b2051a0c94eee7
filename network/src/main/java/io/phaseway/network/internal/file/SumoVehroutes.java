package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Xml;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * SUMO's vehroute output with exit times. A trip's first and last edges are driven only in part and
 * are passed over, stops count as pauses, and buses are left out.
 */
final class SumoVehroutes {
  private static final Instant DEFAULT_START = Instant.parse("2024-01-01T00:00:00Z");
  private static final int[] SECONDS_PER_UNIT = {1, 60, 3600, 86_400};

  private final Xml xml;
  private final Recording recording;
  private final long startMs;

  private SumoVehroutes(Xml xml, Recording recording, Instant start) {
    this.xml = xml;
    this.recording = recording;
    startMs = start.toEpochMilli();
  }

  static void read(Source source, Recording recording) throws IOException {
    Xml xml = new Xml(source);
    if (!xml.name().equals("routes")) {
      throw source.error("is XML, but not SUMO vehroute output");
    }
    Instant start = source.options().startTime();
    if (start == null) {
      source.report().remark("without --start-time, second 0 is taken to be " + DEFAULT_START);
    }
    SumoVehroutes reader = new SumoVehroutes(xml, recording, start == null ? DEFAULT_START : start);
    xml.forEachChild(
        source.report(),
        name -> {
          if (name.equals("vehicle")) {
            reader.vehicle();
          }
        });
  }

  private void vehicle() {
    String id = xml.text("id");
    long line = xml.line();
    if (id.isEmpty() || id.length() > Limits.MAX_ID_LENGTH) {
      throw xml.bad("a vehicle needs an id of 1 to " + Limits.MAX_ID_LENGTH + " characters");
    }
    boolean bus = !xml.text("line").isEmpty() || xml.text("type").equals("bus");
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
    if (bus) {
      recording.report().leaveOut("buses");
    } else {
      add(line, id, edges, exits, stops);
    }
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
