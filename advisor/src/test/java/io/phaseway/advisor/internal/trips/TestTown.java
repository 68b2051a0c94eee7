package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.rules.Dimension;
import io.phaseway.network.internal.rules.RoadRule;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.rules.VehicleKind;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The example town: a grid of three by three, from a1 to c3. */
public final class TestTown {
  public static final Path FOLDER = Path.of(System.getProperty("phaseway.root"), "examples");
  public static final Network NETWORK = NetworkFiles.read(FOLDER.resolve("town.csv")).network();
  public static final List<String> ACROSS = List.of("a1-a2", "a2-a3", "a3-b3", "b3-c3");

  private TestTown() {}

  /** Another network, from lines of {@code EDGE FROM TO SECONDS}. */
  public static Network network(String lines) {
    NetworkBuilder builder = new NetworkBuilder();
    lines
        .lines()
        .map(line -> line.strip().split(" +"))
        .forEach(edge -> builder.edge(edge[0], edge[1], edge[2], Double.parseDouble(edge[3])));
    return builder.build();
  }

  /**
   * From s to t under a 3.8 m bridge or round the ring, and on to u under a 3 m arch. A truck is 4
   * m high.
   */
  public static Network withLowBridge() {
    NetworkBuilder builder = new NetworkBuilder();
    builder.edge("bridge", "s", "t", 60);
    builder.edge("ring", "s", "t", 150);
    builder.edge("arch", "t", "u", 30);
    builder.rules("bridge", List.of(RoadRule.limit(Dimension.HEIGHT, 3.8)));
    builder.rules("arch", List.of(RoadRule.limit(Dimension.HEIGHT, 3)));
    builder.kind(new VehicleKind("truck", VehicleClass.HGV, Map.of(), 80, false, false));
    return builder.build();
  }

  /** Seeded trips across the town, one every 20 s, as each one's events. */
  public static List<List<ObjectNode>> trips(int count, long seed) {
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
  public static List<ObjectNode> stream(int count, long seed) {
    return trips(count, seed).stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(TestTown::time))
        .toList();
  }

  public static Instant time(JsonNode event) {
    return Instant.parse(event.path(event.has("at") ? "at" : "exited_at").asText());
  }
}
