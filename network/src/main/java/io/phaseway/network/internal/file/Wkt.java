package io.phaseway.network.internal.file;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Lines in well-known text. */
final class Wkt {
  private static final Pattern LINE =
      Pattern.compile("(?i)(?:SRID=\\d+;)?\\s*((?:MULTI)?LINESTRING.*)", Pattern.DOTALL);

  private Wkt() {}

  /** The x, y pairs of a LINESTRING, or of a MULTILINESTRING of one part; else null. */
  static double @Nullable [] read(String text) {
    Matcher matcher = LINE.matcher(text);
    try {
      var parsed = matcher.matches() ? new WKTReader().read(matcher.group(1)) : null;
      if (parsed == null
          || parsed.getNumGeometries() != 1
          || !(parsed.getGeometryN(0) instanceof LineString line)) {
        return null;
      }
      Coordinate[] points = line.getCoordinates();
      double[] shape = new double[2 * points.length];
      Arrays.setAll(shape, i -> points[i / 2].getOrdinate(i % 2));
      return shape.length != 2 && Arrays.stream(shape).allMatch(Double::isFinite) ? shape : null;
    } catch (ParseException | IllegalArgumentException notWkt) {
      return null;
    }
  }

  static String write(double[] shape) {
    StringJoiner points = new StringJoiner(", ", "LINESTRING (", ")");
    for (int i = 0; i < shape.length; i += 2) {
      points.add(number(shape[i]) + " " + number(shape[i + 1]));
    }
    return points.toString();
  }

  /** The digits that read back as this value, without an exponent; empty for NaN. */
  static String number(double value) {
    return Double.isNaN(value)
        ? ""
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
