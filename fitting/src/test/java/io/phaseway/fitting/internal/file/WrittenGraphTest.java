package io.phaseway.fitting.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.network.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrittenGraphTest {
  private static final Path FORK =
      Path.of(System.getProperty("phaseway.root"), "examples", "fork.json");

  @TempDir Path folder;

  @Test
  void forkHasTheKnownMeanDeviationAndCorrelation() {
    PhGraph graph = ModelFiles.read(FORK);
    Shape a = graph.shape(0);
    Shape b = graph.shape(1);
    double correlation = Shapes.correlation(a, graph.transfer(graph.network().turn(0, 1)), b);
    double variance =
        Shapes.variance(a)
            + Shapes.variance(b)
            + 2 * correlation * Math.sqrt(Shapes.variance(a) * Shapes.variance(b));

    assertThat(a.mean() + b.mean()).isCloseTo(2.0008, within(5e-4));
    assertThat(Math.sqrt(variance)).isCloseTo(1.9823, within(5e-4));
    assertThat(correlation).isCloseTo(0.210, within(5e-4));
    assertThat(graph.meanS(2, 0)).isCloseTo(1.1, within(1e-12));
    assertThat(graph.transfer(graph.network().turn(0, 2))).isNull();
  }

  @Test
  void aTurnMayHaveATimeOfItsOwn() throws IOException {
    String text =
        Files.readString(FORK)
            .replaceAll("\\s", "")
            .replace(
                "\"transfers\":[",
                "\"transfers\":[{\"from_edge\":\"A\",\"to_edge\":\"C\",\"time_s\":60},");
    PhGraph graph = ModelFiles.read(Files.writeString(folder.resolve("graph.json"), text));
    assertThat(graph.turnS(graph.network().turn(0, 2), 1, 1)).isEqualTo(60);
    assertThat(graph.turnS(graph.network().turn(0, 1), 1, 1)).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "0.4148 | 0.9 | edge 'A': 'initial' sums to 1.485",
        "-0.657 | 0.657 | edge 'A': row 1 of 'generator' needs a negative diagonal",
        "[0,-2.0] | [2.0,-2.0] | edge 'C': a vehicle in phase 1 never leaves",
        "[0,-2.0] | [-2.0] | edge 'C': 'generator' must have 2 rows of 2 numbers",
        "\"shift_s\":0.1 | \"shift_s\":-1 | edge 'C': 'shift_s' must be",
        "\"to_edge\":\"B\" | \"time_s\":-1,\"to_edge\":\"B\" | to 'B': 'time_s' must be",
        "0.509 | 0.9 | from 'A' to 'B': row 1 of 'matrix' sums to 1.048",
        "[0.0,4.717,0.0,0.0] | [4.717,0,0,0] | 'matrix' enters phase 1 with probability",
        "\"to_edge\":\"B\" | \"to_edge\":\"Z\" | unknown edge 'Z'",
        "\"from_edge\":\"A\" | \"from_edge\":\"C\" | does not start where the first ends",
        "\"edge\":\"C\" | \"edge\":\"B\" | edge 'B': defined twice"
      })
  void badValuesAreNamed(String good, String bad, String message) throws IOException {
    String text = Files.readString(FORK).replaceAll("\\s", "").replace(good, bad);
    Path file = Files.writeString(folder.resolve("graph.json"), text);

    assertThatThrownBy(() -> ModelFiles.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("graph.json")
        .hasMessageContaining(message);
  }
}
