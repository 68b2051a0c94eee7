package io.phaseway.fitting.internal.file;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import java.io.IOException;
import java.nio.file.Path;

/** Reads and writes the files that {@code --model} takes. */
public final class ModelFiles {
  private ModelFiles() {}

  /** A {@code WrittenGraph} for a hand-written file. */
  public static PhGraph read(Path file) {
    try {
      return new WrittenGraphReader(file.toString())
          .read(new ObjectMapper().readTree(file.toFile()));
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read as JSON", e);
    }
  }
}
