package io.phaseway.solver.internal.tour;

import io.phaseway.fitting.internal.codec.Fingerprints;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;

/**
 * Tells which stops share what is learned: those of one customer, or else at one place. A place is
 * named by its degrees wherever it has them, since those outlast a map's ids. The keys are stored.
 */
final class CustomerKeys {
  /** Doors are told apart on a grid of about ten metres. */
  private static final double CELLS_PER_DEGREE = 10_000;

  private CustomerKeys() {}

  static long of(Stop stop, Network network) {
    StopDetails details = stop.details();
    Waypoint place = stop.place();
    if (!details.customer().isEmpty()) {
      return hash("customer " + details.customer());
    } else if (!Double.isNaN(details.lat())) {
      return cell(details.lat(), details.lon());
    } else if (place.snap() != null) {
      return cell(place.snap().lat(), place.snap().lon());
    } else if (place.isJunction()) {
      return network.geographic() && !Double.isNaN(network.y(place.node()))
          ? cell(network.y(place.node()), network.x(place.node()))
          : hash("node " + network.nodeId(place.node()));
    }
    return hash(
        place.places().stream()
            .mapToInt(Place::edge)
            .mapToObj(edge -> "edge " + network.edgeId(edge))
            .findFirst()
            .orElse(""));
  }

  private static long cell(double lat, double lon) {
    return hash(Math.round(CELLS_PER_DEGREE * lat) + " " + Math.round(CELLS_PER_DEGREE * lon));
  }

  private static long hash(String name) {
    return Fingerprints.of(name, "", 0);
  }
}
