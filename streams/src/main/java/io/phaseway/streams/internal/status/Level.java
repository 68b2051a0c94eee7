package io.phaseway.streams.internal.status;

import java.util.Locale;

/** What tasks measure, and which goes up and down. */
public enum Level {
  ACTIVE_TRIPS("Trips under way"),
  ACTIVE_VEHICLES("Vehicles with a trip under way"),
  STORED_TRIPS("Trips remembered, under way or not"),
  PENDING_REFITS("Edges whose model is behind what was learned"),
  DESTINATIONS("Policies in demand"),
  PENDING_SOLVES("Policies that wait to be solved"),
  OLDEST_POLICY_MS("Age of the oldest policy in demand, by the wall clock"),
  LONGEST_WAIT_MS("Longest wait of a trip for a policy that covers it");

  private final String meaning;

  Level(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Ages do not add up over tasks: the worst one stands for all. */
  long combine(long one, long other) {
    return this == OLDEST_POLICY_MS || this == LONGEST_WAIT_MS ? Math.max(one, other) : one + other;
  }
}
