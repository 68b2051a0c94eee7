package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The running totals of a route's moments, edge by edge. With them, any route that ends as this one
 * does is forecast without pricing that end again. Immutable.
 */
public final class RouteTotals {
  /** By then a vehicle's belief about its regime has all but faded. */
  private static final int FRESH_EDGES = 4;

  private final int[] route;
  private final double lastShare;
  private final float[] totals;

  /** Takes from {@code known}, if there is one, the end that both routes share. */
  public RouteTotals(Drive drive, @Nullable RouteTotals known) {
    route = drive.route();
    lastShare = drive.lastShare();
    totals = new float[MomentSum.TOTALS * route.length];
    int fresh = known == null ? route.length : known.fresh(route);
    MomentSum sum = new MomentSum(drive.approach());
    for (int k = 0; k < fresh; k++) {
      sum.add(drive, k);
      sum.copyTotals(totals, MomentSum.TOTALS * k);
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

  /** The sum of the means of the route's last edges, as they were priced. */
  public double edgesS(int edges) {
    int last = MomentSum.TOTALS * (route.length - 1) + MomentSum.EDGES_S;
    return totals[last] - (edges == route.length ? 0 : totals[last - MomentSum.TOTALS * edges]);
  }

  /** Whether a model prices the route's last edges differently by over a share of their time. */
  public boolean isRepriced(PhGraph graph, int edges, long atMs, double share) {
    double nowS = 0;
    for (int k = route.length - edges; k < route.length; k++) {
      nowS +=
          (k == route.length - 1 ? lastShare : 1)
              * graph.meanS(route[k], atMs + (long) (1000 * nowS));
    }
    return edges > 0 && Math.abs(nowS / edgesS(edges) - 1) > share;
  }

  MomentSum sum(Drive drive) {
    int length = drive.route().length;
    int fresh = fresh(drive.route());
    MomentSum sum = MomentSum.of(drive, fresh);
    if (fresh < length) {
      sum.addBetween(
          totals,
          MomentSum.TOTALS * (route.length - length + fresh - 1),
          MomentSum.TOTALS * (route.length - 1));
    }
    return sum;
  }

  /** How many of a route's edges must be priced: the next few, and up to its first shared one. */
  private int fresh(int[] other) {
    return Math.min(other.length, Math.max(FRESH_EDGES, other.length - shared(other) + 1));
  }

  private int shared(int[] other) {
    int shared = 0;
    while (shared < Math.min(route.length, other.length)
        && route[route.length - 1 - shared] == other[other.length - 1 - shared]) {
      shared++;
    }
    return shared;
  }
}
