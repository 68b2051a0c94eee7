package io.phaseway.network.internal.file;

import java.util.Arrays;

/**
 * A trip's latest {@code paused} and {@code resumed} events, and what they leave of a traversal as
 * time in traffic. Live telemetry and recorded telemetry are both read by this rule.
 */
public final class Pauses {
  private static final int KEPT = 16;

  /** Twice the instant, plus 1 for a resumption; so a stop of no length starts before it ends. */
  private long[] marks;

  /** Starts from what {@link #marks} gave, or from nothing. */
  public Pauses(long... marks) {
    this.marks = marks.clone();
  }

  /** The state, for storing. */
  public long[] marks() {
    return marks.clone();
  }

  public void mark(long atMs, boolean resumed) {
    long[] more = Arrays.copyOf(marks, marks.length + 1);
    more[marks.length] = 2 * atMs + (resumed ? 1 : 0);
    Arrays.sort(more);
    marks = Arrays.copyOfRange(more, Math.max(0, more.length - KEPT), more.length);
  }

  /**
   * The vehicle has entered an edge. If a stop from before that is still open, its {@code resumed}
   * was lost, and it is taken to have lasted until now.
   */
  public void entered(long atMs) {
    if (openAt(atMs)) {
      mark(atMs, true);
    }
  }

  /** Whether a stop that began before the instant has not been ended. */
  public boolean openAt(long atMs) {
    return marks.length > 0
        && (marks[marks.length - 1] & 1) == 0
        && marks[marks.length - 1] >> 1 < atMs;
  }

  /** The seconds between two instants that were not spent paused. */
  public double drivenS(long fromMs, long toMs) {
    long drivenMs = toMs - fromMs;
    for (int k = 0; k < marks.length; k++) {
      if ((marks[k] & 1) == 0) {
        long endMs = k + 1 < marks.length ? marks[k + 1] >> 1 : toMs;
        drivenMs -= Math.max(0, Math.min(toMs, endMs) - Math.max(fromMs, marks[k] >> 1));
      }
    }
    return Math.max(0, drivenMs) / 1000.0;
  }

  /**
   * Whether a stop hides a traversal's time in traffic: one that is still open, one whose {@code
   * paused} was lost, or one that covers all of it.
   */
  public boolean hides(long enteredMs, long exitedMs) {
    for (int k = 0; k < marks.length; k++) {
      boolean unpaired = (marks[k] & 1) == 1 && (k == 0 || (marks[k - 1] & 1) == 1);
      if (unpaired && marks[k] >> 1 > enteredMs && marks[k] >> 1 <= exitedMs) {
        return true;
      }
    }
    return openAt(exitedMs) || (exitedMs > enteredMs && drivenS(enteredMs, exitedMs) == 0);
  }
}
