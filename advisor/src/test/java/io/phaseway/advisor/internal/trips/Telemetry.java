package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.http.Json;
import io.phaseway.network.internal.file.Traversal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;

/** The events of one trip, timed in seconds from {@link #MONDAY}. */
public record Telemetry(String vehicle, String id) {
  public static final Instant MONDAY = Instant.parse("2025-03-03T07:00:00Z");

  public static Telemetry of(String vehicle) {
    return new Telemetry(vehicle, "t1");
  }

  public static String time(double s) {
    return MONDAY.plusMillis(Math.round(1000 * s)).toString();
  }

  public static JsonNode json(String text) {
    try {
      return Json.MAPPER.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A trip with no deadline. */
  public ObjectNode trip(double atS, String origin, String destination) {
    return event("trip", atS).put("origin", origin).put("destination", destination);
  }

  public ObjectNode trip(double atS, String origin, String destination, double budgetS) {
    return trip(atS, origin, destination).put("deadline", time(atS + budgetS));
  }

  public ObjectNode traversal(String edge, double enteredS, double tookS) {
    return base("traversal")
        .put("edge", edge)
        .put("entered_at", time(enteredS))
        .put("exited_at", time(enteredS + tookS));
  }

  public ObjectNode progress(String edge, double enteredS, double atS) {
    return event("progress", atS).put("edge", edge).put("entered_at", time(enteredS));
  }

  /** An event of any type that has an {@code at}. */
  public ObjectNode event(String type, double atS) {
    return base(type).put("at", time(atS));
  }

  /** A traversal as a history file would hold it. */
  public Traversal recorded(String edge, double enteredS, double tookS) {
    long enteredMs = MONDAY.toEpochMilli() + Math.round(1000 * enteredS);
    return new Traversal(vehicle, id, edge, enteredMs, enteredMs + Math.round(1000 * tookS), 0);
  }

  private ObjectNode base(String type) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("type", type)
        .put("vehicle", vehicle)
        .put("trip", id);
  }
}
