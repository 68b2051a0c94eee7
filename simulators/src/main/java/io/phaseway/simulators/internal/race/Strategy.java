package io.phaseway.simulators.internal.race;

import java.util.Locale;

/** How a vehicle chooses its way. All of them see the same learned model. */
public enum Strategy {
  /** The least-mean path as it looks at the start. */
  FIXED,
  /** The least-mean path on live means, planned again at each junction. */
  NAVIGATOR,
  /** On-time routing that takes edges to be independent. */
  INDEPENDENT,
  PHASEWAY;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
