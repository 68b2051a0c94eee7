package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive needs nothing of the checkout, of Maven or of a JDK. */
class ArchiveIT {
  /** The modules that a plain runtime has: all but the compiler and the other tools. */
  private static final String RUNTIME =
      ModuleFinder.ofSystem().findAll().stream()
          .map(module -> module.descriptor().name())
          .filter(name -> !name.matches("jdk\\.(compiler|attach|editpad|j(?!fr).*|hotspot.*|in.*)"))
          .collect(Collectors.joining(",", "--limit-modules ", ""));

  @Test
  void unpackedAnywhereItServes(@TempDir Path folder) throws IOException {
    try (Rig rig = new Rig(folder)) {
      Path home = Archive.unpack(rig, "my programs");
      assertThat(List.of("LICENSE", "docs/configuration.md", "examples/town.csv"))
          .allSatisfy(file -> assertThat(home.resolve(file)).isNotEmptyFile());
      assertThat(home.resolve("lib")).isDirectoryNotContaining("glob:**/{junit,assertj,selenium}*");

      Path path = Files.createDirectory(folder.resolve("path"));
      Files.createSymbolicLink(path.resolve("java"), Path.of(Rig.tool("java")));
      for (String tool : List.of("dirname", "readlink")) {
        Files.createSymbolicLink(path.resolve(tool), find(tool));
      }
      Path link = Files.createSymbolicLink(path.resolve("phaseway"), home.resolve("bin/phaseway"));
      int port = Rig.freePort();
      Child process =
          rig.run(
              "elsewhere",
              List.of(
                  link.toString(),
                  "serve",
                  "--network=" + home.resolve("examples/town.csv"),
                  "--history=" + home.resolve("examples/town-traversals.csv"),
                  "--port=" + port,
                  "--kafka-port=" + Rig.freePort()),
              Map.of(
                  "PATH",
                  path.toString(),
                  "JAVA_HOME",
                  "",
                  "JAVA_OPTS",
                  Rig.BRIEF + " " + RUNTIME));
      Instance service = new Instance(process, port, "", rig.answers()).awaitReady();

      Archive.assertAdvises(service);
      assertThat(service.text("/openapi.yaml")).startsWith("openapi: 3.1");
      assertThat(process.log()).contains("Phaseway is ready").doesNotContain("WARN", "Exception");
      Utils.delete(path.toFile());
    }
  }

  private static Path find(String tool) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }
}
