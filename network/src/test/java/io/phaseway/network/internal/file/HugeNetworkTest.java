package io.phaseway.network.internal.file;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HugeNetworkTest {
  @Test
  void rowsPastTheLimitAreRefusedBeforeAnyIsRead(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("huge.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("edge,from,to,time_s");
      // No row is usable, which only a reader that got to them would say.
      for (int row = 0; row <= Limits.MAX_EDGES; row++) {
        out.write("\r\n" + row + ",a,b,");
      }
    }
    assertThatThrownBy(() -> NetworkFiles.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("more than 2000000 edges");
  }
}
