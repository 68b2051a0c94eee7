package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Xml;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/**
 * How a SUMO network's metres lie on the Earth: a projection, and an offset that was added to it.
 */
record SumoLocation(CoordinateTransform toDegrees, double offsetX, double offsetY) {
  /** Reads a {@code location} element; null if it names no projection that can be undone. */
  static @Nullable SumoLocation read(Xml xml, SkippedRows report) {
    String parameters = xml.text("projParameter");
    String[] offset = xml.text("netOffset").split(",", -1);
    if (parameters.isEmpty() || parameters.equals("!") || offset.length < 2) {
      return null;
    }
    try {
      CRSFactory systems = new CRSFactory();
      CoordinateReferenceSystem plane = systems.createFromParameters("net", parameters);
      CoordinateReferenceSystem degrees =
          systems.createFromParameters("WGS84", "+proj=longlat +datum=WGS84");
      if (plane.getProjection().hasInverse()) {
        return new SumoLocation(
            new CoordinateTransformFactory().createTransform(plane, degrees),
            xml.number("netOffset", offset[0]),
            xml.number("netOffset", offset[1]));
      }
    } catch (Proj4jException | IllegalArgumentException | IllegalStateException e) {
      report.remark("proj4j says: " + Limits.quote(String.valueOf(e.getMessage())));
    }
    report.remark(
        "the projection "
            + Limits.quote(parameters)
            + " cannot be undone, so the network has no latitudes and longitudes");
    return null;
  }

  /** Turns x, y pairs into longitude, latitude pairs, in place. */
  void convert(double[] points, Xml xml) {
    ProjCoordinate out = new ProjCoordinate();
    for (int i = 0; i < points.length; i += 2) {
      try {
        toDegrees.transform(new ProjCoordinate(points[i] - offsetX, points[i + 1] - offsetY), out);
      } catch (Proj4jException e) {
        throw xml.error("a point lies outside the network's projection");
      }
      points[i] = Math.rint(1e7 * out.x) / 1e7;
      points[i + 1] = Math.rint(1e7 * out.y) / 1e7;
    }
  }
}
