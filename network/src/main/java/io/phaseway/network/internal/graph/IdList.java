package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** Comma-separated ids, as flags and queries carry them. */
public final class IdList {
  private IdList() {}

  /**
   * Splits at commas and trims each id. {@code \,} is a comma within an id and {@code \\} a
   * backslash; any other backslash stands for itself. A blank text is an empty list.
   */
  public static List<String> parse(String text) {
    List<String> ids = new ArrayList<>();
    if (text.isBlank()) {
      return ids;
    }
    StringBuilder id = new StringBuilder();
    for (int i = 0; i <= text.length(); i++) {
      if (text.startsWith("\\,", i) || text.startsWith("\\\\", i)) {
        id.append(text.charAt(++i));
      } else if (i < text.length() && text.charAt(i) != ',') {
        id.append(text.charAt(i));
      } else if (id.toString().isBlank()) {
        throw new BadInputException(
            "item " + (ids.size() + 1) + " of the list " + Limits.quote(text) + " is empty");
      } else {
        ids.add(id.toString().strip());
        id.setLength(0);
      }
    }
    return ids;
  }
}
