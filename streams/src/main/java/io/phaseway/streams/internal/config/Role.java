package io.phaseway.streams.internal.config;

import java.util.Locale;

/** A share of the work. One process runs any set of roles, and a role runs in any number. */
public enum Role {
  /** Learns edge and turn models from what vehicles drove. */
  LEARNER,
  /** Solves policies for the destinations in demand. */
  SOLVER,
  /** Reads telemetry, follows trips and gives advice. */
  ADVISOR;

  /** The name as users write it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
