package io.phaseway.advisor.internal.trips;

import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.intake.VehicleEvent;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Fleet time as far as one task has read. A task with a backlog must not take its vehicles for
 * silent because other tasks are ahead, so it goes by its own events until it has nothing to read.
 */
final class TaskTime {
  private static final long QUIET_MS = 500;
  private static final long SURELY_DRAINED_MS = 30_000;

  private final FleetClock clock;
  private long nowMs = FleetClock.UNSET;
  private long heardWallMs;
  private final RepeatedHour repeated;

  TaskTime(FleetClock clock, @Nullable ZoneId zone, long wallMs) {
    repeated = new RepeatedHour(zone);
    this.clock = clock;
    heardWallMs = wallMs;
  }

  /** Reads a local time that came twice by the vehicle's last report, or else by fleet time. */
  RepeatedHour.Choice inRepeatedHour(String vehicle) {
    long fleetMs = clock.nowMs(heardWallMs);
    return repeated.nearLastReport(
        vehicle, RepeatedHour.nearest(fleetMs == FleetClock.UNSET ? heardWallMs : fleetMs));
  }

  /** The task's time with this report, which is rejected if its clock is astray. */
  long hear(VehicleEvent report, long wallMs) {
    heardWallMs = wallMs;
    long atMs = report.event().atMs();
    repeated.heard(report.vehicle(), atMs);
    long fleetMs = clock.hear(report.vehicle(), atMs, wallMs);
    if (FleetClock.near(atMs, fleetMs)) {
      nowMs = Math.min(fleetMs, FleetClock.near(nowMs, fleetMs) ? Math.max(nowMs, atMs) : atMs);
      return nowMs;
    }
    // The present is always believed, also while the fleet replays the past.
    if (FleetClock.present(atMs, wallMs)) {
      return atMs;
    }
    throw new Rejection(
        Reason.CLOCK_ASTRAY,
        "its time, "
            + Instant.ofEpochMilli(atMs)
            + ", is more than a week from that of the rest of the fleet, "
            + Instant.ofEpochMilli(fleetMs));
  }

  void tick(Backlog backlog, long wallMs) {
    long quietMs = wallMs - heardWallMs;
    if (backlog.known() && quietMs >= (backlog.records() == 0 ? QUIET_MS : SURELY_DRAINED_MS)) {
      nowMs = clock.nowMs(wallMs);
    } else if (!backlog.known()) {
      heardWallMs = wallMs;
    }
  }

  /**
   * The time at which to review a trip. One heard within {@code graceMs} by the wall clock is not
   * silent, whatever a fast replay has done to fleet time; one that is far ahead of the fleet goes
   * by the wall clock.
   */
  long of(TripEntry entry, long graceMs, long wallMs) {
    if (nowMs == FleetClock.UNSET || Math.abs(wallMs - entry.heardWallMs) < graceMs) {
      return entry.heardMs;
    }
    return entry.heardMs > nowMs && !FleetClock.near(entry.heardMs, nowMs) ? wallMs : nowMs;
  }
}
