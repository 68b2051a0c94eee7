package io.phaseway.solver.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;

/** Problems for tests. */
public final class Problems {
  private Problems() {}

  public static Path path(String example) {
    return Path.of(System.getProperty("phaseway.root"), "examples", example);
  }

  /** JSON written with single quotes. */
  public static Fields of(String json) {
    try {
      return new Fields(new ObjectMapper().readTree(json.replace('\'', '"')), "");
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** An example with one piece of its compact text replaced. */
  public static Fields changed(String example, String piece, String replacement) {
    String json = Fields.read(path(example)).json().toString().replace('"', '\'');
    assertThat(json).contains(piece);
    return of(json.replace(piece, replacement));
  }
}
