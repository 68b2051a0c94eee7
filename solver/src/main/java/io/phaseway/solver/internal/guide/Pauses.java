package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import java.util.Arrays;

/** A trip's latest stops, as {@code paused} and {@code resumed} marks in order of time. */
final class Pauses {
  private static final int KEPT = 16;

  /** Twice the instant, plus 1 for a resumption; so a stop of no length starts before it ends. */
  private long[] marks = new long[0];

  void mark(long atMs, boolean resumed) {
    long[] more = Arrays.copyOf(marks, marks.length + 1);
    more[marks.length] = 2 * atMs + (resumed ? 1 : 0);
    Arrays.sort(more);
    marks = Arrays.copyOfRange(more, Math.max(0, more.length - KEPT), more.length);
  }

  /** Whether a stop that began before the instant has not been ended. */
  boolean openAt(long atMs) {
    return marks.length > 0
        && (marks[marks.length - 1] & 1) == 0
        && marks[marks.length - 1] >> 1 < atMs;
  }

  /** The seconds between two instants that were not spent paused. */
  double drivenS(long fromMs, long toMs) {
    long drivenMs = toMs - fromMs;
    for (int k = 0; k < marks.length; k++) {
      if ((marks[k] & 1) == 0) {
        long endMs = k + 1 < marks.length ? marks[k + 1] >> 1 : toMs;
        drivenMs -= Math.max(0, Math.min(toMs, endMs) - Math.max(fromMs, marks[k] >> 1));
      }
    }
    return Math.max(0, drivenMs) / 1000.0;
  }

  void write(ByteWriter out) {
    out.count(marks.length);
    for (long mark : marks) {
      out.whole(mark);
    }
  }

  void read(ByteReader in) {
    marks = new long[in.count()];
    Arrays.setAll(marks, k -> in.whole());
  }
}
