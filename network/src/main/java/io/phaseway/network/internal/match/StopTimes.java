package io.phaseway.network.internal.match;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The latest halts of a drive that were no traffic. The matcher shares all time among the edges, so
 * this gives a stop's time back to the edge on which the vehicle stood, as its paused time.
 */
final class StopTimes {
  private static final int KEPT = 16;

  /** In order of time. Their spots are not kept. */
  private final List<Halt> stops = new ArrayList<>(0);

  /** A stand replaces the hidden halt that was its beginning. */
  void add(Halt stop) {
    stops.removeIf(old -> old.fromMs() >= stop.sinceMs() && old.kind() == Halt.Kind.HIDDEN);
    stops.add(stop);
    if (stops.size() > KEPT) {
      stops.remove(0);
    }
  }

  void forgetAfter(long atMs) {
    stops.removeIf(stop -> stop.nextMs() > atMs);
  }

  /** Whether any of this time lies between the reports before and after a stop. */
  boolean touches(long fromMs, long toMs) {
    return stops.stream().anyMatch(stop -> fromMs < stop.nextMs() && toMs > stop.sinceMs());
  }

  /** Takes the edges in the order driven. */
  MatchedEdge cutFrom(MatchedEdge driven) {
    stops.removeIf(stop -> stop.nextMs() < driven.enteredMs());
    if (stops.isEmpty()) {
      return driven;
    }
    long enteredMs = retimed(driven.enteredMs());
    long exitedMs = retimed(driven.exitedMs());
    long pausedMs = driven.pausedMs();
    for (Halt stop : stops) {
      pausedMs +=
          Math.max(0, Math.min(exitedMs, stop.untilMs()) - Math.max(enteredMs, stop.fromMs()));
    }
    return new MatchedEdge(
        driven.edge(),
        driven.from(),
        driven.to(),
        enteredMs,
        exitedMs,
        Math.min(pausedMs, exitedMs - enteredMs),
        driven.fixIntervalMs(),
        driven.whole());
  }

  /** Presses an instant between two fixes into the part of that time in which the vehicle drove. */
  private long retimed(long atMs) {
    long sinceMs = atMs;
    long nextMs = atMs;
    long setOffMs = Long.MIN_VALUE;
    long haltedMs = Long.MAX_VALUE;
    for (Halt stop : stops) {
      if (atMs > stop.sinceMs() && atMs <= stop.firstMs()) {
        sinceMs = stop.sinceMs();
        nextMs = stop.firstMs();
        haltedMs = stop.fromMs();
      } else if (atMs > stop.lastMs() && atMs < stop.nextMs()) {
        sinceMs = stop.lastMs();
        nextMs = stop.nextMs();
        setOffMs = stop.untilMs();
      }
    }
    if (sinceMs == nextMs) {
      return atMs;
    }
    setOffMs = Math.max(setOffMs, sinceMs);
    double share = (double) (atMs - sinceMs) / (nextMs - sinceMs);
    return setOffMs + Math.round(share * Math.max(0, Math.min(haltedMs, nextMs) - setOffMs));
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(stops.size());
    for (Halt stop : stops) {
      out.writeBoolean(stop.kind() == Halt.Kind.HIDDEN);
      for (long atMs :
          List.of(
              stop.sinceMs(),
              stop.fromMs(),
              stop.firstMs(),
              stop.lastMs(),
              stop.untilMs(),
              stop.nextMs())) {
        out.writeLong(atMs);
      }
    }
  }

  void read(DataInput in) throws IOException {
    for (int left = in.readByte(); left > 0; left--) {
      stops.add(
          new Halt(
              in.readBoolean() ? Halt.Kind.HIDDEN : Halt.Kind.SEEN,
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              false,
              false,
              List.of()));
    }
  }
}
