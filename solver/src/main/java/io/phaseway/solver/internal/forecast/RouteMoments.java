package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;

/**
 * The first three moments of a route's time under the PH-graph, each edge at the level of the
 * moment at which it is expected to be reached.
 *
 * @param third the third central moment
 */
public record RouteMoments(double meanS, double variance, double third) {
  public static RouteMoments of(PhGraph graph, Approach approach, int[] route, long atMs) {
    return MomentSum.of(graph, approach, route, atMs).moments();
  }

  /** The sum of the edges' means, with nothing known about the vehicle. */
  public static double marginalS(PhGraph graph, int[] route, long atMs) {
    double sum = 0;
    for (int edge : route) {
      sum += graph.meanS(edge, atMs + (long) (1000 * sum));
    }
    return sum;
  }
}
