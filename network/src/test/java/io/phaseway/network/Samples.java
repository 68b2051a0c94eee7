package io.phaseway.network;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.phaseway.network.internal.graph.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Files for tests: small ones written on the spot, and the real data where it is present. */
public final class Samples {
  private Samples() {}

  public static Path write(Path folder, String text) {
    return write(folder, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path folder, byte[] bytes) {
    try {
      return Files.write(Files.createTempFile(folder, "sample", ""), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path data(String name) {
    Path file = Path.of(System.getProperty("phaseway.data", "data"), name);
    assumeTrue(Files.exists(file), "needs the data folder; set -Dphaseway.data");
    return file;
  }

  public static List<String> edges(Network network) {
    return IntStream.range(0, network.edgeCount()).mapToObj(network::edgeId).toList();
  }

  /** Each banned turn as "from>to". */
  public static List<String> bans(Network network) {
    return network.bannedTurns().stream()
        .map(turn -> network.edgeId(turn[0]) + ">" + network.edgeId(turn[1]))
        .toList();
  }
}
