package io.phaseway.network.internal.graph;

import static io.phaseway.network.internal.graph.Geometry.METRES_PER_DEGREE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * The edges of a network in degrees as lines on the ground: which of them pass near a point, and
 * which point lies so far along one. Immutable.
 *
 * <p>Distances along an edge are measured on its geometry, which may differ from its stated length.
 */
public final class SpatialIndex {
  /** So many segments share one box in the tree, so that a long road is never scanned whole. */
  private static final int SEGMENTS_PER_BOX = 6;

  private static final double MARGIN_DEGREES = 0.01;

  /**
   * Where an edge comes nearest to a point.
   *
   * @param bearing of the edge there, in degrees clockwise from north
   */
  public record Projection(
      int edge, double alongM, double offM, double lat, double lon, double bearing) {
    /**
     * How far another point lies to the right of the edge's direction here; negative on the left.
     */
    double toTheRightM(double otherLat, double otherLon) {
      return towardM(bearing + 90, otherLat, otherLon);
    }

    /** How far it lies ahead; negative behind. */
    public double aheadM(double otherLat, double otherLon) {
      return towardM(bearing, otherLat, otherLon);
    }

    private double towardM(double degrees, double otherLat, double otherLon) {
      double east = (otherLon - lon) * Math.cos(Math.toRadians(lat));
      double angle = Math.toRadians(degrees);
      return METRES_PER_DEGREE * (east * Math.sin(angle) + (otherLat - lat) * Math.cos(angle));
    }
  }

  private record Box(int edge, int firstPoint) {}

  private final HPRtree tree = new HPRtree();
  // The points of edge e are firstPoint[e] up to firstPoint[e + 1].
  private final int[] firstPoint;
  private final double[] lats;
  private final double[] lons;
  private final double[] alongM;
  private final float[] bearings;
  private final Envelope extent = new Envelope();

