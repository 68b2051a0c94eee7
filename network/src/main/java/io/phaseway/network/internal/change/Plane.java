package io.phaseway.network.internal.change;

import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;

/** A network's coordinates as metres, on a plane that it shares with another version of itself. */
record Plane(Network network, double scaleX, double scaleY, double shiftX, double shiftY) {
  /**
   * The planes of the old and the new network. Unless both have the same units, nothing has a
   * position.
   */
  static List<Plane> of(Network before, Network after) {
    if (before.geographic() != after.geographic()) {
      return List.of(
          new Plane(before, Double.NaN, Double.NaN, 0, 0),
          new Plane(after, Double.NaN, Double.NaN, 0, 0));
    }
    if (after.geographic()) {
      double north = Geometry.METRES_PER_DEGREE;
      double east =
          north
              * Math.cos(
                  Math.toRadians(
                      median(IntStream.range(0, after.nodeCount()).mapToDouble(after::y))));
      return List.of(new Plane(before, east, north, 0, 0), new Plane(after, east, north, 0, 0));
    }
    // SUMO puts the origin at the map's corner, so one new road can move every coordinate.
    return List.of(
        new Plane(before, 1, 1, shift(before, after, Network::x), shift(before, after, Network::y)),
        new Plane(after, 1, 1, 0, 0));
  }

  /** The move that most junctions with the same id have made, if there is one. */
  private static double shift(
      Network before, Network after, ToDoubleBiFunction<Network, Integer> ordinate) {
    double[] moves =
        IntStream.range(0, before.nodeCount())
            .filter(node -> after.nodeIndex(before.nodeId(node)) >= 0)
            .mapToDouble(
                node ->
                    ordinate.applyAsDouble(after, after.nodeIndex(before.nodeId(node)))
                        - ordinate.applyAsDouble(before, node))
            .toArray();
    double usual = median(Arrays.stream(moves));
    long agreeing = Arrays.stream(moves).filter(move -> Math.abs(move - usual) < 1).count();
    return 2 * agreeing > before.nodeCount() ? usual : 0;
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }

  /** With NaN ordinates if the position is unknown. */
  Coordinate node(int node) {
    return point(network.x(node), network.y(node));
  }

  /** Empty if the edge's course is unknown. */
  Coordinate[] line(int edge) {
    double[] shape = network.shape(edge);
    Coordinate[] line = new Coordinate[Double.isNaN(scaleX) ? 0 : shape.length / 2];
    Arrays.setAll(line, k -> point(shape[2 * k], shape[2 * k + 1]));
    return line;
  }

  private Coordinate point(double x, double y) {
    return new Coordinate(scaleX * x + shiftX, scaleY * y + shiftY);
  }
}
