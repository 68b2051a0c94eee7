package io.phaseway.deploy.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
  private static final String FORK =
      Path.of(System.getProperty("phaseway.root"), "examples", "fork.json").toString();

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String words) {
    String[] args =
        Stream.of(words.split(" "))
            .filter(word -> !word.isEmpty())
            .map(word -> word.replace("FORK", FORK))
            .toArray(String[]::new);
    return Main.commandLine()
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(args);
  }

  static Stream<String> commands() {
    return Main.commandLine().getSubcommands().keySet().stream()
        .filter(name -> !name.equals("help"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithAnExample(String command) {
    assertThat(run(command + " --help")).isZero();
    assertThat(out.toString()).containsPattern("(?s)Examples?:.*phaseway " + command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rout | unknown command 'rout'; did you mean 'route'?
      route --modle FORK --from 1 --to 3 | unknown flag '--modle'; did you mean '--model'?
      route --model FORK --from 1 --to 3 --budgt=5 | did you mean '--budget'?
      route --model FORK --from 1 --to 3 --budget soon | '--budget'
      route --model FORK --from 1 --to 3 --budget -5 | a budget is 0 to
      route --model FORK --from 1 --to 3 --driven A=1 | ends at '2', not at '1'
      route --model FORK --from 2 --to 3 --driven A | EDGE=SECONDS
      route --model nowhere.json --from 1 --to 3 | nowhere.json
      path --model FORK --edges B,A | 'A' does not start where 'B' ends
      path --model FORK --edges a | did you mean 'A'?
      simulate --days 0 | --days
      demo --speed 0 | --speed
      """)
  void badInputGetsOneLineAndStatusTwo(String words, String cause) {
    assertThat(run(words)).isEqualTo(2);
    assertThat(err.toString()).hasLineCount(1).startsWith("phaseway: ").contains(cause);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void routePrintsOneAdvice() throws IOException {
    assertThat(run("route --model FORK --from 2 --to 3 --budget 0.5 --driven A=0.5 --json"))
        .isZero();
    JsonNode advice = new ObjectMapper().readTree(out.toString());
    assertThat(advice.path("next_edge").asText()).isEqualTo("B");
    assertThat(advice.path("on_time_probability").asDouble()).isCloseTo(0.4996, within(0.005));
    assertThat(advice.path("solve_ms").isNumber()).isTrue();
  }

  @Test
  void versionIsThePoms() throws IOException {
    assertThat(run("--version")).isZero();
    String version = out.toString().strip().replace("phaseway ", "");
    assertThat(Files.readString(Path.of(System.getProperty("phaseway.root"), "pom.xml")))
        .contains("</artifactId>\n  <version>" + version + "</version>");
  }

  @Test
  void completionKnowsCommandsAndFlags() {
    assertThat(run("completion")).isZero();
    assertThat(out.toString())
        .contains("complete -F _complete_phaseway", "wait-or-go", "--kafka-port");
  }
}
