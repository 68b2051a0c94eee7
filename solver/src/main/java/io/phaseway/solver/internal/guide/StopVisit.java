package io.phaseway.solver.internal.guide;

import io.phaseway.solver.internal.tour.Stop;
import org.jspecify.annotations.Nullable;

/**
 * What has happened at one stop of a tour. Later reports may still revise it.
 *
 * @param arrivedMs {@link #UNKNOWN} until the vehicle has been there, and likewise {@code leftMs}
 * @param evidence null while nothing has happened
 */
public record StopVisit(
    Stop stop, StopStatus status, long arrivedMs, long leftMs, @Nullable Evidence evidence) {
  public static final long UNKNOWN = Long.MIN_VALUE;
}
