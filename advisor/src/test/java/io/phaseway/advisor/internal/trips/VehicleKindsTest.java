package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.streams.internal.kafka.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Kinds of vehicle in the stream. */
class VehicleKindsTest {
  private final AdvisorDriver advisor = new AdvisorDriver(TestTown.withLowBridge());
  private final Telemetry lorry = Telemetry.of("lorry");

  @AfterEach
  void close() {
    advisor.close();
  }

  @Test
  void eachKindIsSentItsOwnWay() {
    assertThat(
            advisor.send(
                Telemetry.of("car").trip(0, "s", "t"),
                lorry.trip(0, "s", "t").put("kind", "Truck")))
        .extracting(
            advice -> advice.path("kind").asText() + " " + advice.path("next_edge").asText())
        .containsExactly(" bridge", "truck ring");
  }

  @Test
  void aChangeKeepsTheKindAndUnreachableNamesTheLimit() {
    advisor.send(lorry.trip(0, "s", "t").put("kind", "truck"));
    JsonNode advice = advisor.send(lorry.event("trip", 5).put("destination", "u")).get(0);
    assertThat(advice.path("status").asText()).isEqualTo("unreachable");
    assertThat(advice.path("reason").asText()).contains("height limit of 3 m", "arch");
  }

  @Test
  void anUnknownKindIsRejected() {
    assertThat(advisor.send(lorry.trip(0, "s", "t").put("kind", "tank"))).isEmpty();
    assertThat(advisor.json(Topic.REJECTED))
        .extracting(rejected -> rejected.path("reason").asText())
        .containsExactly("unknown_kind");
  }
}
