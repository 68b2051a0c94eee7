package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The first three moments of a route's time under the PH-graph, each edge at the level of the
 * moment at which it is expected to be reached. This is Buchholz and Felko's (13), computed edge by
 * edge in O(edges × regimes²).
 *
 * @param third the third central moment
 */
public record RouteMoments(double meanS, double variance, double third) {
  public static RouteMoments of(PhGraph graph, Approach approach, int[] route, long atMs) {
    // m[4r + k] = E[(time so far - centre)^k; regime r]; the centre keeps the powers small.
    double centre = approach.remainingS();
    int regimes = approach.belief().length;
    double[] m = new double[4 * Math.max(4, regimes)];
    double[] next = new double[m.length];
    for (int c = 0; c < approach.masses().length; c++) {
      double term = approach.masses()[c];
      for (int k = 0; k < 4; k++) {
        m[4 * approach.regimes()[c] + k] += term;
        term *= approach.seconds()[c] - centre;
      }
    }
    int previous = approach.edge();
    for (int edge : route) {
      Shape shape = graph.shape(edge);
      int turn = previous < 0 ? -1 : graph.network().turn(previous, edge);
      double[] transfer = turn < 0 ? null : graph.transfer(turn);
      double level = graph.level(edge, atMs + (long) (1000 * centre));
      double mean = level * shape.mean();
      if (next.length < 4 * shape.regimes()) {
        next = new double[4 * shape.regimes()];
      }
      drive(m, regimes, transfer, shape, level, mean, next);
      double[] spare = m;
      m = next;
      next = spare;
      regimes = shape.regimes();
      centre += mean;
      previous = edge;
    }
    double first = 0;
    double second = 0;
    double third = 0;
    for (int r = 0; r < regimes; r++) {
      first += m[4 * r + 1];
      second += m[4 * r + 2];
      third += m[4 * r + 3];
    }
    return new RouteMoments(
        centre + first,
        Math.max(0, second - first * first),
        third - first * (3 * second - 2 * first * first));
  }

  /** The sum of the edges' means, with nothing known about the vehicle. */
  public static double marginalS(PhGraph graph, int[] route, long atMs) {
    double sum = 0;
    for (int edge : route) {
      sum += graph.meanS(edge, atMs + (long) (1000 * sum));
    }
    return sum;
  }

  private static void drive(
      double[] m,
      int regimes,
      double @Nullable [] transfer,
      Shape shape,
      double level,
      double mean,
      double[] out) {
    int count = shape.regimes();
    for (int y = 0; y < count; y++) {
      double m0 = 0;
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      for (int x = 0; x < regimes; x++) {
        double chance = transfer == null ? shape.weight(y) : transfer[x * count + y];
        m0 += chance * m[4 * x];
        m1 += chance * m[4 * x + 1];
        m2 += chance * m[4 * x + 2];
        m3 += chance * m[4 * x + 3];
      }
      double raw1 = level * shape.moment(y, 1);
      double raw2 = level * level * shape.moment(y, 2);
      double raw3 = level * level * level * shape.moment(y, 3);
      double d1 = raw1 - mean;
      double d2 = raw2 - mean * (2 * raw1 - mean);
      double d3 = raw3 - mean * (3 * raw2 - mean * (3 * raw1 - mean));
      out[4 * y] = m0;
      out[4 * y + 1] = m1 + m0 * d1;
      out[4 * y + 2] = m2 + 2 * m1 * d1 + m0 * d2;
      out[4 * y + 3] = m3 + 3 * (m2 * d1 + m1 * d2) + m0 * d3;
    }
  }
}
