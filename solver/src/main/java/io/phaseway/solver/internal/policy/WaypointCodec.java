package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A waypoint within a stored value. It names edges and junctions by id. */
public final class WaypointCodec {
  private WaypointCodec() {}

  /** Writes a waypoint, or that there is none. */
  public static void write(ByteWriter out, Network network, @Nullable Waypoint waypoint) {
    out.node(network, waypoint == null ? -1 : waypoint.node());
    List<Place> places = waypoint == null ? List.of() : waypoint.places();
    out.count(places.size());
    places.forEach(place -> out.edge(network, place.edge()).exact(place.fraction()));
    Waypoint.Snap snap = waypoint == null ? null : waypoint.snap();
    out.flag(snap != null);
    if (snap != null) {
      out.exact(snap.lat()).exact(snap.lon()).edge(network, snap.edge()).exact(snap.offM());
    }
  }

  /**
   * Null for none, and for one that this network does not have. In format version 1 every waypoint
   * is a junction.
   */
  public static @Nullable Waypoint read(ByteReader in, Network network) {
    int node = in.node(network);
    if (in.version() == 1) {
      return node < 0 ? null : Waypoint.junction(node);
    }
    List<Place> places = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      places.add(new Place(in.edge(network), in.exact()));
    }
    places.removeIf(place -> place.edge() < 0);
    Waypoint.Snap snap =
        in.flag() ? new Waypoint.Snap(in.exact(), in.exact(), in.edge(network), in.exact()) : null;
    return node < 0 && places.isEmpty()
        ? null
        : new Waypoint(node, List.copyOf(places), snap == null || snap.edge() < 0 ? null : snap);
  }
}
