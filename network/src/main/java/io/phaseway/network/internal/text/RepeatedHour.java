package io.phaseway.network.internal.text;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When clocks go back, a local time names two instants. This picks the one nearest to the same
 * vehicle's last report. It remembers only reports made around such a change. For one thread.
 */
public final class RepeatedHour {
  /** What a {@link Choice} gives when it cannot tell. */
  public static final long UNKNOWN = Long.MIN_VALUE;

  /** A report further than this from both instants says nothing of which is meant. */
  private static final long TELLING_MS = Duration.ofHours(1).toMillis();

  private final @Nullable ZoneId zone;
  private final Map<String, Long> lastMs = new HashMap<>();

  /** Picks one of the two instants, in epoch milliseconds. */
  public interface Choice {
    Choice NONE = (earlierMs, laterMs) -> UNKNOWN;

    long of(long earlierMs, long laterMs);
  }

  /** With no zone, there are no local times and nothing is remembered. */
  public RepeatedHour(@Nullable ZoneId zone) {
    this.zone = zone;
  }

  /** For the end of something: the first instant that is not before its start. */
  public static Choice notBefore(long startMs) {
    return (earlierMs, laterMs) -> earlierMs >= startMs ? earlierMs : laterMs;
  }

  public static Choice nearest(long atMs) {
    return (earlierMs, laterMs) -> atMs - earlierMs <= laterMs - atMs ? earlierMs : laterMs;
  }

  /** The instant nearest to the vehicle's last report, or else what {@code otherwise} picks. */
  public Choice nearLastReport(String vehicle, Choice otherwise) {
    return (earlierMs, laterMs) -> {
      Long last = lastMs.get(vehicle);
      boolean telling =
          last != null && last >= earlierMs - TELLING_MS && last <= laterMs + TELLING_MS;
      return (last != null && telling ? nearest(last) : otherwise).of(earlierMs, laterMs);
    };
  }

  /** Notes a vehicle's report. */
  public void heard(String vehicle, long atMs) {
    if (zone != null) {
      long reachMs = 2 * TELLING_MS;
      ZoneOffsetTransition change =
          zone.getRules().nextTransition(Instant.ofEpochMilli(atMs - reachMs));
      if (change != null
          && change.isOverlap()
          && change.getInstant().toEpochMilli() <= atMs + reachMs) {
        lastMs.put(vehicle, atMs);
      }
    }
  }
}
