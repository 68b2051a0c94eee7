package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.streams.internal.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Recordings of devices and offices that misbehave, through the advisor's topology. */
class FaultyTelemetryTest {
  private static final Path FOLDER = Path.of("src", "test", "resources", "faults");

  private AdvisorDriver advisor;
  private final List<JsonNode> advice = new ArrayList<>();
  private int sent;

  /** Whatever the test, every record is used, a duplicate or rejected. */
  @AfterEach
  void everyRecordIsCounted() {
    JsonNode status = advisor.status();
    advisor.close();
    assertThat(
            count(status.path("rejected"))
                + status.at("/counts/accepted").asInt()
                + status.at("/counts/duplicate").asInt())
        .as(status.toString())
        .isEqualTo(sent);
  }

  @Test
  void anImpossibleSpeedTeachesNothing() throws IOException {
    play("avenue.csv", "impossible-speed.jsonl");
    assertThat(
            advisor.passages().stream()
                .mapToDouble(Lesson.Passage::seconds)
                .average()
                .orElseThrow())
        .isCloseTo(90, within(2.0));
    assertThat(advisor.json(Topic.REJECTED))
        .isNotEmpty()
        .allMatch(each -> each.path("reason").asText().equals("impossible_speed"));
  }

  @Test
  void oneStrayReportIsNoArrival() throws IOException {
    play("long-road.csv", "stray-edge.jsonl");
    assertThat(last("van")).isEqualTo("5 en_route n1");
    assertThat(advisor.json(Topic.REJECTED))
        .singleElement()
        .satisfies(
            rejection -> {
              assertThat(rejection.path("reason").asText()).isEqualTo("stray_position");
              assertThat(rejection.path("offset").asInt()).isEqualTo(2);
              assertThat(rejection.path("original").asText()).contains("beyond");
            });
  }

  @Test
  void twoReportsThatAgreeMoveTheVehicleAndARepeatBearsNothingOut() {
    open("long-road.csv");
    Telemetry van = Telemetry.of("van");
    send(van.trip(0, "n0", "n5"), van.progress("e3", 5, 5), van.progress("e3", 5, 5));
    assertThat(last("van")).isEqualTo("1 en_route n0");
    send(van.progress("e3", 5, 15));
    assertThat(last("van")).isEqualTo("3 en_route n4");
  }

  @Test
  void aDoubtedReportThatNothingFollowsIsRejected() {
    open("long-road.csv");
    Telemetry van = Telemetry.of("van");
    send(van.trip(0, "n0", "n5"), van.progress("beyond", 5, 5));
    send(Telemetry.of("a").traversal("e1", 100, 300), Telemetry.of("b").traversal("e1", 100, 300));
    advisor.pass(Duration.ofSeconds(2));
    assertThat(advisor.json(Topic.REJECTED))
        .extracting(each -> each.path("reason").asText())
        .containsExactly("stray_position");
  }

  @Test
  void aVanWhoseClockIsSlowArrivesByTheOfficesClock() throws IOException {
    play("street.csv", "slow-clock.jsonl");
    for (String van : List.of("hour", "ninety")) {
      assertThat(last(van)).isEqualTo("4 arrived n3");
      assertThat(latest(van).path("at").asText()).isEqualTo("2026-03-02T07:01:00Z");
    }
  }

  @Test
  void aTripAnnouncedAgainAfterALongSilenceStartsAnew() throws IOException {
    play("street.csv", "trip-id-again.jsonl");
    assertThat(last("van")).isEqualTo("6 en_route n0");
  }

  @Test
  void aChangeJustAfterArrivalIsNoRestart() throws IOException {
    play("street.csv", "change-after-arrival.jsonl");
    assertThat(last("van")).isEqualTo("6 arrived n5");
  }

  @Test
  void anAnnouncedBreakDoesNotExpireTheTrip() throws IOException {
    play("street.csv", "long-break.jsonl");
    assertThat(last("van")).endsWith("en_route n2");
    assertThat(advice).noneMatch(each -> each.path("status").asText().equals("ended"));
  }

  @Test
  void aTripWithNoOriginGoesOnFromWhereItsVehicleIs() {
    open("street.csv");
    Telemetry first = new Telemetry("van", "first");
    Telemetry second = new Telemetry("van", "second");
    send(
        second.trip(0, "", "n5"),
        first.trip(0, "n0", "n1"),
        first.traversal("e0", 0, 20),
        second.trip(30, "", "n5"));
    assertThat(last("van")).isEqualTo("1 en_route n1");
    assertThat(advisor.json(Topic.REJECTED))
        .extracting(each -> each.path("reason").asText())
        .containsExactly("missing_field");
    send(second.traversal("e1", 30, 20), second.trip(3000, "", "", 100));
    assertThat(last("van")).isEqualTo("3 en_route n2");
    assertThat(latest("van").path("route")).hasSize(3);
  }

  @Test
  void anEndThatOvertakesItsTripStillEndsIt() {
    open("street.csv");
    Telemetry van = Telemetry.of("van");
    send(van.event("end", 50), van.trip(0, "n0", "n5"), van.trip(40, "n0", "n4"));
    assertThat(last("van")).isEqualTo("1 ended n0");
  }

  private void open(String network) {
    advisor = new AdvisorDriver(NetworkFiles.read(FOLDER.resolve(network)).network());
  }

  /** A blank line is a short wait. */
  private void play(String network, String telemetry) throws IOException {
    open(network);
    for (String line : Files.readAllLines(FOLDER.resolve(telemetry))) {
      if (line.isBlank()) {
        advice.addAll(advisor.pass(Duration.ofSeconds(3)));
      } else {
        send(Telemetry.json(line));
      }
    }
  }

  private void send(JsonNode... events) {
    sent += events.length;
    advice.addAll(advisor.send(events));
  }

  private JsonNode latest(String vehicle) {
    return advice.stream()
        .filter(each -> each.path("vehicle").asText().equals(vehicle))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private String last(String vehicle) {
    JsonNode latest = latest(vehicle);
    return latest.path("seq")
        + " "
        + latest.path("status").asText()
        + " "
        + latest.path("at_node").asText();
  }

  private static int count(JsonNode byReason) {
    return byReason.valueStream().mapToInt(JsonNode::asInt).sum();
  }
}
