package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.phaseway.deploy.internal.broker.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the shell examples of the README and the tutorial as they stand, on free ports. A {@code
 * json} block after an example shows its output, and every field shown must really be there.
 */
class ManualTest {
  private static final Path ROOT = Path.of(System.getProperty("phaseway.root"));
  private static final Pattern EXAMPLE =
      Pattern.compile("(?s)```sh\n(.*?)```(?:\n\n```json\n(.*?)```)?");
  private static final Pattern FIELD = Pattern.compile("\"\\w+\":");
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([\\w-]+))?\\)");

  @TempDir private Path scratch;
  private final String port = "" + Ports.claim("127.0.0.1", 0, "--port");
  private final String kafkaPort = "" + Ports.claim("127.0.0.1", 0, "--kafka-port");
  private final List<Child> children = new ArrayList<>();

  @AfterEach
  void stop() {
    children.stream().filter(Child::alive).forEach(Child::terminate);
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md"})
  void examplesWork(String page) throws IOException {
    assumeTrue(
        Stream.of("kcat", "curl").allMatch(ManualTest::installed),
        "kcat and curl are not both installed");
    Path checkout = Files.createDirectory(scratch.resolve("checkout"));
    Files.createSymbolicLink(checkout.resolve("examples"), ROOT.resolve("examples"));
    Files.createSymbolicLink(checkout.resolve("phaseway"), ROOT.resolve("deploy/bin/phaseway"));
    int examples = 0;
    for (Matcher example = EXAMPLE.matcher(Files.readString(ROOT.resolve(page)));
        example.find();
        examples++) {
      String script =
          example
              .group(1)
              .replace("8080", port)
              .replace("9092", kafkaPort)
              .replaceAll("(?m)^mvn .*", "");
      if (script.matches("(?s)\\./phaseway (demo|serve).*")) {
        Child service = start(checkout, "exec " + script);
        await()
            .atMost(Rig.PATIENCE)
            .failFast(service::requireAlive)
            .until(() -> service.log().matches("(?s).*(% on time|is ready).*"));
      } else {
        List<String> fields =
            example.group(2) == null
                ? List.of()
                : FIELD.matcher(example.group(2)).results().map(field -> field.group()).toList();
        // A reader is slower than a test, so an example may find the service not yet caught up.
        await()
            .atMost(Duration.ofSeconds(90))
            .untilAsserted(
                () -> {
                  Files.deleteIfExists(scratch.resolve("checkout.log"));
                  String output = start(checkout, script).result();
                  assertThat(fields)
                      .as(script)
                      .allSatisfy(field -> assertThat(output).contains(field));
                });
      }
    }
    assertThat(examples).isGreaterThan(1);
  }

  @Test
  void linksLeadSomewhere() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      List<Path> pages = docs.filter(page -> page.toString().endsWith(".md")).toList();
      Path readme = ROOT.resolve("README.md");
      assertThat(Files.readString(readme))
          .contains(pages.stream().map(page -> "(docs/" + page.getFileName() + ")").toList());
      for (Path page : Stream.concat(Stream.of(readme), pages.stream()).toList()) {
        for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
          Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
          assertThat(target).as("a link in %s", page).exists();
          if (link.group(2) != null) {
            assertThat(
                    Files.readAllLines(target).stream()
                        .filter(line -> line.startsWith("#"))
                        .map(
                            line ->
                                line.replaceAll("^#+ |[^\\w -]", "")
                                    .replace(' ', '-')
                                    .toLowerCase(Locale.ROOT)))
                .as("a link in %s", page)
                .contains(link.group(2));
          }
        }
      }
    }
  }

  private Child start(Path folder, String script) {
    Map<String, String> variables =
        Map.of(
            "PHASEWAY_CLASSPATH",
            System.getProperty("java.class.path"),
            "PHASEWAY_PORT",
            port,
            "PHASEWAY_KAFKA_PORT",
            kafkaPort,
            "JAVA_OPTS",
            "-XX:TieredStopAtLevel=1");
    Child child = new Child(folder, List.of("bash", "-ec", script), variables);
    children.add(child);
    return child;
  }

  private static boolean installed(String program) {
    return Stream.of(System.getenv("PATH").split(":"))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }
}
