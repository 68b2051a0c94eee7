package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.match.Halt;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The record of a trip's time that was not traffic: its latest {@code paused} and {@code resumed}
 * events, and the latest halt that {@link Standing} took for a stop.
 */
final class Pauses {
  private static final int KEPT = 16;

  /** The times of a {@link Halt}. */
  private record Inferred(long sinceMs, long fromMs, long untilMs, long nextMs, boolean open) {}

  /** Twice the instant, plus 1 for a resumption; so a stop of no length starts before it ends. */
  private long[] marks = new long[0];

  private @Nullable Inferred inferred;

  /** Until when the driver has said that the newest pause will last. */
  long untilMs = Long.MIN_VALUE;

  void infer(Halt stop) {
    if (inferred == null || inferred.open || stop.nextMs() > inferred.nextMs || stop.open()) {
      inferred =
          new Inferred(stop.sinceMs(), stop.fromMs(), stop.untilMs(), stop.nextMs(), stop.open());
    }
  }

  /** An open halt that was not taken for a stop again at this instant was traffic after all. */
  void confirmedAt(long atMs) {
    inferred = inferred != null && inferred.open && inferred.nextMs < atMs ? null : inferred;
  }

  /** Whether any of this time lies between the reports before and after the inferred stop. */
  boolean isBesideStop(long fromMs, long toMs) {
    return inferred != null
        && toMs > inferred.sinceMs
        && (inferred.open || fromMs < inferred.nextMs);
  }

  /** When the announced pause that is open began; {@code Long.MIN_VALUE} if there is none. */
  long openSinceMs() {
    return openAt(Long.MAX_VALUE) ? marks[marks.length - 1] >> 1 : Long.MIN_VALUE;
  }

  /** The same for any stop that goes on, announced or not. */
  long standingSinceMs() {
    return inferred != null && inferred.open && !openAt(Long.MAX_VALUE)
        ? inferred.fromMs
        : openSinceMs();
  }

  /** The start and the end of each announced pause between two instants. */
  List<long[]> within(long fromMs, long toMs) {
    return IntStream.range(1, marks.length)
        .filter(
            k -> (marks[k - 1] & 1) == 0 && marks[k - 1] >> 1 >= fromMs && marks[k] >> 1 <= toMs)
        .mapToObj(k -> new long[] {marks[k - 1] >> 1, marks[k] >> 1})
        .toList();
  }

  boolean isAnnounced(long fromMs, long toMs) {
    return unannouncedS(fromMs, toMs) < (toMs - fromMs) / 1000.0;
  }

  /** The seconds between two instants that were spent at no stop. */
  double drivenS(long fromMs, long toMs) {
    long stoodMs =
        inferred == null
            ? 0
            : Math.min(toMs, inferred.open ? toMs : inferred.untilMs)
                - Math.max(fromMs, inferred.fromMs);
    return Math.max(0, Math.min(unannouncedS(fromMs, toMs), (toMs - fromMs - stoodMs) / 1000.0));
  }

  void mark(long atMs, boolean resumed) {
    long[] more = Arrays.copyOf(marks, marks.length + 1);
    more[marks.length] = 2 * atMs + (resumed ? 1 : 0);
    Arrays.sort(more);
    marks = Arrays.copyOfRange(more, Math.max(0, more.length - KEPT), more.length);
  }

  /**
   * The vehicle has entered an edge. If a stop from before that is still open, its {@code resumed}
   * was lost, and it is taken to have lasted until now.
   */
  void entered(long atMs) {
    if (openAt(atMs)) {
      mark(atMs, true);
    }
  }

  /** Whether a stop that began before the instant has not been ended. */
  boolean openAt(long atMs) {
    return marks.length > 0
        && (marks[marks.length - 1] & 1) == 0
        && marks[marks.length - 1] >> 1 < atMs;
  }

  /** The seconds between two instants that were not spent in an announced pause. */
  double unannouncedS(long fromMs, long toMs) {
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
  boolean hides(long enteredMs, long exitedMs) {
    for (int k = 0; k < marks.length; k++) {
      boolean unpaired = (marks[k] & 1) == 1 && (k == 0 || (marks[k - 1] & 1) == 1);
      if (unpaired && marks[k] >> 1 > enteredMs && marks[k] >> 1 <= exitedMs) {
        return true;
      }
    }
    return openAt(exitedMs) || (exitedMs > enteredMs && unannouncedS(enteredMs, exitedMs) == 0);
  }

  void write(ByteWriter out) {
    out.count(marks.length);
    Arrays.stream(marks).forEach(out::whole);
    out.flag(openAt(Long.MAX_VALUE));
    if (openAt(Long.MAX_VALUE)) {
      out.whole(untilMs);
    }
    out.flag(inferred != null);
    if (inferred != null) {
      out.whole(inferred.sinceMs)
          .whole(inferred.fromMs)
          .whole(inferred.untilMs)
          .whole(inferred.nextMs)
          .flag(inferred.open);
    }
  }

  void read(ByteReader in) {
    marks = new long[in.count()];
    Arrays.setAll(marks, k -> in.whole());
    if (in.version() > 2) {
      untilMs = in.flag() ? in.whole() : Long.MIN_VALUE;
      inferred =
          in.flag()
              ? new Inferred(in.whole(), in.whole(), in.whole(), in.whole(), in.flag())
              : null;
    }
  }
}
