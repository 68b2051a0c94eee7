package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;

/**
 * What a vehicle is to drive from an instant on: the rest of its approach, and then a route.
 *
 * @param lastShare how much of the route's last edge is driven, from its start
 * @param advised whether the planner chose the route
 */
public record Drive(
    PhGraph graph, Approach approach, int[] route, double lastShare, long atMs, boolean advised) {
  /** A drive from a standing start to the end of the route. */
  public static Drive whole(PhGraph graph, int[] route, long atMs) {
    return new Drive(graph, Approach.START, route, 1, atMs, false);
  }

  /** The same drive under another model. */
  public Drive on(PhGraph other) {
    return new Drive(other, approach, route, lastShare, atMs, advised);
  }

  /** The mean time, turns included, with nothing known about the vehicle's regime. */
  public double meanS() {
    double[] exitsS = exitsS();
    return route.length == 0 ? approach.remainingS() : exitsS[route.length - 1];
  }

  /** By place in the route, the mean time until that edge has been driven. */
  public double[] exitsS() {
    double[] exitsS = new double[route.length];
    double totalS = approach.remainingS();
    double beforeS = 0;
    for (int k = 0; k < route.length; k++) {
      double meanS = share(k) * graph.meanS(route[k], atMs + (long) (1000 * totalS));
      totalS += meanS + turnS(k, beforeS, meanS);
      exitsS[k] = totalS;
      beforeS = meanS;
    }
    return exitsS;
  }

  /** How much of the k-th edge is driven. */
  double share(int k) {
    return k == route.length - 1 ? lastShare : 1;
  }

  /** The level of the k-th edge for a vehicle that reaches it after so many seconds. */
  double level(int k, double reachedS) {
    return share(k) * graph.level(route[k], atMs + (long) (1000 * reachedS));
  }

  /** The time of the turn into the k-th edge, given the means of the edges on both sides. */
  double turnS(int k, double beforeS, double afterS) {
    if (k == 0) {
      return approach.turnS(graph, route[0], afterS, atMs);
    }
    int turn = graph.network().turn(route[k - 1], route[k]);
    return turn < 0 ? 0 : graph.turnS(turn, beforeS, afterS);
  }
}
