package io.phaseway.network.internal.match;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.text.BadItemException;
import org.jspecify.annotations.Nullable;

/** Refuses fixes that cannot be a vehicle's position, in files and in messages alike. */
public final class FixCheck {
  private static final double MOST_KMH = 1000;
  private static final double MOST_ACCURACY_M = 1e7;

  /** What phones report for a speed, heading or accuracy that they do not have. */
  private static final double UNKNOWN = -1;

  private FixCheck() {}

  /**
   * The fix, with figures that stand for none made NaN; or a {@link BadItemException}.
   *
   * @param network if given, it must be in degrees, and tells swapped coordinates
   */
  public static Fix checked(Fix fix, @Nullable Network network) {
    double lat = fix.lat();
    double lon = fix.lon();
    if (Double.isNaN(lat + lon)) {
      throw new BadItemException("the position lacks lat or lon");
    }
    if (lat == 0 && lon == 0) {
      throw new BadItemException("the position is 0,0, which a tracker sends when it has no fix");
    }
    if (network != null) {
      requireDegrees(network);
      SpatialIndex index = network.spatialIndex();
      if (!index.surrounds(lat, lon) && index.surrounds(/* lat= */ lon, /* lon= */ lat)) {
        throw new BadItemException(
            "lat "
                + lat
                + " and lon "
                + lon
                + " are swapped: the other way round they lie on the map");
      }
    }
    if (Math.abs(lat) > 90 || Math.abs(lon) > 180) {
      boolean swapped = Math.abs(lon) <= 90 && Math.abs(lat) <= 180;
      throw new BadItemException(
          "lat "
              + lat
              + " and lon "
              + lon
              + " are not on the Earth"
              + (swapped ? "; they may be swapped" : ""));
    }
    return new Fix(
        fix.vehicle(),
        fix.trip(),
        fix.atMs(),
        lat,
        lon,
        optional("speed_kmh", fix.speedKmh(), MOST_KMH),
        optional("heading", fix.heading(), 360),
        optional("accuracy_m", fix.accuracyM(), MOST_ACCURACY_M));
  }

  /** A network on a plane, or with no coordinates, is bad input for any position. */
  public static void requireDegrees(Network network) {
    if (!network.geographic()) {
      throw new BadInputException(
          "positions cannot be matched: the network has no latitudes and longitudes");
    }
  }

  private static double optional(String field, double value, double most) {
    if (value != UNKNOWN && (value < 0 || value > most)) {
      throw new BadItemException(field + " " + value + " is not between 0 and " + (int) most);
    }
    return value == UNKNOWN ? Double.NaN : value;
  }
}
