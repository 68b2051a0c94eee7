package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.WrittenGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Forecasts many drives from one approach and instant, pricing the start that each has in common
 * with the one before only once. Give them in the order of their routes. Only the planner calls it.
 */
public final class SharedStarts {
  /** Entry k is the sum of the approach and the first k edges of the last route. */
  private final List<MomentSum> sums = new ArrayList<>();

  private int[] last = {};

  public Forecast forecast(Drive drive, Tracker tracker) {
    int[] route = drive.route();
    if (route.length == 0 || drive.graph() instanceof WrittenGraph) {
      return Forecaster.forecast(drive, tracker, null);
    }
    if (sums.isEmpty()) {
      sums.add(MomentSum.of(drive, 0));
    }
    // A route's last edge is driven only in part, so it is never shared.
    int differs = Arrays.mismatch(last, route);
    int shared =
        Math.min(Math.min(differs < 0 ? route.length : differs, route.length - 1), sums.size() - 1);
    sums.subList(shared + 1, sums.size()).clear();
    for (int k = shared; k < route.length; k++) {
      MomentSum longer = new MomentSum(sums.get(k));
      longer.add(drive, k);
      sums.add(longer);
    }
    last = route;
    return Forecaster.of(drive, tracker, sums.remove(route.length));
  }
}
