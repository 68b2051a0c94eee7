package io.phaseway.solver.internal.guide;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;

/** Whether and when a trip reaches its destination. */
final class ArrivalRule {
  private ArrivalRule() {}

  /**
   * Whether a report that is newer than the vehicle's position brings it there, or shows it past.
   */
  static boolean by(Trip trip, Event.OnEdge report, Network network) {
    Waypoint destination = trip.destination;
    if (destination == null) {
      return false;
    }
    int edge = report.edge();
    double end = destination.fractionOn(network, edge);
    if (report.fraction() >= end && !(trip.position.fractionOn(edge) > end)) {
      return true;
    }
    // The report of reaching it was lost, but the vehicle is seen leaving.
    if (destination.isJunction()) {
      return network.from(edge) == destination.node() && report.enteredMs() > trip.announcedMs;
    }
    for (Place place : destination.places()) {
      boolean before =
          trip.position.fractionOn(place.edge()) <= place.fraction()
              || (trip.position.leadsTo(place.edge(), network)
                  && !trip.position.leadsTo(edge, network)
                  && !trip.position.isOn(edge));
      if (before
          && network.to(place.edge()) == network.from(edge)
          && network.to(edge) != network.from(place.edge())) {
        return true;
      }
    }
    return false;
  }

  /** The moment of the arrival that such a report shows. */
  static long atMs(Trip trip, Event.OnEdge report, Network network) {
    Waypoint destination = requireNonNull(trip.destination);
    double end = destination.fractionOn(network, report.edge());
    if (!(report.fraction() >= end)) {
      return report.enteredMs();
    }
    Position position = trip.position;
    boolean seen = position.isOn(report.edge()) && position.seenMs <= report.atMs();
    double from = seen ? position.fractionOn(report.edge()) : 0;
    long fromMs = seen ? Math.max(position.seenMs, report.enteredMs()) : report.enteredMs();
    double share = report.fraction() > from ? (end - from) / (report.fraction() - from) : 1;
    return fromMs + Math.round(share * (report.atMs() - fromMs));
  }

  /** Whether the vehicle is at the destination now. */
  static boolean there(Trip trip, Network network) {
    Waypoint destination = requireNonNull(trip.destination);
    Position position = trip.position;
    return destination.isJunction()
        ? position.node(network) == destination.node() && !position.onEdge()
        : position.places().stream().anyMatch(destination.places()::contains);
  }

  /**
   * Whether a stop is an arrival: the vehicle is on the edge of a point, and has not started past
   * it.
   */
  static boolean byStopping(Trip trip, Network network) {
    if (trip.gps != null && trip.destination != null && trip.destination.isJunction()) {
      // Fixes seldom fall on the junction itself.
      int edge = trip.position.edge();
      return edge >= 0
          && network.to(edge) == trip.destination.node()
          && (1 - trip.position.fractionOn(edge)) * network.spatialIndex().lengthM(edge)
              <= GpsTuning.GPS.walkM();
    }
    return trip.destination != null
        && trip.destination.places().stream()
            .anyMatch(place -> trip.position.fractionOn(place.edge()) <= place.fraction());
  }
}
