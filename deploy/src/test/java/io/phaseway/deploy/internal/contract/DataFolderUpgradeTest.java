package io.phaseway.deploy.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The data folder of release 0.1.0, as its own embedded broker left it. The town had 31 traversals
 * of a1-a2 and a closure of c1-c2, and a van on its way from a1 to b3 had paused on a2-a3.
 */
class DataFolderUpgradeTest {
  static void unzip(Path archive, Path folder) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
  }

  @Test
  void itOpensWholeAndTheTripThatItLeftUnderWayGoesOn(@TempDir Path folder) throws IOException {
    unzip(Story.FIXTURES.resolveSibling("data-folders/0.1.0.zip"), folder);
    Network town = NetworkFiles.read(Story.FIXTURES.resolve("0.1.0/town.csv")).network();
    Settings settings =
        Settings.defaults()
            .with(Setting.DATA_DIR, folder)
            .with(Setting.TOPIC_RETENTION, "3650d")
            .with(Setting.PORT, 0)
            .with(Setting.KAFKA_PORT, 0);
    try (TestService service = new TestService(town, settings, List.of())) {
      assertThat(service.get("/edges/a1-a2").path("mean_s").asDouble()).isCloseTo(50, within(2.0));
      assertThat(service.get("/conditions").path("closed").findValuesAsText("edge"))
          .containsExactly("c1-c2");

      Telemetry van = Telemetry.of("van");
      service.send(
          van.traversal("a1-a2", 0, 50),
          van.event("resumed", 260),
          van.traversal("a2-a3", 50, 240),
          van.traversal("a3-b3", 290, 50));
      JsonNode arrived =
          service.awaitAdvice("van", advice -> advice.path("status").asText().equals("arrived"));
      assertThat(arrived.path("deadline").asText()).isEqualTo(Telemetry.time(600));
      assertThat(arrived.path("seq").asInt())
          .as("it had been given five")
          .isGreaterThanOrEqualTo(8);

      JsonNode status = service.settle();
      assertThat(status.path("events"))
          .hasToString("{\"received\":38,\"accepted\":37,\"duplicate\":1,\"rejected\":0}");
      assertThat(status.at("/model/observations").asInt()).isEqualTo(33);
      assertThat(service.get("/edges/a2-a3").path("mean_s").asDouble())
          .as("the pause is not traffic")
          .isLessThan(70);
      assertThat(status.has("map_change")).isFalse();
    }
  }
}
