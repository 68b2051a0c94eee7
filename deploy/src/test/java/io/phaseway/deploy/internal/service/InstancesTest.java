package io.phaseway.deploy.internal.service;

import static io.phaseway.deploy.internal.service.TestService.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.trips.Faults;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;

class InstancesTest {
  private static final int TRIPS = 30;

  @Test
  void rolesApartAccountForUntidyTelemetryAndOutliveAnInstance() {
    Settings settings = SharedBroker.settings().with(Setting.PARTITIONS, 4);
    List<List<ObjectNode>> trips = trips();
    try (TestService back =
            new TestService(
                TestTown.NETWORK,
                settings.with(Setting.ROLE, List.of("learner", "solver"), "role"),
                List.of());
        TestService staying =
            new TestService(TestTown.NETWORK, settings.with(Setting.ROLE, "advisor"), List.of())) {
      Map<String, String> faults = new HashMap<>();
      try (TestService leaving =
          new TestService(TestTown.NETWORK, settings.with(Setting.ROLE, "advisor"), List.of())) {
        // Each on a partition of its own choosing, with no key or a wrong one.
        for (int k = 0; k < TRIPS; k++) {
          for (ObjectNode event : trips.get(k).subList(0, 3)) {
            staying.sendRaw(
                Topic.TELEMETRY,
                k % 4,
                k % 3 == 0 ? null : "wrong",
                Topologies.utf8(event.toString()));
          }
        }
        staying.settle();
        for (Faults.Fault fault : Faults.all(Telemetry.of("faulty"), 600)) {
          RecordMetadata place =
              staying.sendRaw(Topic.TELEMETRY, faults.size() % 4, null, fault.value());
          faults.put(
              place.topic() + place.partition() + "@" + place.offset(), fault.reason().code());
        }
        staying.settle();
        for (TestService instance : List.of(back, staying, leaving)) {
          eventually()
              .untilAsserted(
                  () ->
                      assertThat(instance.get("/vehicles").path("vehicles"))
                          .hasSize(TRIPS)
                          .allMatch(advice -> advice.path("at_node").asText().equals("a3"))
                          .filteredOn(
                              advice ->
                                  TestTown.time(advice)
                                      .isBefore(Instant.parse(advice.path("deadline").asText())))
                          .hasSizeGreaterThan(TRIPS / 2)
                          .allMatch(advice -> advice.path("basis").asText().equals("policy")));
        }
        assertThat(List.of(staying, leaving))
            .allMatch(
                advisor ->
                    advisor.pipeline().meters().timer("phaseway.advice.latency").count() > 0);
      }

      // A condition reaches every instance and every partition's vehicles.
      staying.sendRaw(Topic.CONDITIONS, null, null, closure("closed"));
      eventually()
          .untilAsserted(
              () ->
                  assertThat(back.get("/vehicles").findValuesAsText("next_edge"))
                      .hasSize(TRIPS)
                      .containsOnly("a3-a2"));
      staying.sendRaw(Topic.CONDITIONS, null, null, closure("reopened"));

      staying.send(trips.stream().flatMap(List::stream).toList());
      JsonNode status = staying.settle();

      assertThat(status.path("events").toString())
          .isEqualTo(
              "{\"received\":%d,\"accepted\":%d,\"duplicate\":%d,\"rejected\":%d}",
              8 * TRIPS + faults.size(), 5 * TRIPS, 3 * TRIPS, faults.size());
      assertThat(status.at("/model/observations").asInt()).isEqualTo(4 * TRIPS);
      assertThat(
              staying.rejected().stream()
                  .collect(
                      Collectors.toMap(
                          each ->
                              each.path("topic").asText()
                                  + each.path("partition")
                                  + "@"
                                  + each.path("offset"),
                          each -> each.path("reason").asText())))
          .isEqualTo(faults);
      for (int k = 0; k < TRIPS; k++) {
        List<JsonNode> advice = staying.advice("van-" + k);
        assertThat(advice)
            .extracting(each -> each.path("seq").asInt())
            .isEqualTo(IntStream.rangeClosed(1, advice.size()).boxed().toList());
        assertThat(advice.get(advice.size() - 1).path("status").asText()).isEqualTo("arrived");
      }
    }
  }

  /** Most of their deadlines are still to come when the last van has set off. */
  private static List<List<ObjectNode>> trips() {
    List<List<ObjectNode>> trips = TestTown.trips(TRIPS, 5);
    for (int k = 0; k < TRIPS; k++) {
      trips.get(k).get(0).put("deadline", Telemetry.time(20 * k + 550));
    }
    return trips;
  }

  private static byte[] closure(String type) {
    return Topologies.utf8(
        "{\"type\":\"%s\",\"edge\":\"a3-b3\",\"at\":\"%s\"}".formatted(type, Telemetry.time(600)));
  }
}
