package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each row of "Untidy telemetry" in docs/messages.md. */
class TelemetryRulesTest {
  private static final Telemetry VAN = Telemetry.of("van");

  @AutoClose private final AdvisorDriver desk = new AdvisorDriver(TestTown.NETWORK);

  static List<Faults.Fault> faults() {
    return Faults.all(VAN, 10);
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsRejectedAndItsVehicleGoesOn(Faults.Fault fault) {
    desk.send(Telemetry.of("other").traversal("b1-b2", -30, 30), VAN.trip(0, "a1", "c3", 300));
    desk.passages();
    desk.sendRaw(fault.value());

    assertThat(desk.json(Topic.REJECTED))
        .singleElement()
        .satisfies(
            rejection -> {
              assertThat(rejection.path("reason").asText()).isEqualTo(fault.reason().code());
              assertThat(rejection.path("offset").asInt()).isEqualTo(2);
              assertThat(rejection.has("original_base64")).isEqualTo(fault.name().equals("binary"));
              assertThat(rejection.path("truncated").asBoolean())
                  .isEqualTo(fault.value() != null && fault.value().length > 4096);
            });
    assertThat(desk.passages()).isEmpty();
    assertThat(lines(desk.send(VAN.traversal("a1-a2", 0, 40)))).containsExactly("2 en_route a2");
  }

  @Test
  void theWrappingsOfSchemaRegistryAndConnectAreTakenOff() {
    desk.sendRaw(Topologies.utf8("\0\0\0\1{" + VAN.trip(0, "a1", "c3")));
    desk.sendRaw(
        Topologies.utf8(
            "{\"schema\":{\"type\":\"struct\"},\"payload\":"
                + VAN.traversal("a1-a2", 0, 40)
                + "}"));
    ObjectNode asText =
        JsonNodeFactory.instance
            .objectNode()
            .putNull("schema")
            .put("payload", VAN.traversal("a2-a3", 40, 40).toString());
    desk.sendRaw(Topologies.utf8(asText.toString()));
    desk.sendRaw(VAN.traversal("a3-b3", 80, 40).toString().getBytes(StandardCharsets.UTF_16BE));
    desk.sendRaw(Topologies.utf8("{\"schema\":null,\"payload\":null}"));
    assertThat(lines(desk.json(Topic.ADVICE)))
        .containsExactly("1 en_route a1", "2 en_route a2", "3 en_route a3", "4 en_route b3");
    assertThat(desk.json(Topic.REJECTED)).hasSize(1);
  }

  @Test
  void everyReasonIsDocumented() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("phaseway.root"), "docs", "messages.md"));
    assertThat(Reason.values())
        .allSatisfy(reason -> assertThat(page).contains("| `" + reason.code() + "` |"));
  }

  @Test
  void aResentBatchIsDroppedHoweverLongTheTrip() {
    JsonNode[] batch =
        Stream.concat(
                Stream.of(VAN.trip(0, "a1", "c3")),
                IntStream.range(0, 100)
                    .mapToObj(k -> VAN.traversal(k % 2 == 0 ? "a1-a2" : "a2-a1", 36 * k, 36)))
            .toArray(JsonNode[]::new);
    assertThat(desk.send(batch)).hasSize(101);
    assertThat(desk.send(batch)).isEmpty();
    assertThat(desk.passages()).hasSize(100);
    assertThat(desk.status().at("/counts/duplicate").asInt()).isEqualTo(101);
  }

  @Test
  void aWholeFleetsResentBatchLeavesFleetTime() {
    JsonNode[] batch = TestTown.stream(12, 1).toArray(JsonNode[]::new);
    desk.send(batch);
    fleetAt(3000);
    desk.send(batch);
    assertThat(desk.status().at("/clock/time_ms").asLong())
        .isEqualTo(Telemetry.MONDAY.plusSeconds(3000).toEpochMilli());
  }

  @Test
  void mangledEventsAreAllAccountedForAndFailNothing() {
    String[] odd = {
      "null",
      "[]",
      "{}",
      "-1",
      "0",
      "1e18",
      "1e-400",
      "\"\\ud800\"",
      "\"\\u0000\"",
      "\"9999-12-31T23:59:59Z\"",
      "\"2025-03-03T07:00:00+99\"",
      "{\"lat\":\"x\",\"lon\":1e300}",
      "{\"edge\":\"b2-b1\"}",
      "\"c3\"",
      "\"end\"",
      "\"progress\""
    };
    SplittableRandom random = new SplittableRandom(6);
    List<ObjectNode> events = TestTown.stream(120, 7);
    for (ObjectNode event : events) {
      String field =
          event.properties().stream()
              .skip(random.nextInt(event.size()))
              .findFirst()
              .orElseThrow()
              .getKey();
      desk.sendRaw(
          Topologies.utf8(
              event.put(field, "@").toString().replace("\"@\"", odd[random.nextInt(odd.length)])));
    }
    JsonNode status = desk.status();
    assertThat(status.path("rejected").has("internal_error")).as(status.toString()).isFalse();
    assertThat(
            status.at("/counts/accepted").asInt()
                + status.at("/counts/duplicate").asInt()
                + desk.json(Topic.REJECTED).size())
        .isEqualTo(events.size());
  }

  @Test
  void anOlderReportTeachesButDoesNotMoveTheVehicleBack() {
    List<JsonNode> advice =
        desk.send(
            VAN.trip(0, "a1", "c3"), VAN.traversal("a2-a3", 40, 40), VAN.traversal("a1-a2", 0, 40));
    assertThat(lines(advice)).containsExactly("1 en_route a1", "2 en_route a3", "3 en_route a3");
    assertThat(desk.passages()).hasSize(2);
  }

  @Test
  void anUploadAnHourLateTeachesForItsOwnTimeAndLeavesFleetTime() {
    fleetAt(3600);
    List<JsonNode> advice = desk.send(TestTown.trips(1, 1).get(0).toArray(JsonNode[]::new));
    assertThat(lines(advice)).hasSize(5).endsWith("5 arrived c3");
    assertThat(desk.passages())
        .extracting(Lesson.Passage::enteredMs)
        .contains(Telemetry.MONDAY.toEpochMilli());
    assertThat(desk.status().at("/clock/time_ms").asLong())
        .isEqualTo(Telemetry.MONDAY.plusSeconds(3600).toEpochMilli());
  }

  @Test
  void aFirstEventFrom1999CostsTheOthersNothing() {
    desk.send(Telemetry.of("unset").traversal("a1-a2", -8.1e8, 30));
    assertThat(lines(desk.send(VAN.trip(0, "a1", "c3"), VAN.traversal("a1-a2", 0, 0))))
        .containsExactly("1 en_route a1", "2 en_route a2");
  }

  @Test
  void aTripOfTodayIsAdvisedWhileThePastIsReplayed() {
    fleetAt(0);
    assertThat(lines(desk.send(VAN.trip(0, "a1", "c3").put("at", AdvisorDriver.WALL.toString()))))
        .containsExactly("1 en_route a1");
    assertThat(desk.status().at("/clock/time_ms").asLong())
        .isEqualTo(Telemetry.MONDAY.toEpochMilli());
  }

  @Test
  void numbersAreIdsAndTimesHaveSeveralSpellings() {
    long startS = Telemetry.MONDAY.getEpochSecond();
    List<JsonNode> advice =
        desk.send(
            VAN.trip(0, "a1", "c3").put("vehicle", 7).put("trip", 1).put("at", startS),
            VAN.traversal("a1-a2", 0, 40)
                .put("vehicle", "7")
                .put("trip", 1.0)
                .put("entered_at", 1000 * startS)
                .put("exited_at", "2025-03-03 08:00:40+01:00"));
    assertThat(lines(advice)).containsExactly("1 en_route a1", "2 en_route a2");
    assertThat(advice.get(1).path("vehicle").textValue()).isEqualTo("7");
    assertThat(advice.get(1).path("at").asText()).isEqualTo(Telemetry.time(40));
  }

  @Test
  void aVehicleThatSkipsAnEdgeOrIgnoresTheAdviceIsAdvisedFromWhereItIs() {
    List<JsonNode> advice =
        desk.send(
            VAN.trip(0, "b2", "c3"), VAN.traversal("b2-b1", 0, 40), VAN.traversal("a1-a2", 90, 40));
    assertThat(lines(advice)).containsExactly("1 en_route b2", "2 en_route b1", "3 en_route a2");
    assertThat(advice.get(2).path("next_edge").asText()).startsWith("a2-");
  }

  @Test
  void aTraversalBeforeItsTripTeachesAndPlacesTheVehicle() {
    assertThat(desk.send(VAN.traversal("a1-a2", 0, 40))).isEmpty();
    assertThat(desk.passages()).hasSize(1);
    assertThat(lines(desk.send(VAN.trip(0, "a1", "c3")))).containsExactly("1 en_route a2");
  }

  @Test
  void aReusedTripIdStartsAnewAndTraversalsAfterArrivalOnlyTeach() {
    List<JsonNode> advice =
        desk.send(
            VAN.trip(0, "a1", "a2"),
            VAN.traversal("a1-a2", 0, 40),
            VAN.traversal("a2-a3", 40, 40),
            VAN.trip(600, "c1", "c3"));
    assertThat(lines(advice)).containsExactly("1 en_route a1", "2 arrived a2", "3 en_route c1");
    assertThat(desk.passages()).hasSize(2);
  }

  @Test
  void aTripToItsOwnOriginHasArrived() {
    assertThat(lines(desk.send(VAN.trip(0, "a1", "a1", 60)))).containsExactly("1 arrived a1");
  }

  @Test
  void aDeadlineAlreadyPastStillGetsAWay() {
    JsonNode advice = desk.send(VAN.trip(0, "a1", "c3", -60)).get(0);
    assertThat(advice.path("on_time_probability").asDouble(-1)).isZero();
    assertThat(advice.path("route")).hasSize(4);
  }

  @Test
  void anUnreachableDestinationNamesTheEndAtFault() {
    try (AdvisorDriver islands =
        new AdvisorDriver(
            TestTown.network(
                "ab a b 10\nba b a 10\nbc b c 10\ncb c b 10\nsa source a 10\ncs c sink 10"))) {
      List<JsonNode> advice =
          islands.send(VAN.trip(0, "a", "source"), Telemetry.of("other").trip(0, "sink", "a"));
      assertThat(advice)
          .extracting(each -> each.path("status").asText())
          .containsOnly("unreachable");
      assertThat(advice.get(0).path("reason").asText()).startsWith("the destination 'source'");
      assertThat(advice.get(1).path("reason").asText()).startsWith("the origin 'sink'");
    }
  }

  @Test
  void aRouteKeepsIdsThatJsonMustEscape() {
    List<String> ids = List.of("\"a\",\\", "é\t😀");
    try (AdvisorDriver odd =
        new AdvisorDriver(TestTown.network(ids.get(0) + " s m 10\n" + ids.get(1) + " m t 10"))) {
      List<JsonNode> advice = odd.send(VAN.trip(0, "s", "t"), VAN.progress(ids.get(1), 10, 11));

      assertThat(advice.get(0).path("route")).extracting(JsonNode::asText).isEqualTo(ids);
      assertThat(advice.get(1).path("route")).hasToString("[]");
    }
  }

  @Test
  void coordinatesSnapAndTheRouteComesAsGeoJson() {
    ObjectNode trip = VAN.trip(0, "", "a3").put("geojson", true);
    trip.putObject("origin").put("lat", 43.7301).put("lon", 7.412);
    trip.putObject("destination").put("lat", 43.7299).put("lon", 7.417);
    JsonNode advice = desk.send(trip).get(0);
    assertThat(advice.path("after_edge").asText() + advice.path("route"))
        .isEqualTo("a1-b1[\"b1-c1\"]");
    assertThat(advice.path("origin_point"))
        .hasToString("{\"lat\":43.73,\"lon\":7.412,\"edge\":\"a1-b1\",\"off_m\":11.1}");
    assertThat(advice.at("/destination_point/edge").asText()).isEqualTo("b1-c1");
    assertThat(advice.at("/route_geojson/coordinates"))
        .hasToString("[[7.412,43.73],[7.415,43.73],[7.417,43.73]]");
  }

  @Test
  void aSilentVehicleIsAdvisedAsFleetTimePassesThenExpiresAndIsFreed() {
    double first =
        desk.send(VAN.trip(0, "a1", "c3", 400), VAN.progress("a1-a2", 0, 1))
            .get(1)
            .path("on_time_probability")
            .asDouble();
    fleetAt(300);
    assertThat(desk.pass(Duration.ofSeconds(2)))
        .singleElement()
        .satisfies(
            advice -> {
              assertThat(advice.path("at").asText()).isEqualTo(Telemetry.time(300));
              assertThat(advice.path("on_time_probability").asDouble()).isLessThan(first - 0.3);
            });

    fleetAt(7300);
    assertThat(desk.pass(Duration.ofSeconds(2)))
        .singleElement()
        .satisfies(advice -> assertThat(advice.path("reason").asText()).isEqualTo("expired"));

    fleetAt(15_000);
    desk.pass(Duration.ofMinutes(4));
    desk.pass(Duration.ofSeconds(6));
    assertThat(desk.stored("trips"))
        .as("the two values of each of the two that set the clock")
        .isEqualTo(4);
  }

  @Test
  void faultsAmongCleanTelemetryLeaveItsAdviceAndLessonsAsTheyWere() {
    List<ObjectNode> stream = TestTown.stream(40, 3);
    List<JsonNode> clean = desk.send(stream.toArray(JsonNode[]::new));
    SplittableRandom random = new SplittableRandom(4);
    try (AdvisorDriver noisy = new AdvisorDriver(TestTown.NETWORK)) {
      List<JsonNode> advice =
          new ArrayList<>(noisy.send(stream.subList(0, 5).toArray(JsonNode[]::new)));
      for (int k = 5; k < stream.size(); k++) {
        advice.addAll(noisy.send(stream.get(k), stream.get(random.nextInt(k))));
        List<Faults.Fault> faults = Faults.all(Telemetry.of("faulty"), 4 * k);
        noisy.sendRaw(faults.get(random.nextInt(faults.size())).value());
      }
      assertThat(advice).isEqualTo(clean);
      assertThat(noisy.passages()).isEqualTo(desk.passages());
      assertThat(noisy.json(Topic.REJECTED)).hasSize(stream.size() - 5);
      assertThat(noisy.status().at("/counts/duplicate").asInt()).isEqualTo(stream.size() - 5);
    }
  }

  private void fleetAt(double atS) {
    desk.send(Telemetry.of("one").event("end", atS), Telemetry.of("two").event("end", atS));
  }

  private static List<String> lines(List<JsonNode> advice) {
    return advice.stream()
        .map(
            each ->
                each.path("seq")
                    + " "
                    + each.path("status").asText()
                    + " "
                    + each.path("at_node").asText())
        .toList();
  }
}
