package io.phaseway.network.internal.graph;

import java.util.Arrays;

/** Distances on lines given as x, y pairs: longitude and latitude, or metres on a plane. */
public final class Geometry {
  public static final double METRES_PER_DEGREE = Math.toRadians(6_371_000);

  private Geometry() {}

  /** The great-circle distance if {@code geographic}, else the straight one. */
  static double distanceM(double x1, double y1, double x2, double y2, boolean geographic) {
    if (!geographic) {
      return Math.hypot(x2 - x1, y2 - y1);
    }
    double north = Math.sin(Math.toRadians(y2 - y1) / 2);
    double east = Math.sin(Math.toRadians(x2 - x1) / 2);
    double haversine =
        north * north + Math.cos(Math.toRadians(y1)) * Math.cos(Math.toRadians(y2)) * east * east;
    return METRES_PER_DEGREE * Math.toDegrees(2 * Math.asin(Math.min(1, Math.sqrt(haversine))));
  }

  public static double lengthM(double[] shape, boolean geographic) {
    double length = 0;
    for (int i = 2; i < shape.length; i += 2) {
      length += distanceM(shape[i - 2], shape[i - 1], shape[i], shape[i + 1], geographic);
    }
    return length;
  }

  /**
   * The length of a short step in degrees, where the cosine of the latitude is {@code narrowing}.
   */
  public static double flatM(double north, double east, double narrowing) {
    return METRES_PER_DEGREE * Math.sqrt(north * north + east * east * narrowing * narrowing);
  }

  /** The angle between two bearings, from 0 to 180 degrees. */
  public static double angle(double bearing, double other) {
    double turns = (bearing - other) / 360;
    return 360 * Math.abs(turns - Math.rint(turns));
  }

  public static double[] reversed(double[] shape) {
    double[] back = new double[shape.length];
    for (int i = 0; i < shape.length; i += 2) {
      back[shape.length - 2 - i] = shape[i];
      back[shape.length - 1 - i] = shape[i + 1];
    }
    return back;
  }

  /** The point that lies this share of the way along a line. */
  public static double[] along(double[] shape, double share, boolean geographic) {
    double left = share * lengthM(shape, geographic);
    for (int i = 2; i < shape.length; i += 2) {
      double step = distanceM(shape[i - 2], shape[i - 1], shape[i], shape[i + 1], geographic);
      if (left < step) {
        return new double[] {
          shape[i - 2] + (shape[i] - shape[i - 2]) * left / step,
          shape[i - 1] + (shape[i + 1] - shape[i - 1]) * left / step
        };
      }
      left -= step;
    }
    return Arrays.copyOfRange(shape, shape.length - 2, shape.length);
  }
}
