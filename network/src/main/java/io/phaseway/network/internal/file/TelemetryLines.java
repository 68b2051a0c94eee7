package io.phaseway.network.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.JsonItems;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Recorded telemetry. Its traversals are kept, each with the pauses that fell within it. */
final class TelemetryLines {
  private static final Set<String> OTHER_EVENTS = Set.of("trip", "progress", "blocked", "end");

  private record Trip(String vehicle, String trip) {}

  private record Found(long line, Traversal traversal) {}

  private final Times times;
  private final List<Found> found = new ArrayList<>();

  /** For each trip, the instants at which it paused (true) and resumed (false). */
  private final Map<Trip, NavigableMap<Long, Boolean>> pauses = new HashMap<>();

  private TelemetryLines(ReadOptions options) {
    times = new Times(options);
  }

  static void read(Source source, Recording recording) throws IOException {
    TelemetryLines reader = new TelemetryLines(source.options());
    JsonItems.forEach(source, reader::event);
    for (Found item : reader.found) {
      Traversal t = item.traversal();
      recording.add(
          item.line(),
          new Traversal(
              t.vehicle(), t.trip(), t.edge(), t.enteredMs(), t.exitedMs(), reader.pausedMs(t)));
    }
  }

  private void event(JsonNode event, long line) {
    String type = event.path("type").asText("traversal").strip().toLowerCase(Locale.ROOT);
    switch (type) {
      case "traversal" ->
          found.add(
              new Found(
                  line,
                  new Traversal(
                      text(event, "vehicle"),
                      text(event, "trip"),
                      text(event, "edge"),
                      time(event, "entered_at", line),
                      time(event, "exited_at", line),
                      0)));
      case "paused", "resumed" ->
          pauses
              .computeIfAbsent(
                  new Trip(text(event, "vehicle"), text(event, "trip")), trip -> new TreeMap<>())
              .merge(time(event, "at", line), type.equals("paused"), Boolean::logicalAnd);
      default -> {
        if (!OTHER_EVENTS.contains(type)) {
          throw new BadItemException("unknown type " + Limits.quote(type));
        }
      }
    }
  }

  /** A pause with no resumption ends with the traversal that it began in: the vehicle moved on. */
  private long pausedMs(Traversal t) {
    NavigableMap<Long, Boolean> changes = pauses.get(new Trip(t.vehicle(), t.trip()));
    if (changes == null || t.exitedMs() < t.enteredMs()) {
      return 0;
    }
    Map.Entry<Long, Boolean> before = changes.lowerEntry(t.enteredMs());
    Map.Entry<Long, Boolean> after = changes.ceilingEntry(t.enteredMs());
    boolean paused =
        before != null
            && before.getValue()
            && after != null
            && !after.getValue()
            && after.getKey() <= t.exitedMs();
    long since = t.enteredMs();
    long total = 0;
    for (var change : changes.subMap(t.enteredMs(), t.exitedMs()).entrySet()) {
      total += paused ? change.getKey() - since : 0;
      since = change.getKey();
      paused = change.getValue();
    }
    return total + (paused ? t.exitedMs() - since : 0);
  }

  private long time(JsonNode event, String field, long line) {
    try {
      return times.epochMs(text(event, field));
    } catch (BadInputException e) {
      throw new BadInputException("line " + line + ", " + field + ": " + e.getMessage(), e);
    }
  }

  private static String text(JsonNode event, String field) {
    JsonNode value = event.path(field);
    String text = value.isNumber() ? plain(value) : value.isTextual() ? value.asText().strip() : "";
    if (text.isEmpty() || text.length() > Limits.MAX_ID_LENGTH) {
      throw new BadItemException(
          "'" + field + "' must be a text of 1 to " + Limits.MAX_ID_LENGTH + " characters");
    }
    return text;
  }

  private static String plain(JsonNode number) {
    if (number.isIntegralNumber()) {
      return number.asText();
    }
    return Double.isFinite(number.asDouble()) ? Wkt.number(number.asDouble()) : "";
  }
}
