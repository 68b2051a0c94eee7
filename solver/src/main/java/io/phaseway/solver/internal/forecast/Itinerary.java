package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.Arrays;

/**
 * A route's running totals, kept so that a vehicle further along it can be forecast in constant
 * time: its next few edges anew, and the rest as they were tallied here. Immutable.
 */
public final class Itinerary {
  /** By then a vehicle's belief about its regime has all but faded. */
  static final int FRESH_EDGES = 4;

  private final int length;
  private final float[] totals;

  public Itinerary(PhGraph graph, Approach approach, int[] route, long atMs) {
    length = route.length;
    totals = new float[Tally.TOTALS * length];
    Tally tally = new Tally(approach);
    for (int k = 0; k < length; k++) {
      tally.addWhenReached(graph, route[k], atMs);
      tally.copyTotals(totals, Tally.TOTALS * k);
    }
  }

  /** The tally of {@code rest}, which is the end of this route. */
  Tally tally(PhGraph graph, Approach approach, int[] rest, long atMs) {
    int fresh = Math.min(FRESH_EDGES, rest.length);
    Tally tally = Tally.of(graph, approach, Arrays.copyOf(rest, fresh), atMs);
    if (fresh < rest.length) {
      tally.addBetween(
          totals, Tally.TOTALS * (length - rest.length + fresh - 1), Tally.TOTALS * (length - 1));
    }
    return tally;
  }
}
