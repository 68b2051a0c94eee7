package io.phaseway.deploy.internal.contract;

import static io.phaseway.deploy.internal.contract.DeliveryStory.CART;
import static io.phaseway.deploy.internal.contract.DeliveryStory.COURIER;
import static io.phaseway.deploy.internal.contract.DeliveryStory.PARCELS;
import static io.phaseway.deploy.internal.contract.DeliveryStory.fixes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.cli.Main;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.fitting.internal.file.ModelFiles;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What release 0.2.0 stored of the {@link DeliveryStory} opens whole, and every trip goes on. */
class DeliveryUpgradeTest {
  private static final Path RELEASE = DeliveryStory.FIXTURES.resolve("0.2.0");

  @Test
  void fromItsDataFolder(@TempDir Path folder) throws IOException {
    DataFolderUpgradeTest.unzip(RELEASE.resolve("data-folder.zip"), folder);
    carryOn(Story.settings(folder));
  }

  @Test
  void fromItsTopics() throws IOException {
    Settings settings = Story.settings();
    new TopicSamples(new Cluster(SharedBroker.address(), settings), settings).restore(RELEASE);
    carryOn(settings);
  }

  /** The figures are those that the release gave for its own file. */
  @Test
  void itsModelFileHasEdgesKindsBansAndCalibration() {
    LearnedGraph graph = (LearnedGraph) ModelFiles.read(RELEASE.resolve("model.json"));
    Network town = graph.network();
    assertThat(graph.observations()).isEqualTo(462);
    assertThat(graph.promises().outcomes()).isEqualTo(320);
    assertThat(graph.settings().timezone()).isEqualTo(ZoneId.of("Europe/Monaco"));
    assertThat(town.turn(town.edgeIndex("a2-b2"), town.edgeIndex("b2-b3")))
        .as("banned")
        .isNegative();
    assertThat(meanS("car")).isCloseTo(195.2, withinPercentage(3));
    assertThat(meanS("cart")).isCloseTo(425, withinPercentage(3));
  }

  private static double meanS(String kind) {
    StringWriter out = new StringWriter();
    Main.commandLine()
        .setOut(new PrintWriter(out))
        .execute(
            "path",
            "--model=" + RELEASE.resolve("model.json"),
            "--edges=a1-a2,a2-b2,b2-c2",
            "--kind=" + kind,
            "--at=2026-03-09T07:00:00Z",
            "--json");
    return TestService.json(out.toString()).path("mean_s").asDouble();
  }

  private static void carryOn(Settings settings) {
    try (TestService service = new TestService(DeliveryStory.town(RELEASE), settings, List.of())) {
      theClosuresKeepTheirTimes(service);
      theModelAndTheWaitingLessonsAreLearned(service);
      theCartIsStillSlowAndKeepsItsOrder(service);
      theFixesGoOn(service);
      JsonNode status = service.settle();
      assertThat(status.at("/events/rejected").asInt()).isZero();
      assertThat(status.at("/model/failures").asInt() + status.at("/policies/failures").asInt())
          .isZero();
      assertThat(status.has("map_change")).isFalse();
    }
  }

  private static void theClosuresKeepTheirTimes(TestService service) {
    JsonNode standing = service.get("/conditions");
    assertThat(standing.path("closed").findValuesAsText("until"))
        .containsExactly("2025-03-03T10:00:00Z");
    assertThat(standing.path("planned").findValuesAsText("from"))
        .containsExactlyInAnyOrder("2025-03-03T08:00:00Z", "2025-03-03T12:00:00Z");
  }

  private static void theModelAndTheWaitingLessonsAreLearned(TestService service) {
    TestService.eventually()
        .until(() -> service.get("/edges/c1-b1").path("observations").asInt() == 11);
    String body = "{'origin':'c2','stops':[{'stop':'shop','place':'c1','service_s':60}]}";
    JsonNode tour =
        TestService.json(service.request("POST", "/tour", body.replace('\'', '"')).body());
    assertThat(
            Duration.between(
                Instant.parse(tour.at("/stops/0/arrival/p50").asText()),
                Instant.parse(tour.at("/finish/p50").asText())))
        .as("eleven stops stated at 60 s took 150 s")
        .isBetween(Duration.ofSeconds(90), Duration.ofSeconds(160));
  }

  private static void theCartIsStillSlowAndKeepsItsOrder(TestService service) {
    service.send(CART.progress("b2-c2", 260, 261));
    JsonNode advice =
        service.awaitAdvice("cart", latest -> latest.path("at_node").asText().equals("c2"));
    assertThat(advice.path("kind").asText()).isEqualTo("cart");
    assertThat(advice.path("stops").findValuesAsText("stop")).containsExactly("near", "far");
    assertThat(advice.path("expected_remaining_s").asDouble())
        .as("402 m at 10 km/h")
        .isGreaterThan(130);
  }

  private static void theFixesGoOn(TestService service) {
    service.send(fixes(COURIER, 260, 320, 2, 0.5, 2, 2));
    service.send(fixes(PARCELS, 260, 320, 0, 2, 0, 2));
    service.send(fixes(COURIER, 320, 380, 2, 2, 2, 2));
    service.send(fixes(PARCELS, 320, 370, 0, 2, 1, 2));
    service.send(fixes(PARCELS, 370, 430, 1, 2, 1, 2));
    service.send(PARCELS.event("served", 431).put("stop", "hotel"));
    assertThat(arrived(service, "courier").path("deadline").asText())
        .isEqualTo(Telemetry.time(540));
    JsonNode stops = arrived(service, "parcels").path("stops");
    assertThat(stops.findValuesAsText("status"))
        .containsExactly("served", "skipped", "served", "served");
    assertThat(stops.findValuesAsText("arrived_at"))
        .startsWith(Telemetry.time(40), Telemetry.time(200));
    assertThat(stops.at("/3/earliest").asText()).isEqualTo(Telemetry.time(120));
  }

  private static JsonNode arrived(TestService service, String vehicle) {
    return service.awaitAdvice(vehicle, latest -> latest.path("status").asText().equals("arrived"));
  }
}
