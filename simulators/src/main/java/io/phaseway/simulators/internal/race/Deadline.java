package io.phaseway.simulators.internal.race;

import java.util.Locale;

/** A deadline, as a multiple of the navigator's expected time at the start. */
public enum Deadline {
  TIGHT(1.0),
  MIDDLING(1.15),
  LOOSE(1.35);

  private final double factor;

  Deadline(double factor) {
    this.factor = factor;
  }

  public double budgetS(double expectedS) {
    return factor * expectedS;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
