package io.phaseway.streams.internal.intake;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The time that the fleet agrees on, judged from the latest report of each of the last few vehicles
 * heard, the witnesses.
 *
 * <ul>
 *   <li>It moves forward to a time that two witnesses have reached, over any gap up to a week. A
 *       vehicle that is the only one reporting may lead the rest by a quarter of an hour.
 *   <li>It leaps further than a week, either way, when most witnesses are there.
 *   <li>It goes back when most witnesses are far behind it, so a wrong time never sticks.
 *   <li>Once it is close to the wall clock it is live, and ticks with it. Reports that are behind
 *       it are then late uploads, however many. They are a replay only if they are over a day old,
 *       and no vehicle has reported the present for ten minutes.
 * </ul>
 */
public final class FleetClock {
  /** The time before any vehicle has reported. */
  public static final long UNSET = Long.MIN_VALUE;

  /** How long a finished trip is kept by the wall clock, however fast a replay moves fleet time. */
  public static final Duration LEAST_KEPT = Duration.ofMinutes(3);

  /** Times further apart than this do not belong to one fleet. */
  private static final long HORIZON_MS = Duration.ofDays(7).toMillis();

  private static final long PRESENT_MS = Duration.ofDays(1).toMillis();
  private static final long LEAD_MS = Duration.ofMinutes(15).toMillis();
  private static final long BEHIND_MS = Duration.ofMinutes(30).toMillis();
  private static final long LIVE_MS = Duration.ofMinutes(5).toMillis();
  private static final long MEMORY_MS = Duration.ofMinutes(10).toMillis();
  private static final long BUSY_MS = 2000;
  private static final int WITNESSES = 9;
  private static final int LEAD_AFTER_REPORTS = 3;

  private final List<Witness> witnesses = new ArrayList<>();
  private long timeMs = UNSET;
  private long setAtMs;
  private boolean live;
  private int streak;
  private long heardHereMs;

  /** When a vehicle last reported the present, by the wall clock. */
  private long presentMs;

  /** A vehicle's latest report: its own time, the wall clock's, and whether it was far behind. */
  public record Witness(int vehicle, long atMs, long heardMs, boolean behind) {}

  /** All that the clock knows, for other instances and for the next run. */
  public record State(
      long timeMs, long setAtMs, boolean live, long presentMs, List<Witness> witnesses) {}

  /** Whether two times can belong to one fleet. */
  public static boolean near(long oneMs, long otherMs) {
    return oneMs != UNSET && otherMs != UNSET && Math.abs(oneMs - otherMs) <= HORIZON_MS;
  }

  /** Whether a time is of today or yesterday by the wall clock. */
  public static boolean present(long atMs, long wallMs) {
    return Math.abs(atMs - wallMs) <= PRESENT_MS;
  }

  /** Fleet time, or {@link #UNSET}. */
  public synchronized long nowMs(long wallMs) {
    return live ? timeMs + Math.max(0, wallMs - setAtMs) : timeMs;
  }

  /** Takes a report into account, and gives fleet time after it. */
  public synchronized long hear(String vehicle, long atMs, long wallMs) {
    heardHereMs = wallMs;
    hear(vehicle.hashCode(), atMs, wallMs);
    return nowMs(wallMs);
  }

  public synchronized State state() {
    return new State(timeMs, setAtMs, live, presentMs, List.copyOf(witnesses));
  }

