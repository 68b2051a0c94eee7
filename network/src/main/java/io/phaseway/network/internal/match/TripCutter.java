package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Limits;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Cuts recorded fixes that name no trip into trips, at long stops and gaps. Each is named for its
 * start and its vehicle. Fixes come in order of time.
 */
public final class TripCutter {
  /** A vehicle that stands or is silent for so long has ended its trip. */
  static final long TRIP_ENDS_MS = 600_000;

  /**
   * A fix with its trip.
   *
   * @param endMs when the trip ended if this is its last fix. Parking is no part of a trip that was
   *     cut
   */
  public record TripFix(Fix fix, long endMs) {}

  private record OpenTrip(String name, Stand stand) {}

  // The vehicle that has been silent longest comes first.
  private final Map<String, OpenTrip> open = new LinkedHashMap<>(16, 0.75f, true);

  public TripFix cut(Fix fix) {
    if (!fix.trip().isEmpty()) {
      return new TripFix(fix, fix.atMs());
    }
    Iterator<OpenTrip> silent = open.values().iterator();
    while (silent.hasNext() && silent.next().stand.lastMs() < fix.atMs() - TRIP_ENDS_MS) {
      silent.remove();
    }
    OpenTrip trip = open.get(fix.vehicle());
    boolean stays = trip != null && trip.stand.holds(fix);
    if (trip == null || (!stays && 1000 * trip.stand.seconds() >= TRIP_ENDS_MS)) {
      String name = Instant.ofEpochMilli(fix.atMs()) + "/" + fix.vehicle();
      trip =
          new OpenTrip(
              name.substring(0, Math.min(name.length(), Limits.MAX_ID_LENGTH)),
              Stand.at(fix, fix.atMs()));
    } else {
      trip = new OpenTrip(trip.name, stays ? trip.stand.plus(fix) : Stand.at(fix, fix.atMs()));
    }
    open.put(fix.vehicle(), trip);
    boolean parked = trip.stand.seconds() >= StandTuning.DEFAULT.settledS();
    return new TripFix(fix.withTrip(trip.name), parked ? trip.stand.firstMs() : fix.atMs());
  }
}
