package io.phaseway.network.internal.match;

import java.util.List;

/**
 * Where a vehicle most likely is.
 *
 * @param edge -1 while no road fits; the latitude and longitude are then the fix's own
 * @param from the fraction of the edge at which it was first seen; 0 if it came by the junction
 * @param enteredMs when that was
 * @param speedKmh as reported, else as the last two fixes show it
 * @param passed the last few edges of its likeliest way here, which later fixes may still change
 */
public record MatchedPosition(
    int edge,
    double from,
    double fraction,
    double lat,
    double lon,
    long enteredMs,
    double speedKmh,
    List<MatchedEdge> passed) {
  public boolean offRoad() {
    return edge < 0;
  }
}