  /** Takes in what another instance, or an earlier run, has heard. */
  public synchronized void merge(State other, long wallMs) {
    presentMs = Math.max(presentMs, other.presentMs());
    long mineMs = lastHeardMs(witnesses);
    if (wallMs - heardHereMs < BUSY_MS) {
      for (Witness witness : other.witnesses()) {
        // News must not make way for what was heard before it.
        if (wallMs - witness.heardMs() < BUSY_MS
            && (witnesses.size() < WITNESSES || witness.heardMs() > witnesses.get(0).heardMs())
            && witnesses.stream().noneMatch(mine -> mine.vehicle() == witness.vehicle())) {
          hear(witness.vehicle(), witness.atMs(), witness.heardMs());
        }
      }
    } else if (lastHeardMs(other.witnesses()) >= mineMs) {
      List<Witness> mine = List.copyOf(witnesses);
      if (timeMs == UNSET || other.witnesses().size() >= mine.size()) {
        witnesses.clear();
        witnesses.addAll(other.witnesses());
        timeMs = other.timeMs();
        setAtMs = other.setAtMs();
        live = other.live();
      } else {
        other
            .witnesses()
            .forEach(witness -> hear(witness.vehicle(), witness.atMs(), witness.heardMs()));
      }
    }
  }

  private void hear(int vehicle, long atMs, long wallMs) {
    long nowMs = nowMs(wallMs);
    if (wallMs - atMs <= LIVE_MS) {
      presentMs = Math.max(presentMs, wallMs);
    } else if (live
        && near(atMs, nowMs)
        && (present(atMs, wallMs) || wallMs - presentMs <= MEMORY_MS)) {
      return;
    }
    boolean again =
        !witnesses.isEmpty() && witnesses.get(witnesses.size() - 1).vehicle() == vehicle;
    streak = again ? streak + 1 : 1;
    witnesses.removeIf(
        old ->
            wallMs - old.heardMs() > MEMORY_MS
                || (old.vehicle() == vehicle && near(old.atMs(), atMs)));
    if (witnesses.size() == WITNESSES) {
      witnesses.remove(0);
    }
    boolean behind = near(atMs, nowMs) && nowMs - atMs > BEHIND_MS;
    witnesses.add(new Witness(vehicle, atMs, wallMs, behind));
    if (!near(atMs, nowMs)) {
      int margin = count(atMs) - count(nowMs);
      // One against one: a clock that was never set shows the past, so the later is believed.
      boolean rival =
          witnesses.stream().noneMatch(old -> old.vehicle() == vehicle && near(old.atMs(), nowMs));
      if (margin > 0 || (margin == 0 && atMs > nowMs && (rival || present(atMs, wallMs)))) {
        set(agreed(atMs), wallMs);
      }
    } else if (behind) {
      goBackIfOutvoted(atMs, wallMs);
    } else {
      long agreedMs = agreed(atMs);
      if (streak >= LEAD_AFTER_REPORTS && atMs - agreedMs <= LEAD_MS) {
        agreedMs = Math.max(agreedMs, atMs);
      }
      if (agreedMs > nowMs) {
        set(agreedMs, wallMs);
      }
    }
  }

  private void goBackIfOutvoted(long atMs, long wallMs) {
    long behind = witnesses.stream().filter(Witness::behind).count();
    if (behind > WITNESSES / 2 || (!live && 2 * behind > witnesses.size())) {
      witnesses.removeIf(witness -> !witness.behind());
      witnesses.replaceAll(old -> new Witness(old.vehicle(), old.atMs(), old.heardMs(), false));
      set(agreed(atMs), wallMs);
    }
  }

  private void set(long agreedMs, long wallMs) {
    timeMs = Math.min(agreedMs, wallMs);
    setAtMs = wallMs;
    live = wallMs - timeMs <= LIVE_MS;
  }

  private int count(long aroundMs) {
    return (int) witnesses.stream().filter(witness -> near(witness.atMs(), aroundMs)).count();
  }

  /** The second latest time among the witnesses near {@code aroundMs}, or that of the only one. */
  private long agreed(long aroundMs) {
    long first = UNSET;
    long second = UNSET;
    for (Witness witness : witnesses) {
      if (near(witness.atMs(), aroundMs)) {
        second = Math.max(second, Math.min(first, witness.atMs()));
        first = Math.max(first, witness.atMs());
      }
    }
    return second == UNSET ? first : second;
  }

  private static long lastHeardMs(List<Witness> witnesses) {
    return witnesses.stream().mapToLong(Witness::heardMs).max().orElse(0);
  }
}
