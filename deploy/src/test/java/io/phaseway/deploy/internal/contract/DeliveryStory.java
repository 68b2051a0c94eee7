package io.phaseway.deploy.internal.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A second story for the fixtures, with positions, tours, kinds and timed closures. It leaves each
 * vehicle half way.
 *
 * <pre>
 *   a3 ── b3 ── c3     The parcel van sends fixes. It has served the bakery at a2, has skipped
 *   │     │     │      the kiosk, and stands at the school at a3. The hotel at b3 is ahead.
 *   a2 ── b2 ── c2     The courier sends fixes, and is half way from c1 to c2, bound for c3.
 *   │     │     │      The cart, a slow kind, sends edges and has driven b1-b2 of its tour.
 *   a1 ── b1 ── c1
 * </pre>
 */
final class DeliveryStory {
  static final Path FIXTURES = Story.FIXTURES.resolveSibling("delivery-stories");
  static final Telemetry PARCELS = Telemetry.of("parcels");
  static final Telemetry COURIER = Telemetry.of("courier");
  static final Telemetry CART = Telemetry.of("cart");
  static final String KINDS = "kind,class,max_speed_kmh\nvan,goods,\ncart,goods,10\n";

  /** Two planned closures of one edge, and one that has begun. */
  static final List<String> CONDITIONS =
      """
      {"type":"closed","edge":"c3-b3","at":"2025-03-03T06:50:00Z","from":"2025-03-03T08:00:00Z","until":"2025-03-03T09:00:00Z"}
      {"type":"closed","edge":"c3-b3","at":"2025-03-03T06:50:00Z","from":"2025-03-03T12:00:00Z","until":"2025-03-03T13:00:00Z"}
      {"type":"closed","edge":"b2-a2","at":"2025-03-03T06:50:00Z","from":"2025-03-03T06:55:00Z","until":"2025-03-03T10:00:00Z"}
      """
          .lines()
          .toList();

  private DeliveryStory() {}

  static Network town(Path folder) {
    return NetworkFiles.read(
            folder.resolve("town.csv"), null, folder.resolve("kinds.csv"), ReadOptions.DEFAULT)
        .network();
  }

  static List<ObjectNode> telemetry() {
    List<ObjectNode> events = new ArrayList<>();
    IntStream.range(0, 10).forEach(k -> events.addAll(earlierTour(k)));
    events.add(
        tour(PARCELS, 0, "a1", "van")
            .set(
                "stops",
                Telemetry.json(
                    """
                    [{"stop":"bakery","place":"a2","service_s":120,"deadline":"2025-03-03T07:05:00Z"},
                     {"stop":"kiosk","place":"c1","service_s":60},
                     {"stop":"school","place":{"lat":43.7354,"lon":7.41},"service_s":120,"service_sd_s":30},
                     {"stop":"hotel","place":"b3","service_s":60,"after":["school"],
                      "earliest":"2025-03-03T07:02:00Z","deadline":"2025-03-03T07:20:00Z"}]
                    """)));
    events.add(PARCELS.event("skipped", 1).put("stop", "kiosk"));
    events.addAll(fixes(PARCELS, 0, 40, 0, 0, 0, 1));
    events.addAll(fixes(PARCELS, 40, 160, 0, 1, 0, 1));
    events.addAll(fixes(PARCELS, 160, 200, 0, 1, 0, 2));
    events.addAll(fixes(PARCELS, 200, 260, 0, 2, 0, 2));
    events.add(COURIER.trip(240, "c1", "c3", 300));
    events.addAll(fixes(COURIER, 240, 260, 2, 0, 2, 0.5));
    events.add(
        tour(CART, 150, "b1", "cart")
            .put("order", "best")
            .set("stops", stops("far", "c3", "near", "c2")));
    events.add(CART.traversal("b1-b2", 150, 110));
    return events;
  }

  /** A finished tour that took 40 s on c2-c1 and 150 s at a stop stated at 60 s. */
  static List<ObjectNode> earlierTour(int number) {
    Telemetry van = Telemetry.of("earlier" + number);
    double atS = -2000 + 100 * number;
    return List.of(
        tour(van, atS, "c2", "van").put("destination", "b1").set("stops", stops("shop", "c1")),
        van.traversal("c2-c1", atS, 40),
        van.event("served", atS + 190).put("stop", "shop"),
        van.traversal("c1-b1", atS + 190, 50));
  }

  /** A fix every five seconds after the start, along a line between points given in blocks. */
  static List<ObjectNode> fixes(
      Telemetry van, int fromS, int toS, double x0, double y0, double x1, double y1) {
    List<ObjectNode> fixes = new ArrayList<>();
    for (int atS = fromS + 5; atS <= toS; atS += 5) {
      double share = (double) (atS - fromS) / (toS - fromS);
      fixes.add(
          van.event("position", atS)
              .put("lat", 43.73 + 0.0027 * (y0 + share * (y1 - y0)))
              .put("lon", 7.41 + 0.005 * (x0 + share * (x1 - x0))));
    }
    return fixes;
  }

  private static ObjectNode tour(Telemetry van, double atS, String origin, String kind) {
    return van.event("trip", atS).put("origin", origin).put("kind", kind);
  }

  private static JsonNode stops(String... idsAndNodes) {
    return Telemetry.json(
        IntStream.range(0, idsAndNodes.length / 2)
            .mapToObj(
                k ->
                    "{\"stop\":\"%s\",\"place\":\"%s\",\"service_s\":60}"
                        .formatted(idsAndNodes[2 * k], idsAndNodes[2 * k + 1]))
            .toList()
            .toString());
  }
}
