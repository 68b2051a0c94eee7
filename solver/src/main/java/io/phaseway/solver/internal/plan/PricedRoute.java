package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.RouteTotals;
import org.jspecify.annotations.Nullable;

/**
 * A route with its running totals. While it is kept, a junction costs the same however long the
 * route is, and a detour only as much as it takes to rejoin.
 *
 * @param priceRatio a policy's price of the route over the trip's own
 * @param savingPerEdge the share of the time that reacting at one junction saves under that policy
 */
record PricedRoute(RouteTotals totals, double priceRatio, double savingPerEdge) {
  /** Prices a route, except for the end that it shares with a {@code known} one. */
  static PricedRoute of(Question question, int[] route, @Nullable PricedRoute known) {
    if (known == null) {
      return new PricedRoute(new RouteTotals(question.drive(route), null), 1, 0);
    }
    return known.totals.endsWith(route)
        ? known
        : new PricedRoute(
            new RouteTotals(question.drive(route), known.totals),
            known.priceRatio,
            known.savingPerEdge);
  }
}
