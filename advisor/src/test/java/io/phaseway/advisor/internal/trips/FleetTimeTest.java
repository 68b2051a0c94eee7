package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Topic;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Local times and late uploads, in the stream. */
class FleetTimeTest {
  private static final Network STREET =
      TestTown.network(
          "e0 n0 n1 20\ne1 n1 n2 20\ne2 n2 n3 20\ne3 n3 n4 20\ne4 n4 n5 20\nyard y0 y1 20");

  @AutoClose
  private final AdvisorDriver advisor =
      new AdvisorDriver(STREET, Settings.defaults().with(Setting.TIMEZONE, "Europe/Rome"));

  @ParameterizedTest
  @CsvSource({
    "01:59:30, 01:59:50, 02:00:10, 02:00:30, 00:00:30",
    "02:59:30+02:00, 02:59:50, 02:00:10, 02:00:30, 01:00:30",
    "02:29:30+01:00, 02:29:50, 02:30:10, 02:30:30, 01:30:30"
  })
  void aRepeatedHourIsReadByTheVehiclesLastReport(
      String start, String first, String second, String third, String utc) {
    String day = "2025-10-26T";
    Telemetry van = Telemetry.of("van");
    List<String> times = List.of(day + start, day + first, day + second, day + third);
    advisor.send(van.trip(0, "n0", "n5").put("at", times.get(0)));
    List<JsonNode> advice = List.of();
    for (int k = 0; k < 3; k++) {
      advice =
          advisor.send(
              van.traversal("e" + k, 0, 0)
                  .put("entered_at", times.get(k))
                  .put("exited_at", times.get(k + 1)));
    }
    assertThat(advisor.json(Topic.REJECTED)).isEmpty();
    assertThat(advice.get(0).path("at_node").asText() + " " + advice.get(0).path("at").asText())
        .isEqualTo("n3 " + day + utc + "Z");
  }

  @Test
  void lateUploadsByManyVehiclesTeachAndLeaveALiveFleetAtThePresent() {
    double nowS = Duration.between(Telemetry.MONDAY, AdvisorDriver.WALL).toSeconds();
    for (int k = 0; k < 12; k++) {
      advisor.send(Telemetry.of("van-" + k).traversal("yard", nowS - (k < 2 ? 20 : 3600), 20));
    }
    assertThat(advisor.passages()).hasSize(12);
    assertThat(advisor.status().at("/clock/time_ms").asLong())
        .isEqualTo(AdvisorDriver.WALL.toEpochMilli());
  }
}
