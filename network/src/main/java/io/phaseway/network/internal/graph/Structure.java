package io.phaseway.network.internal.graph;

import java.util.Locale;

/** Whether a road lies on the ground, or above or below whatever else is at its position. */
public enum Structure {
  GROUND,
  BRIDGE,
  TUNNEL;

  /** Reads what {@link #text} wrote, in any letter case; any other text is the ground. */
  public static Structure of(String text) {
    return text.equalsIgnoreCase("bridge")
        ? BRIDGE
        : text.equalsIgnoreCase("tunnel") ? TUNNEL : GROUND;
  }

  /** The name in files; empty for the ground. */
  public String text() {
    return this == GROUND ? "" : name().toLowerCase(Locale.ROOT);
  }
}
