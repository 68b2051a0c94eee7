package io.phaseway.network.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.JsonItems;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/**
 * Recorded telemetry. Its positions are kept, and its traversals, each with the pauses that fell
 * within it.
 */
final class TelemetryLines {
  private static final Set<String> OTHER_EVENTS = Set.of("trip", "progress", "blocked", "end");

  private record Trip(String vehicle, String trip) {}

  private record Found(long line, Traversal traversal) {}

  private record Mark(long atMs, boolean resumed) {}

  private final Times times;
  private final RepeatedHour repeated;
  private final List<Found> found = new ArrayList<>();

  private final Map<Trip, Queue<Mark>> marks = new HashMap<>();
  private final Map<Trip, Pauses> pauses = new HashMap<>();

  private TelemetryLines(ReadOptions options) {
    times = new Times(options);
    repeated = new RepeatedHour(options.zone());
  }

  static void read(Source source, Recording recording) throws IOException {
    TelemetryLines reader = new TelemetryLines(source.options());
    JsonItems.forEach(
        source,
        (event, line) ->
            reader.event(Traccar.sent(event) ? Traccar.asPosition(event) : event, line, recording));
    reader.found.sort(Comparator.comparingLong(item -> item.traversal().exitedMs()));
    reader.found.forEach(item -> reader.add(item, recording));
  }

  private void event(JsonNode event, long line, Recording recording) {
    String type =
        event
            .path("type")
            .asText(event.has("lat") ? "position" : "traversal")
            .strip()
            .toLowerCase(Locale.ROOT);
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
      case "position" ->
          recording.add(
              line,
              new Fix(
                  text(event, "vehicle"),
                  event.hasNonNull("trip") ? text(event, "trip") : "",
                  time(event, "at", line),
                  number(event, "lat"),
                  number(event, "lon"),
                  number(event, "speed_kmh"),
                  number(event, "heading"),
                  number(event, "accuracy_m")));
      case "paused", "resumed" ->
          marks
              .computeIfAbsent(
                  new Trip(text(event, "vehicle"), text(event, "trip")),
                  trip -> new PriorityQueue<>(Comparator.comparingLong(Mark::atMs)))
              .add(new Mark(time(event, "at", line), type.equals("resumed")));
      default -> {
        if (!OTHER_EVENTS.contains(type)) {
          throw new BadItemException("unknown type " + Limits.quote(type));
        }
      }
    }
  }

  /** Takes traversals in order of exit, and knows of each what the service would have known. */
  private void add(Found item, Recording recording) {
    Traversal t = item.traversal();
    Trip trip = new Trip(t.vehicle(), t.trip());
    Queue<Mark> due = marks.get(trip);
    if (due == null || t.exitedMs() < t.enteredMs()) {
      recording.add(item.line(), t);
      return;
    }
    Pauses known = pauses.computeIfAbsent(trip, unused -> new Pauses());
    while (!due.isEmpty() && due.element().atMs() <= t.exitedMs()) {
      Mark mark = due.remove();
      known.mark(mark.atMs(), mark.resumed());
    }
    known.entered(t.enteredMs());
    if (known.hides(t.enteredMs(), t.exitedMs())) {
      recording.report().leaveOut("traversals that ended during a pause", "line " + item.line());
    } else {
      long pausedMs =
          t.exitedMs()
              - t.enteredMs()
              - Math.round(1000 * known.drivenS(t.enteredMs(), t.exitedMs()));
      recording.add(
          item.line(),
          new Traversal(t.vehicle(), t.trip(), t.edge(), t.enteredMs(), t.exitedMs(), pausedMs));
    }
  }

  private long time(JsonNode event, String field, long line) {
    String vehicle = text(event, "vehicle");
    RepeatedHour.Choice choice =
        field.equals("exited_at")
            ? (earlierMs, laterMs) ->
                RepeatedHour.notBefore(time(event, "entered_at", line)).of(earlierMs, laterMs)
            : repeated.nearLastReport(vehicle, RepeatedHour.Choice.NONE);
    try {
      long atMs = times.epochMs(text(event, field), choice);
      repeated.heard(vehicle, atMs);
      return atMs;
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

  /** NaN if the field is absent. */
  private static double number(JsonNode event, String field) {
    double value =
        event.path(field).isBoolean() ? Double.NaN : event.path(field).asDouble(Double.NaN);
    if (event.hasNonNull(field) && Double.isNaN(value)) {
      throw new BadItemException("'" + field + "' must be a number");
    }
    return value;
  }

  private static String plain(JsonNode number) {
    if (number.isIntegralNumber()) {
      return number.asText();
    }
    return Double.isFinite(number.asDouble()) ? Wkt.number(number.asDouble()) : "";
  }
}
