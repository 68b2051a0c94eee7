package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.RestDays;
import java.time.Instant;
import java.time.LocalDate;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Places an instant in the daily profile: slots of ten minutes in local time, those of weekdays
 * first and then those of {@link RestDays}. Thread-safe.
 */
public final class DayClock {
  public static final int SLOT_MS = 600_000;
  public static final int PER_DAY = 144;
  public static final int SLOTS = 2 * PER_DAY;
  public static final long DAY_MS = 86_400_000;

  private final ZoneRules rules;
  private final RestDays restDays;
  private Span span = new Span(0, 0, 0, 0);

  /** A stretch of one local day without a change of offset. */
  private record Span(long fromMs, long toMs, long midnightMs, int firstSlot) {}

  public DayClock(LearningSettings settings) {
    rules = settings.timezone().getRules();
    restDays = settings.restDays();
  }

  /** The slot, with the part of it that has passed as the fraction. */
  public double position(long atMs) {
    Span known = span;
    if (atMs < known.fromMs || atMs >= known.toMs) {
      known = spanOf(atMs);
      span = known;
    }
    return known.firstSlot + (atMs - known.midnightMs) * (1.0 / SLOT_MS);
  }

  public int slot(long atMs) {
    return (int) position(atMs);
  }

  /** The slot a few steps away in the same kind of day, going round midnight. */
  public static int step(int slot, int steps) {
    int first = slot < PER_DAY ? 0 : PER_DAY;
    int moved = slot + steps;
    return moved < first ? moved + PER_DAY : moved >= first + PER_DAY ? moved - PER_DAY : moved;
  }

  private Span spanOf(long atMs) {
    Instant at = Instant.ofEpochMilli(atMs);
    long offsetMs = 1000L * rules.getOffset(at).getTotalSeconds();
    long day = Math.floorDiv(atMs + offsetMs, DAY_MS);
    long midnightMs = day * DAY_MS - offsetMs;
    ZoneOffsetTransition before = rules.previousTransition(at.plusMillis(1));
    ZoneOffsetTransition after = rules.nextTransition(at);
    boolean weekend = restDays.includes(LocalDate.ofEpochDay(day));
    return new Span(
        before == null ? midnightMs : Math.max(midnightMs, 1000 * before.toEpochSecond()),
        after == null
            ? midnightMs + DAY_MS
            : Math.min(midnightMs + DAY_MS, 1000 * after.toEpochSecond()),
        midnightMs,
        weekend ? PER_DAY : 0);
  }
}
