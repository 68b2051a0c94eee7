package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Matches recorded fixes, which come in order of time, trip by trip. It holds only the trips that
 * are open. Fixes that name no trip are cut into trips at long stops and gaps, and each of those is
 * named for its vehicle and its start.
 */
public final class FleetMatcher {
  /** A vehicle that stands or is silent for so long has ended its trip. */
  private static final long TRIP_ENDS_MS = 600_000;

  /** Hears of one trip. */
  public interface Listener {
    /** A fix was added to the trace, after any edges that it settled. */
    default void fix(Fix fix, Trace.Use use, Trace trace) {}

    void edge(MatchedEdge edge);

    /** The trip is over, or has fallen silent. A named trip that goes on is opened again. */
    default void end() {}

    RoadTimes times();
  }

  private record Key(String vehicle, String trip) {}

  private record OpenTrip(Trace trace, Listener listener) {}

  private final Network network;
  private final Function<Fix, Listener> opener;
  // The trip that has been silent longest comes first.
  private final Map<Key, OpenTrip> open = new LinkedHashMap<>(16, 0.75f, true);

  /** The opener is given each trip's first fix, which then names the trip. */
  public FleetMatcher(Network network, Function<Fix, Listener> opener) {
    this.network = network;
    this.opener = opener;
  }

  public void add(Fix fix) {
    endSilentAt(fix.atMs());
    Key key = new Key(fix.vehicle(), fix.trip());
    OpenTrip trip = open.get(key);
    if (trip == null) {
      String name =
          fix.trip().isEmpty()
              ? Instant.ofEpochMilli(fix.atMs()) + "/" + fix.vehicle()
              : fix.trip();
      trip =
          new OpenTrip(
              new Trace(network),
              opener.apply(
                  fix.withTrip(name.substring(0, Math.min(name.length(), Limits.MAX_ID_LENGTH)))));
      open.put(key, trip);
    }
    Listener listener = trip.listener;
    listener.fix(fix, trip.trace.add(fix, listener.times(), listener::edge), trip.trace);
    if (fix.trip().isEmpty() && 1000 * trip.trace.stoodS() >= TRIP_ENDS_MS) {
      open.remove(key);
      end(trip);
    }
  }

  /** Ends the trips that have been silent for long at this instant; all of them at the greatest. */
  public void endSilentAt(long atMs) {
    for (Iterator<OpenTrip> trips = open.values().iterator(); trips.hasNext(); ) {
      OpenTrip trip = trips.next();
      if (trip.trace.lastMs() >= atMs - TRIP_ENDS_MS) {
        return;
      }
      trips.remove();
      end(trip);
    }
  }

  private static void end(OpenTrip trip) {
    trip.trace.finish(trip.listener.times(), trip.listener::edge);
    trip.listener.end();
  }
}
