package io.phaseway.fitting.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkJson;
import io.phaseway.network.internal.text.JsonFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The fixture is a model in format 1 and must stay readable as it is. Its 60 trips drove a and then
 * b, taking about 10 s on both or, one trip in three, 40 s on both.
 */
class ModelFilesTest {
  private static final Path FIXTURE =
      Path.of(System.getProperty("phaseway.root"), "fitting/src/test/resources/model-v1.json");
  private static final long LATER_MS = Instant.parse("2026-04-01T00:00:00Z").toEpochMilli();

  @TempDir Path folder;

  @Test
  void aStoredModelHasItsEdgesTurnsAndCalibration() {
    LearnedGraph graph = (LearnedGraph) ModelFiles.read(FIXTURE);

    assertLearned(graph);
    assertThat(graph.settings().timezone()).isEqualTo(ZoneId.of("Europe/Rome"));
    assertThat(graph.promises().outcomes()).isEqualTo(120);
  }

  @Test
  void whatWasLearnedSurvivesAChangedNetwork() throws IOException {
    NetworkBuilder changed = new NetworkBuilder();
    changed.edge("new", "0", "1", 10);
    changed.edge("b", "2", "3", 10);
    changed.edge("a", "1", "2", 10);
    ObjectNode root = (ObjectNode) JsonFiles.read(FIXTURE);
    root.set("network", NetworkJson.write(changed.build()));

    assertLearned(
        (LearnedGraph)
            ModelFiles.read(Files.writeString(folder.resolve("m.json"), root.toString())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "model\",\"version\":1 | model\",\"version\":2 | format version 2, from a newer Phaseway",
        "Europe/Rome | Europe/Atlantis | damaged",
        "\"a\":\" | \"a\":\"AQ==\",\"x\":\" | edge 'a' is damaged",
        "\"a\":\" | \"a\":\"? | damaged",
        "\"records\" | \"other\" | lacks its 'records'"
      })
  void damageIsNamed(String good, String bad, String message) throws IOException {
    Path file =
        Files.writeString(folder.resolve("m.json"), Files.readString(FIXTURE).replace(good, bad));

    assertThatThrownBy(() -> ModelFiles.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("m.json", message);
  }

  private static void assertLearned(LearnedGraph graph) {
    EdgeReport a = EdgeReport.of(graph, graph.network().requireEdge("a"), LATER_MS);

    assertThat(a.observations()).isEqualTo(60);
    assertThat(a.meanS()).isCloseTo(20, within(2.0));
    assertThat(a.next().get(0).correlation()).isGreaterThan(0.7);
  }
}
