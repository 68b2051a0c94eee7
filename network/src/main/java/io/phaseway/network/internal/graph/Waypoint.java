package io.phaseway.network.internal.graph;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a route starts or ends: a junction, or a point on a road.
 *
 * @param node the junction, or -1 for a point on a road
 * @param places the point on each direction of the road that serves; empty for a junction
 * @param snap where a position in degrees was placed; null if an id was given
 */
public record Waypoint(int node, List<Place> places, @Nullable Snap snap) {
  /** Of an edge whose very start is the waypoint, so that its level stays above 0. */
  private static final double LEAST_SHARE = 1e-6;

  /** The point of a road that is nearest to a given position, which lies {@code offM} away. */
  public record Snap(double lat, double lon, int edge, double offM) {}

  /** A junction, to be reached or left by any edge. */
  public static Waypoint junction(int node) {
    return new Waypoint(node, List.of(), null);
  }

  /** A point on one edge. */
  public static Waypoint on(int edge, double fraction) {
    return new Waypoint(-1, List.of(new Place(edge, fraction)), null);
  }

  public boolean isJunction() {
    return node >= 0;
  }

  /** The places at which a route to it can end. A junction is the end of any edge into it. */
  public List<Place> ends(Network network) {
    return isJunction()
        ? IntStream.range(network.inStart(node), network.inEnd(node))
            .mapToObj(k -> new Place(network.inEdge(k), 1))
            .toList()
        : places;
  }

  /** How far along an edge a vehicle reaches this waypoint; NaN if the edge does not lead to it. */
  public double fractionOn(Network network, int edge) {
    for (Place place : places) {
      if (place.edge() == edge) {
        return place.fraction();
      }
    }
    return network.to(edge) == node ? 1 : Double.NaN;
  }

  /**
   * How much is driven of a route's last edge on the way here; all of one that does not hold it.
   */
  public double drivenShare(Network network, int edge) {
    double fraction = fractionOn(network, edge);
    return Double.isNaN(fraction) ? 1 : Math.max(LEAST_SHARE, fraction);
  }

  /** The straight distance; NaN where the network has no degrees for either waypoint. */
  public double metresTo(Waypoint other, Network network) {
    double[] a = latLon(network);
    double[] b = other.latLon(network);
    return Geometry.flatM(a[0] - b[0], a[1] - b[1], Math.cos(Math.toRadians(a[0])));
  }

  /** NaN where the network has no degrees for it. */
  public double[] latLon(Network network) {
    if (!network.geographic()
        || (!isJunction() && !network.spatialIndex().covers(places.get(0).edge()))) {
      return new double[] {Double.NaN, Double.NaN};
    }
    if (isJunction()) {
      return new double[] {network.y(node), network.x(node)};
    }
    Place point = places.get(0);
    SpatialIndex.Projection on =
        network.spatialIndex().pointAtFraction(point.edge(), point.fraction());
    return new double[] {on.lat(), on.lon()};
  }
}
