package io.phaseway.solver.internal.search;

import io.phaseway.solver.internal.conditions.Exits;

/**
 * The best route of a search.
 *
 * @param start the index of the start from whose junction its edges lead
 * @param seconds the mean time until it arrives, waiting included
 * @param penalties the points for turning round and for roads of local traffic
 */
public record FoundRoute(int start, int[] edges, double seconds, int penalties) {
  public double costS() {
    return seconds + Exits.PENALTY_S * penalties;
  }
}
