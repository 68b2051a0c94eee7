package io.phaseway.solver.internal.guide;

import java.util.Locale;

/** How a stop's status is known. The names are published, and the positions are stored. */
public enum Evidence {
  /** The driver said so. */
  REPORTED,
  /** The vehicle was seen to stand there. */
  SEEN,
  /** It follows from the times between the vehicle's reports, or from where it went next. */
  INFERRED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
