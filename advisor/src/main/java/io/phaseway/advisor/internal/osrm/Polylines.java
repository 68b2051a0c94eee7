package io.phaseway.advisor.internal.osrm;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/** Google's encoded polylines. A coordinate's x is its longitude. */
final class Polylines {
  private static final int OFFSET = 63;
  private static final int MORE = 0x20;

  private Polylines() {}

  static String encode(List<Coordinate> line, double scale) {
    StringBuilder text = new StringBuilder();
    long[] last = new long[2];
    for (Coordinate point : line) {
      for (int axis = 0; axis < 2; axis++) {
        long value = Math.round(scale * (axis == 0 ? point.y : point.x));
        long bits = (value - last[axis]) << 1 ^ (value - last[axis]) >> 63;
        for (; bits >= MORE; bits >>= 5) {
          text.append((char) ((MORE | (bits & 0x1f)) + OFFSET));
        }
        text.append((char) (bits + OFFSET));
        last[axis] = value;
      }
    }
    return text.toString();
  }

  /** Stops one past the most that a request may have. */
  static List<Coordinate> decode(String text, double scale) {
    List<Coordinate> line = new ArrayList<>();
    long[] values = new long[2];
    for (int at = 0; at < text.length() && line.size() <= OsrmRequest.MOST_COORDINATES; ) {
      for (int axis = 0; axis < 2; axis++) {
        long bits = 0;
        int part = MORE;
        for (int shift = 0; part >= MORE; shift += 5) {
          part = at < text.length() ? text.charAt(at++) - OFFSET : -1;
          if (part < 0 || part >= 2 * MORE || shift > 35) {
            throw new OsrmError(
                "InvalidQuery",
                "Query string malformed: the polyline is damaged at character " + at);
          }
          bits |= (part & 0x1fL) << shift;
        }
        values[axis] += bits >> 1 ^ -(bits & 1);
      }
      line.add(new Coordinate(values[1] / scale, values[0] / scale));
    }
    return line;
  }
}
