package io.phaseway.deploy.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.phaseway.advisor.internal.http.Json;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} flag, and a command's result as one JSON object or as aligned tables. */
public final class Output {
  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  /** Prints {@code result} under {@code --json}; otherwise runs {@code readable}. */
  public void print(Object result, Runnable readable) {
    if (json) {
      line(json(result));
    } else {
      readable.run();
    }
  }

  static String json(Object value) {
    try {
      return Json.MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean json() {
    return json;
  }

  public void line(String text) {
    spec.commandLine().getOut().println(text);
    spec.commandLine().getOut().flush();
  }

  /** A remark or warning, on standard error. */
  public void note(String text) {
    spec.commandLine().getErr().println(text);
    spec.commandLine().getErr().flush();
  }

  /** Prints rows in columns as wide as their widest cell. Control characters become spaces. */
  void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column).replaceAll("\\p{Cntrl}", " ");
        text.append(cell).append(" ".repeat(widths[column] - cell.length() + 2));
      }
      line(text.toString().stripTrailing());
    }
  }

  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
