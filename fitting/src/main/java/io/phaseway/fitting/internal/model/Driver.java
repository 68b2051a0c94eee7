package io.phaseway.fitting.internal.model;

/** The two ways in which a forecast's route is driven. The calibration learns each apart. */
public enum Driver {
  /** Along its roads. */
  ON_ROUTE,
  /** To its end, by whichever roads the driver likes. */
  OWN_WAY
}
