package io.phaseway.simulators.internal.traffic;

import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.match.Fix;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A simulated tracker. Its fixes are off by about 5 m on each axis, and the error lingers. */
public final class GpsReceiver {
  private static final double ERROR_M = 5;
  private static final double LINGERING = 0.8;
  private static final double HEADING_ERROR_DEGREES = 8;

  private final SpatialIndex index;
  private final String vehicle;
  private final RandomGenerator random;
  private double northM;
  private double eastM;

  public GpsReceiver(Network network, String vehicle) {
    index = network.spatialIndex();
    this.vehicle = vehicle;
    random = new SplittableRandom(vehicle.hashCode());
  }

  /** The fix of a vehicle that has driven this fraction of an edge. */
  public Fix fix(String trip, long atMs, int edge, double fraction, double speedKmh) {
    double freshM = ERROR_M * Math.sqrt(1 - LINGERING * LINGERING);
    northM = random.nextGaussian(LINGERING * northM, freshM);
    eastM = random.nextGaussian(LINGERING * eastM, freshM);
    SpatialIndex.Projection at = index.pointAtFraction(edge, fraction);
    double lat = at.lat() + northM / Geometry.METRES_PER_DEGREE;
    double lon = at.lon() + eastM / Geometry.METRES_PER_DEGREE / Math.cos(Math.toRadians(lat));
    double heading =
        Math.floorMod(Math.round(random.nextGaussian(at.bearing(), HEADING_ERROR_DEGREES)), 360);
    return new Fix(
        vehicle,
        trip,
        atMs,
        Math.rint(1e6 * lat) / 1e6,
        Math.rint(1e6 * lon) / 1e6,
        Math.rint(speedKmh),
        speedKmh > 0 ? heading : Double.NaN,
        Double.NaN);
  }
}
