package io.phaseway.solver.internal.tour;

import io.phaseway.network.BadInputException;
import java.util.List;

/**
 * A tour's stops as they were asked for.
 *
 * @param best whether the order is Phaseway's to choose
 * @param lateCostS the driving that one late stop is worth
 */
public record StopList(List<Stop> stops, boolean best, double lateCostS) {
  public static final double USUAL_LATE_COST_S = 1800;
  private static final double MOST_LATE_COST_S = 100_000;

  /** Stops that break a rule are bad input, which names the stop. */
  public StopList {
    stops = Stops.checked(stops);
    if (!(lateCostS >= 0 && lateCostS <= MOST_LATE_COST_S)) {
      throw new BadInputException(
          "the cost of a late stop must be 0 to 100000 seconds; found " + lateCostS);
    }
  }
}
