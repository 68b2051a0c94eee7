package io.phaseway.deploy.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The service starts on what each release left in Kafka after the {@link Story}, and carries on.
 */
class UpgradeTest {
  /** Of a1-a2: the history, the van, the first errand, the stray and the late one. */
  private static final int PUBLISHED = 44;

  /** Empty this when a release's fixtures are recorded. */
  private static final Set<String> SINCE_LAST_RELEASE =
      Set.of("stops", "visits", "advisor-stops-changelog");

  private final Settings settings = Story.settings();
  private final Cluster cluster = new Cluster(SharedBroker.address(), settings);
  private final TopicSamples samples = new TopicSamples(cluster, settings);

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Story.FIXTURES)) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyRecordOfAReleaseIsStillRead(Path release) throws IOException {
    samples.restore(release);
    Network town = NetworkFiles.read(release.resolve("town.csv")).network();
    // With no learner and no solver, the model and the policy can only be the stored ones.
    try (TestService service =
        new TestService(town, settings.with(Setting.ROLE, "advisor"), List.of())) {
      publicMessagesFollowTheSchemas(new Description(service));
      assertThat(service.get("/edges/a1-a2").path("observations").asInt()).isEqualTo(PUBLISHED);
      assertThat(service.get("/edges/a1-a2").path("mean_s").asDouble()).isCloseTo(40, within(2.0));
      assertThat(service.get("/status").at("/policies/solves").asInt()).isPositive();
      assertThat(service.get("/status").path("fleet_time").asText()).startsWith("2025-03-03T07:00");
      assertThat(service.get("/vehicles/first").path("status").asText()).isEqualTo("arrived");
      conditionsStand(service);
      oldTelemetryIsKnown(service);
      theVanDrivesOn(service);
    }
    try (TestService service = new TestService(town, settings, Story.HISTORY)) {
      theLearnerAndTheSolverCarryOn(service);
    }
    assertThat(topicsInUse())
        .filteredOn(topic -> !SINCE_LAST_RELEASE.contains(topic))
        .as("topics and stores that no release's fixtures hold")
        .allMatch(topic -> hasFixture(topic));
  }

  private void publicMessagesFollowTheSchemas(Description description) {
    for (String topic : List.of("telemetry", "conditions", "advice", "rejected")) {
      assertThat(samples.get(topic))
          .isNotEmpty()
          .allSatisfy(
              sample ->
                  assertThat(description.faults("schemas/" + topic + ".json", sample.json()))
                      .isEmpty());
    }
  }

  private void conditionsStand(TestService service) {
    JsonNode standing = service.get("/conditions");
    assertThat(standing.at("/doubtful/0/edge").asText()).isEqualTo("c3-b3");
    assertThat(standing.at("/doubtful/0/probability_closed").asDouble()).isEqualTo(0.4);
    assertThat(standing.at("/sites/0/state").asText()).isEqualTo("raised");
    // Only the store knows that this is older than the closure; only the notice tells of the block.
    service.sendRaw(
        Topic.CONDITIONS,
        0,
        null,
        Topologies.utf8(
            "{\"type\":\"reopened\",\"edge\":\"c1-c2\",\"at\":\"2025-03-03T06:00:00Z\"}"));
    service.sendRaw(
        Topic.CONDITIONS,
        0,
        null,
        Topologies.utf8(
            "{\"type\":\"closed\",\"edge\":\"c1-b1\",\"at\":\"2025-03-03T06:00:00Z\"}"));
    samples.send("notices", samples.get("notices"));
    TestService.eventually()
        .untilAsserted(
            () ->
                assertThat(service.get("/conditions").path("closed").findValuesAsText("edge"))
                    .containsExactlyInAnyOrder("c1-c2", "c1-b1", "c2-c1"));
    samples.send("conditions", samples.get("conditions"));
  }

  private void oldTelemetryIsKnown(TestService service) {
    int sent = samples.get("telemetry").size();
    samples.send("telemetry", samples.get("telemetry"));
    // A rejection shows what the header of a rekeyed record says of its origin.
    samples.send(
        "rekeyed", samples.get("rekeyed").stream().map(sample -> sample.withValue("{}")).toList());
    TestService.eventually()
        .untilAsserted(
            () -> {
              JsonNode status = service.get("/status");
              assertThat(status.at("/events/accepted").asInt()).isEqualTo(sent - 1);
              assertThat(status.at("/events/duplicate").asInt()).isEqualTo(sent - 1);
              assertThat(status.path("rejections"))
                  .isEqualTo(TestService.json("{\"unknown_edge\":2,\"missing_field\":1}"));
              assertThat(service.rejected())
                  .filteredOn(rejection -> rejection.path("original").asText().equals("{}"))
                  .singleElement()
                  .matches(
                      rejection ->
                          rejection.path("partition").asInt()
                              != Topologies.partition(Topologies.utf8("stray"), Story.PARTITIONS));
            });
  }

  private static void theVanDrivesOn(TestService service) {
    TestService.eventually().until(() -> service.get("/status").at("/policies/held").asInt() == 1);
    // With less time in hand, the van has a use for that policy.
    service.send(
        Story.VAN.trip(44.5, "a1", "b3", 200).put("geojson", true).without("origin"),
        Story.VAN.progress("a2-b2", 44, 45));
    JsonNode advice =
        service.awaitAdvice("van", latest -> latest.path("at_node").asText().equals("b2"));
    assertThat(advice.path("next_edge").asText()).isEqualTo("b2-b3");
    assertThat(advice.path("basis").asText()).isEqualTo("policy");
    assertThat(advice.path("on_time_probability").asDouble()).isGreaterThan(0.9);
    assertThat(advice.has("route_geojson")).isTrue();
    List<Integer> seqs =
        service.advice("van").stream().map(each -> each.path("seq").asInt()).toList();
    assertThat(seqs)
        .hasSizeGreaterThan(16)
        .isEqualTo(IntStream.rangeClosed(1, seqs.size()).boxed().toList());
  }

  private static void theLearnerAndTheSolverCarryOn(TestService service) {
    service.awaitAdvice("lorry", advice -> advice.path("basis").asText().equals("policy"));
    JsonNode status = service.settle();
    assertThat(service.get("/edges/a1-a2").path("observations").asInt())
        .as("the stored state, the journal and one waiting lesson, but not the history again")
        .isEqualTo(PUBLISHED + 1);
    assertThat(status.at("/policies/in_demand").asInt()).isEqualTo(2);
    assertThat(status.at("/model/failures").asInt() + status.at("/policies/failures").asInt())
        .isZero();
    service.send(Story.VAN.event("end", 180), Telemetry.of("lorry").event("end", 180));
    // A promise counts once its deadline has passed, as those of the two errands now have.
    TestService.eventually()
        .until(() -> service.get("/status").at("/calibration/trips").asInt(), trips -> trips == 2);
    TestService.eventually().until(() -> service.get("/status").at("/policies/held").asInt() == 0);
  }

  private List<String> topicsInUse() {
    try (Admin admin = cluster.admin()) {
      return Cluster.await(admin.listTopics().names()).stream()
          .filter(topic -> topic.startsWith(cluster.id("")))
          .map(topic -> topic.substring(cluster.id("").length()))
          .toList();
    }
  }

  private static boolean hasFixture(String topic) {
    return Arrays.stream(Story.FIXTURES.toFile().listFiles())
        .anyMatch(release -> Files.exists(release.toPath().resolve(topic + ".jsonl")));
  }
}
