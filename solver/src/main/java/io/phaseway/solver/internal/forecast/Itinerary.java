package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A route's running totals, kept so that any route that ends as it does can be forecast without
 * pricing that end again. Immutable.
 */
public final class Itinerary {
  /** By then a vehicle's belief about its regime has all but faded. */
  private static final int FRESH_EDGES = 4;

  private final int[] route;
  private final float[] totals;

  /** Takes from {@code known}, if there is one, the end that both routes share. */
  public Itinerary(
      PhGraph graph, Approach approach, int[] route, long atMs, @Nullable Itinerary known) {
    this.route = route;
    totals = new float[MomentSum.TOTALS * route.length];
    int fresh = known == null ? route.length : known.fresh(route);
    MomentSum tally = new MomentSum(approach);
    for (int k = 0; k < fresh; k++) {
      tally.addWhenReached(graph, route[k], atMs);
      tally.copyTotals(totals, MomentSum.TOTALS * k);
    }
    if (known != null) {
      int shift = known.totals.length - totals.length;
      for (int at = MomentSum.TOTALS * fresh; at < totals.length; at++) {
        int before = at - MomentSum.TOTALS;
        totals[at] = totals[before] + (known.totals[at + shift] - known.totals[before + shift]);
      }
    }
  }

  /** The edges, which are not to be changed. */
  public int[] route() {
    return route;
  }

  /** Whether {@code rest} is this route or an end of it. */
  public boolean endsWith(int[] rest) {
    int first = route.length - rest.length;
    return first >= 0 && Arrays.equals(route, first, route.length, rest, 0, rest.length);
  }

  MomentSum tally(PhGraph graph, Approach approach, int[] other, long atMs) {
    int fresh = fresh(other);
    MomentSum tally = MomentSum.of(graph, approach, Arrays.copyOf(other, fresh), atMs);
    if (fresh < other.length) {
      tally.addBetween(
          totals,
          MomentSum.TOTALS * (route.length - other.length + fresh - 1),
          MomentSum.TOTALS * (route.length - 1));
    }
    return tally;
  }

  /** How many of a route's edges must be tallied: the next few, and up to its first shared one. */
  private int fresh(int[] other) {
    int shared = 0;
    while (shared < Math.min(route.length, other.length)
        && route[route.length - 1 - shared] == other[other.length - 1 - shared]) {
      shared++;
    }
    return Math.min(other.length, Math.max(FRESH_EDGES, other.length - shared + 1));
  }
}
