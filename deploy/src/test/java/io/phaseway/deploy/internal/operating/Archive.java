package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The distribution archive, as {@code mvn package} left it. */
final class Archive {
  private Archive() {}

  /** Gives the folder that holds {@code bin}. */
  static Path unpack(Rig rig, String folder) {
    Path file = Path.of(System.getProperty("phaseway.archive"));
    Child tar = rig.run(folder, List.of("tar", "-xzf", file.toString()), Map.of());
    tar.result();
    return tar.folder().resolve(file.getFileName().toString().replace(".tar.gz", ""));
  }

  /**
   * The main job on the example town: telemetry in, the model taught, and advice from a policy out.
   */
  static void assertAdvises(Instance service) {
    long known = service.json("/edges/a1-a2").path("observations").asLong();
    Telemetry van = Telemetry.of("van");
    String events = van.trip(0, "a1", "c3", 300) + "\n" + van.traversal("a1-a2", 0, 40);
    Rig.eventually()
        .until(() -> service.post("/telemetry", events).orElseThrow().statusCode() == 202);
    Rig.eventually()
        .untilAsserted(
            () -> {
              JsonNode advice = service.json("/vehicles/van");
              assertThat(advice.path("basis").asText()).isEqualTo("policy");
              assertThat(advice.path("next_edge").asText()).startsWith("a2-");
              assertThat(service.json("/edges/a1-a2").path("observations").asLong())
                  .isGreaterThan(known);
            });
  }
}
