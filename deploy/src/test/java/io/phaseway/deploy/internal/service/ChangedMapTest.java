package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Restarts on another version of the map, on a real broker. */
class ChangedMapTest {
  private static final Path MAPS =
      Path.of(System.getProperty("phaseway.root"), "deploy/src/test/resources/maps");

  @Test
  void thePiecesOfASplitEdgeStayClosedUntilEachIsReopened() {
    Settings settings = SharedBroker.settings().with(Setting.ROLE, "advisor");
    try (TestService service =
        new TestService(
            NetworkFiles.read(MAPS.resolve("works-old.osm")).network(), settings, List.of())) {
      post(service, "closed", "101:91:93", 10);
      awaitClosed(service, "101:91:93");
      assertThat(service.get("/status").has("map_change")).isFalse();
    }
    try (TestService service =
        new TestService(
            NetworkFiles.read(MAPS.resolve("works-new.osm")).network(), settings, List.of())) {
      assertThat(closed(service)).containsExactlyInAnyOrder("101:91:92", "101:92:93");
      assertThat(service.get("/route?from=91&to=93").path("next_edge").asText())
          .isEqualTo("102:91:93");
      post(service, "reopened", "101:91:92", 5);
      post(service, "reopened", "101:92:93", 20);
      awaitClosed(service, "101:91:92");
    }
  }

  @Test
  void modelsLessonsAndTripsFollowTheRoadAndAReusedIdInheritsNothing() {
    Network before =
        TestTown.network(
            "long a b 60\np b m 30\nq m c 30\nnamed c d 20\nlast d e 20\ngone e f 9\nreused f g 9");
    Network after =
        TestTown.network(
            "one a x 20\ntwo x b 40\npq b c 60\nlast c d 20\nnamed d e 20\nreused y z 9");
    Settings settings = SharedBroker.settings().with(Setting.PARTITIONS, 2);
    List<Traversal> history = new ArrayList<>();
    Map.of("long", 120, "p", 40, "q", 50, "named", 35, "gone", 15, "reused", 25)
        .forEach(
            (edge, seconds) ->
                IntStream.range(0, 60)
                    .forEach(
                        k ->
                            history.add(
                                Telemetry.of(edge + k)
                                    .recorded(edge, -9000 + 60 * k, seconds + k % 3 - 1))));
    Telemetry van = Telemetry.of("van");
    try (TestService service = new TestService(before, settings, history)) {
      post(service, "closed", "gone", 0);
      post(service, "closed", "reused", 0);
      awaitClosed(service, "gone", "reused");
    }
    // With no learner, these lessons are still in their topic when the map changes.
    try (TestService service =
        new TestService(before, settings.with(Setting.ROLE, "advisor"), List.of())) {
      service.send(
          Telemetry.of("other").traversal("reused", 0, 25),
          van.trip(0, "c", "e"),
          van.traversal("named", 0, 35));
      service.awaitAdvice("van", advice -> advice.path("next_edge").asText().equals("last"));
    }
    try (TestService service = new TestService(after, settings, List.of())) {
      service.awaitAdvice("van", advice -> advice.path("next_edge").asText().equals("named"));
      JsonNode change = service.settle().path("map_change");
      assertThat(change.path("followed").asInt()).isEqualTo(5);
      assertThat(change.path("dropped"))
          .extracting(each -> each.path("kind").asText() + " " + each.path("id").asText())
          .containsExactly("closed gone", "closed reused", "model gone", "model reused");
      assertThat(closed(service)).isEmpty();
      Map.of("one", 40, "two", 80, "pq", 90, "last", 35)
          .forEach(
              (edge, seconds) ->
                  assertThat(service.get("/edges/" + edge).path("mean_s").asDouble())
                      .as(edge)
                      .isCloseTo(seconds, withinPercentage(5)));
      service.send(Telemetry.of("next").traversal("one", 40, 40));
      service.settle();
      assertThat(
              Stream.of("one", "last", "named", "reused")
                  .map(edge -> service.get("/edges/" + edge).path("observations").asInt()))
          .containsExactly(61, 61, 0, 0);
    }
    try (TestService service =
        new TestService(before, settings.with(Setting.ROLE, "solver"), List.of())) {
      assertThat(closed(service)).as("a road that comes back is as it was").containsExactly("gone");
      assertThat(service.get("/edges/gone").path("observations").asInt()).isEqualTo(60);
      assertThat(service.get("/edges/long").path("mean_s").asDouble())
          .isCloseTo(120, withinPercentage(5));
    }
  }

  private static void post(TestService service, String type, String edge, double atS) {
    service.request(
        "POST",
        "/conditions",
        "{\"type\":\"%s\",\"edge\":\"%s\",\"at\":\"%s\"}"
            .formatted(type, edge, Telemetry.time(atS)));
  }

  private static List<String> closed(TestService service) {
    return service.get("/conditions").path("closed").findValuesAsText("edge");
  }

  private static void awaitClosed(TestService service, String... edges) {
    TestService.eventually()
        .untilAsserted(() -> assertThat(closed(service)).containsExactlyInAnyOrder(edges));
  }
}
