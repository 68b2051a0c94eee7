package io.phaseway.network.internal.text;

import io.phaseway.network.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What was left out of one file and why, with the first few places of each kind. */
public final class SkippedRows {
  private static final int EXAMPLES = 5;

  private final String file;
  private final Map<String, Long> counts = new LinkedHashMap<>();
  private final Map<String, List<String>> examples = new HashMap<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  private final Set<String> notUnderstood = new LinkedHashSet<>();

  public SkippedRows(Path file) {
    this.file = file.toString();
  }

  /** Counts one item under a plural label such as "bad rows". */
  public void leaveOut(String kind) {
    counts.merge(kind, 1L, Long::sum);
  }

  /** As {@link #leaveOut(String)}, saying which item and why. */
  public void leaveOut(String kind, String example) {
    leaveOut(kind);
    List<String> shown = examples.computeIfAbsent(kind, unused -> new ArrayList<>());
    if (shown.size() < EXAMPLES) {
      shown.add(example);
    }
  }

  /** Records a map's rule that could not be read in full, and was taken the safe way. */
  public void notUnderstood(String rule) {
    notUnderstood.add(rule.replaceAll("\\p{Cc}", " "));
  }

  public List<String> notUnderstood() {
    return List.copyOf(notUnderstood);
  }

  /** Records an assumption that the user should know of. */
  public void remark(String text) {
    remarks.add(text);
  }

  /** How many items of each kind were left out. */
  public Map<String, Long> leftOut() {
    return Collections.unmodifiableMap(counts);
  }

  /** Lines for the user; none if the whole file was read without assumptions. */
  public List<String> notes() {
    List<String> lines = new ArrayList<>();
    remarks.forEach(remark -> lines.add(file + ": " + remark));
    counts.forEach(
        (kind, count) -> {
          lines.add(file + ": left out " + kind + ": " + count);
          examples.getOrDefault(kind, List.of()).forEach(example -> lines.add("  " + example));
        });
    if (!notUnderstood.isEmpty()) {
      lines.add(file + ": rules not understood in full: " + notUnderstood.size());
      notUnderstood.stream().limit(EXAMPLES).forEach(rule -> lines.add("  " + rule));
    }
    return lines;
  }

  /** The error for a file that yields nothing, with the first reason that is known. */
  public BadInputException nothingUsable(String wanted) {
    String why =
        counts.entrySet().stream()
            .findFirst()
            .map(
                first ->
                    "; left out "
                        + first.getKey()
                        + ": "
                        + first.getValue()
                        + firstExample(first.getKey()))
            .orElse("");
    return new BadInputException(file + ": no usable " + wanted + why);
  }

  private String firstExample(String kind) {
    List<String> shown = examples.get(kind);
    return shown == null ? "" : " (" + shown.get(0) + ")";
  }
}
