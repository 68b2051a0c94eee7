package io.phaseway.streams.internal.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.file.Recording;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.JsonItems;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.network.internal.text.Source;
import io.phaseway.solver.internal.guide.Event;
import java.io.IOException;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads recorded telemetry with the service's parser. What that rejects is counted as a bad row.
 */
final class TelemetryFile {
  /** A recording may be of any date. */
  private static final long NEVER_MS = Long.MAX_VALUE / 2;

  private final @Nullable Network network;
  private final @Nullable TelemetryParser parser;
  private final @Nullable ZoneId zone;
  private final Recording recording;
  private final RepeatedHour repeated;
  private final Map<List<String>, String> kinds = new HashMap<>();
  private final List<VehicleEvent> others = new ArrayList<>();

  private TelemetryFile(Source source, @Nullable Network network, Recording recording) {
    this.network = network;
    this.recording = recording;
    zone = source.options().zone();
    parser = network == null ? null : new TelemetryParser(network, new Places(network), zone);
    repeated = new RepeatedHour(zone);
  }

  /**
   * Gives the traversals and fixes to the recording, and returns the other events. With no network,
   * those are only the pauses.
   */
  static List<VehicleEvent> read(Source source, @Nullable Network network, Recording recording)
      throws IOException {
    TelemetryFile file = new TelemetryFile(source, network, recording);
    JsonItems.forEach(
        source,
        (json, line) -> {
          try {
            file.take(json, line);
          } catch (Rejection rejection) {
            throw new BadItemException(rejection.detail());
          }
        });
    return file.others;
  }

  private void take(JsonNode json, long line) {
    JsonMessage message = TelemetryParser.fromTraccar(JsonMessage.of(json, zone));
    // A table that was exported as JSON names no types.
    if (!message.has("type")) {
      ((ObjectNode) message.json()).put("type", message.has("lat") ? "position" : "traversal");
    }
    String vehicle = composed(message.id("vehicle"));
    message.inRepeatedHour(repeated.nearLastReport(vehicle, RepeatedHour.Choice.NONE));
    if (parser == null || network == null) {
      takeUnplaced(message, vehicle, line);
      return;
    }
    VehicleEvent report = parser.read(message, NEVER_MS);
    String trip = composed(report.trip());
    String kind = Objects.requireNonNullElse(report.kind(), "");
    repeated.heard(vehicle, report.event().atMs());
    if (report.event() instanceof Event.Traversal leg) {
      String edge = network.edgeId(leg.edge());
      recording.add(
          line, new Traversal(vehicle, trip, edge, leg.enteredMs(), leg.exitedMs(), 0, 0, kind));
    } else if (report.event() instanceof Event.Located located
        // Fixes are kept on disk, with no kind. One that brings a new kind stays an event.
        && (kind.isEmpty() || kind.equals(kinds.put(List.of(vehicle, trip), kind)))) {
      recording.add(line, located.fix().withTrip(trip));
    } else {
      keep(
          new VehicleEvent(
              vehicle, trip, report.event(), report.fingerprint(), report.kind(), false));
    }
  }

  private void takeUnplaced(JsonMessage message, String vehicle, long line) {
    String trip = message.has("trip") ? composed(message.id("trip")) : "";
    switch (TelemetryParser.type(message)) {
      case "traversal" -> {
        long enteredMs = TelemetryParser.entry(message, "exited_at");
        recording.add(
            line,
            new Traversal(
                vehicle, trip, message.id("edge"), enteredMs, message.time("exited_at"), 0));
      }
      case "position" -> recording.add(line, TelemetryParser.givenFix(message).withTrip(trip));
      case "paused" ->
          keep(new VehicleEvent(vehicle, trip, TelemetryParser.paused(message), 0, null, false));
      case "resumed" ->
          keep(
              new VehicleEvent(
                  vehicle, trip, new Event.Resumed(message.time("at")), 0, null, false));
      default -> {}
    }
    repeated.heard(vehicle, message.time(message.has("exited_at") ? "exited_at" : "at"));
  }

  private void keep(VehicleEvent event) {
    others.add(event);
    recording.holdsMore();
  }

  /** As the other files spell their ids. */
  private static String composed(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }
}
