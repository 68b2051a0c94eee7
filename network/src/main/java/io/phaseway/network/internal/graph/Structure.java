package io.phaseway.network.internal.graph;

import java.util.Locale;
import java.util.stream.Stream;

/** Whether a road is an ordinary one on the ground, or of a kind on which nobody stops. */
public enum Structure {
  GROUND,
  BRIDGE,
  TUNNEL,
  ROUNDABOUT;

  /** Reads what {@link #text} wrote, in any letter case; any other text is the ground. */
  public static Structure of(String text) {
    return Stream.of(values())
        .filter(each -> each.name().equalsIgnoreCase(text))
        .findAny()
        .orElse(GROUND);
  }

  /** The name in files; empty for the ground. */
  public String text() {
    return this == GROUND ? "" : name().toLowerCase(Locale.ROOT);
  }
}