  SpatialIndex(Network network) {
    firstPoint = new int[network.edgeCount() + 1];
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      firstPoint[edge + 1] = firstPoint[edge] + network.shape(edge).length / 2;
    }
    lats = new double[firstPoint[network.edgeCount()]];
    lons = new double[lats.length];
    alongM = new double[lats.length];
    bearings = new float[lats.length];
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      // A part of an edge lies on that edge, which stands for it.
      add(edge, network.shape(edge), network.rules().whole(edge) == edge);
    }
    tree.build();
    extent.expandBy(MARGIN_DEGREES);
  }

  /** Whether a point lies within the box around all edges, or about a kilometre outside it. */
  public boolean surrounds(double lat, double lon) {
    return extent.contains(lon, lat);
  }

  /** Whether the edge has a position at all. The other methods take only edges that do. */
  public boolean covers(int edge) {
    return firstPoint[edge + 1] > firstPoint[edge];
  }

  public double lengthM(int edge) {
    return alongM[firstPoint[edge + 1] - 1];
  }

  public double firstBearing(int edge) {
    return bearings[firstPoint[edge]];
  }

  public double lastBearing(int edge) {
    return bearings[firstPoint[edge + 1] - 2];
  }

  /** The share of an edge that lies within so many metres of its start. */
  public double fraction(int edge, double metres) {
    return metres >= lengthM(edge) ? 1 : metres / lengthM(edge);
  }

  /** The point after a share of an edge. */
  public Projection pointAtFraction(int edge, double fraction) {
    return pointAt(edge, fraction * lengthM(edge));
  }

  /** The point so many metres along an edge. */
  public Projection pointAt(int edge, double metres) {
    int found = Arrays.binarySearch(alongM, firstPoint[edge], firstPoint[edge + 1], metres);
    int from = Math.min(found < 0 ? -found - 2 : found, firstPoint[edge + 1] - 2);
    double stepM = alongM[from + 1] - alongM[from];
    return point(edge, from, stepM > 0 ? Math.min(1, (metres - alongM[from]) / stepM) : 0, 0);
  }

  /** The course of an edge between two fractions of it, as longitude, latitude pairs. */
  public double[] part(int edge, double from, double to) {
    Projection start = pointAtFraction(edge, from);
    Projection end = pointAtFraction(edge, to);
    DoubleStream.Builder shape = DoubleStream.builder().add(start.lon).add(start.lat);
    for (int at = firstPoint[edge]; at < firstPoint[edge + 1]; at++) {
      if (alongM[at] > start.alongM && alongM[at] < end.alongM) {
        shape.add(lons[at]).add(lats[at]);
      }
    }
    return shape.add(end.lon).add(end.lat).build().toArray();
  }

  /**
   * Every place within the radius at which an edge is nearer to the point than just before and just
   * after. A hairpin bend gives two, and an edge that leads away from the point gives its start.
   */
  public List<Projection> near(double lat, double lon, double radiusM) {
    double eastM = METRES_PER_DEGREE * Math.cos(Math.toRadians(lat));
    Envelope around = new Envelope(lon, lon, lat, lat);
    around.expandBy(radiusM / eastM, radiusM / METRES_PER_DEGREE);
    List<Projection> found = new ArrayList<>();
    tree.query(around, box -> project((Box) box, lat, lon, eastM, radiusM, found));
    return found;
  }

  private void project(
      Box box, double lat, double lon, double eastM, double radiusM, List<Projection> found) {
    int first = firstPoint[box.edge];
    int last = firstPoint[box.edge + 1] - 1;
    int end = Math.min(last, box.firstPoint + SEGMENTS_PER_BOX);
    boolean approaching = true;
    // The segment before the box only tells whether the edge enters the box approaching the point.
    for (int from = Math.max(first, box.firstPoint - 1); from < end; from++) {
      double x = (lons[from] - lon) * eastM;
      double y = (lats[from] - lat) * METRES_PER_DEGREE;
      double dx = (lons[from + 1] - lons[from]) * eastM;
      double dy = (lats[from + 1] - lats[from]) * METRES_PER_DEGREE;
      double squared = dx * dx + dy * dy;
      double share = squared == 0 ? 1 : Math.max(0, Math.min(1, -(x * dx + y * dy) / squared));
      boolean nearest = share == 0 ? approaching : share < 1 || from + 1 == last;
      if (nearest && from >= box.firstPoint) {
        double offM = Math.sqrt(square(x + share * dx) + square(y + share * dy));
        if (offM <= radiusM) {
          found.add(point(box.edge, from, share, offM));
        }
      }
      approaching = share == 1;
    }
  }

  private Projection point(int edge, int from, double share, double offM) {
    return new Projection(
        edge,
        between(alongM, from, share),
        offM,
        between(lats, from, share),
        between(lons, from, share),
        bearings[from]);
  }

  private void add(int edge, double[] shape, boolean searchable) {
    int first = firstPoint[edge];
    int last = firstPoint[edge + 1] - 1;
    for (int at = first; at <= last; at++) {
      lons[at] = shape[2 * (at - first)];
      lats[at] = shape[2 * (at - first) + 1];
      if (at > first) {
        alongM[at] =
            alongM[at - 1]
                + Geometry.distanceM(lons[at - 1], lats[at - 1], lons[at], lats[at], true);
        double east = (lons[at] - lons[at - 1]) * Math.cos(Math.toRadians(lats[at]));
        bearings[at - 1] = (float) Math.toDegrees(Math.atan2(east, lats[at] - lats[at - 1]));
      }
    }
    for (int from = first; searchable && from < last; from += SEGMENTS_PER_BOX) {
      Envelope bounds = new Envelope();
      for (int at = from; at <= Math.min(last, from + SEGMENTS_PER_BOX); at++) {
        bounds.expandToInclude(lons[at], lats[at]);
      }
      extent.expandToInclude(bounds);
      tree.insert(bounds, new Box(edge, from));
    }
  }

  private static double between(double[] values, int from, double share) {
    return share == 1 ? values[from + 1] : values[from] + share * (values[from + 1] - values[from]);
  }

  private static double square(double value) {
    return value * value;
  }
}
