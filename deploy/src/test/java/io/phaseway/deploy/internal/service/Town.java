package io.phaseway.deploy.internal.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** The example town: a grid of three by three, from a1 to c3. */
final class Town {
  static final Path FOLDER = Path.of(System.getProperty("phaseway.root"), "examples");
  static final Network NETWORK = NetworkFiles.read(FOLDER.resolve("town.csv")).network();
  static final List<String> ACROSS = List.of("a1-a2", "a2-a3", "a3-b3", "b3-c3");

  private Town() {}

  /** Seeded trips across the town, one every 20 s, as each one's events. */
  static List<List<ObjectNode>> trips(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<List<ObjectNode>> trips = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Telemetry trip = Telemetry.of("van-" + k);
      double atS = 20 * k;
      List<ObjectNode> events = new ArrayList<>(List.of(trip.trip(atS, "a1", "c3", 220)));
      for (String edge : ACROSS) {
        double tookS = random.nextInt(30, 60);
        events.add(trip.traversal(edge, atS, tookS));
        atS += tookS;
      }
      trips.add(events);
    }
    return trips;
  }

  /** The same in order of time. */
  static List<ObjectNode> stream(int count, long seed) {
    return trips(count, seed).stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(Town::time))
        .toList();
  }

  static Instant time(JsonNode event) {
    return Instant.parse(event.path(event.has("at") ? "at" : "exited_at").asText());
  }
}
