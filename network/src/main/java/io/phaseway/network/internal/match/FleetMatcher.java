package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Matches recorded fixes, which come in order of time, trip by trip. It holds only the trips that
 * are open.
 */
public final class FleetMatcher {

  /** A named trip may be silent for a long stop. Others are cut sooner, by {@link TripCutter}. */
  private static final long SILENT_MS = 7_200_000;

  /** Hears of one trip. */
  public interface Listener {
    /** A fix was added to the trace, after any edges that it settled. */
    void fix(TripCutter.TripFix fix, Trace.Use use, Trace trace);

    void edge(MatchedEdge edge);

    /** The trip is over, or has fallen silent. A named trip that goes on is opened again. */
    default void end() {}
  }

  private record Key(String vehicle, String trip) {}

  private record OpenTrip(Trace trace, Listener listener) {}

  private final Network network;
  private final Function<Fix, Listener> opener;
  private final TripCutter cutter = new TripCutter();
  // The trip that has been silent longest comes first.
  private final Map<Key, OpenTrip> open = new LinkedHashMap<>(16, 0.75f, true);

  /** The opener is given each trip's first fix, which then names the trip. */
  public FleetMatcher(Network network, Function<Fix, Listener> opener) {
    this.network = network;
    this.opener = opener;
  }

  public void add(Fix recorded) {
    endSilentAt(recorded.atMs());
    TripCutter.TripFix named = cutter.cut(recorded);
    Fix fix = named.fix();
    OpenTrip trip =
        open.computeIfAbsent(
            new Key(fix.vehicle(), fix.trip()),
            unused -> new OpenTrip(new Trace(network), opener.apply(fix)));
    trip.listener.fix(
        named, trip.trace.add(fix, network::typicalS, trip.listener::edge), trip.trace);
  }

  /** Ends the trips that have been silent for long at this instant; all of them at the greatest. */
  public void endSilentAt(long atMs) {
    for (Iterator<OpenTrip> trips = open.values().iterator(); trips.hasNext(); ) {
      OpenTrip trip = trips.next();
      if (trip.trace.lastMs() >= atMs - SILENT_MS) {
        return;
      }
      trips.remove();
      trip.trace.finish(network::typicalS, trip.listener::edge);
      trip.listener.end();
    }
  }
}
