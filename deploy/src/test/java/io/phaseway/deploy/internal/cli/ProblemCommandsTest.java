package io.phaseway.deploy.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands alternatives, wait-or-go and closures. */
class ProblemCommandsTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      wait-or-go @wait-or-go.json --json | {"node":"1","state":"s2","action":"wait","expected_cost":4.75,
      wait-or-go @wait-or-go.json --method parametric | Waiting cost C from
      closures @closures.json --json | {"expected_cost":4.0,"first_edge":"ra",
      closures @closures.json --on-block continue --alpha 1 | Expected cost  4.4000
      alternatives --model @exponential-arcs.json --from 1 --to 5 --method exact --json | "paths":[{"edges":["1-4","4-5"],"probability_fastest":0.514
      alternatives --network @shared-edge.csv --noise 0.2 --from s --to t --json | "edge_usage":{"trunk":1.0,"left":0.7
      alternatives --network @shared-edge.csv --noise 0.2 --from s --to t --method asp | trunk left
      """)
  void theExamplesAreAnswered(String command, String expected) {
    assertThat(run(command)).isZero();
    assertThat(out.toString()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      closures @wait-or-go.json | wait-or-go.json: 'edges' is missing
      closures @closures.json --alpha -1 | --alpha must be 0 or more
      alternatives --network @shared-edge.csv --from s --to t | with --noise SIGMA
      alternatives --network @shared-edge.csv --noise 0.2 --from s --to t --method exact | use --method sampled
      alternatives --model @fork.json --from 1 --to 3 --samples 9999999 | --samples must be 1 to 200000
      """)
  void badInputEndsInOneLine(String command, String expected) {
    assertThat(run(command)).isEqualTo(2);
    assertThat(err.toString()).contains(expected).hasLineCount(1);
  }

  private int run(String command) {
    String examples = Path.of(System.getProperty("phaseway.root"), "examples") + "/";
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(
            Stream.of(command.split(" "))
                .map(word -> word.replace("@", examples))
                .toArray(String[]::new));
  }
}
