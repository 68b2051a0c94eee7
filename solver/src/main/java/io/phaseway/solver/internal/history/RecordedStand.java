package io.phaseway.solver.internal.history;

import io.phaseway.solver.internal.tour.Stop;
import java.util.List;

/**
 * A vehicle's stand at a door, as a visits file gives it.
 *
 * @param served the stops that it served there; none if the attempt failed
 */
public record RecordedStand(
    String vehicle, String trip, List<Stop> served, long arrivedMs, long leftMs) {}
