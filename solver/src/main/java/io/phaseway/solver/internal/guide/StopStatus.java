package io.phaseway.solver.internal.guide;

import java.util.Locale;

/** How far a tour's stop has got. The names are published, and the positions are stored. */
public enum StopStatus {
  AHEAD,
  SERVING,
  SERVED,
  SKIPPED,
  UNREACHABLE,
  /** The vehicle has gone on to later stops. It stays open, and holds up no other. */
  PASSED;

  private final String label = name().toLowerCase(Locale.ROOT);

  public String label() {
    return label;
  }
}
