package io.phaseway.deploy.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class NetworkCommandTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("phaseway.root"), "examples");

  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int network(Object... args) {
    CommandLine line = Main.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    return line.execute(
        Stream.concat(Stream.of("network"), Stream.of(args).map(Object::toString))
            .toArray(String[]::new));
  }

  @Test
  void reportsAndExportsEdgesWithTheirBans() {
    Path bans = EXAMPLES.resolve("town-banned-turns.csv");
    assertThat(
            network(
                EXAMPLES.resolve("town.csv"),
                "--banned-turns",
                bans,
                "--out",
                folder.resolve("e.csv"),
                "--json"))
        .isZero();
    assertThat(out.toString())
        .startsWith("{\"edges\":24,\"nodes\":9,\"banned_turns\":2,\"unreachable_edges\":0,");
    assertThat(folder.resolve("e.banned-turns.csv")).hasSameTextualContentAs(bans);
  }

  @Test
  void notesBadRowsAndNeverOverwritesItsInput() throws IOException {
    String text = "edge,from,to,time_s\ne,a,b,5\nf,b,a,soon\n";
    Path file = Files.writeString(folder.resolve("n.csv"), text);
    assertThat(network(file, "--out", file)).isEqualTo(2);
    assertThat(err.toString()).contains("line 3, column 4 (time_s)", "would overwrite");
    assertThat(file).hasContent(text);
  }

  @Test
  void aBadZoneIsBadInput() {
    assertThat(network(EXAMPLES.resolve("town.csv"), "--timezone", "Rome")).isEqualTo(2);
    assertThat(err.toString()).startsWith("phaseway: --timezone: 'Rome'");
  }
}
