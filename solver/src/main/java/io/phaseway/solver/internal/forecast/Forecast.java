package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.Normal;
import io.phaseway.fitting.internal.model.Stretch;
import org.jspecify.annotations.Nullable;

/** The distribution of the time still to drive, in seconds. */
public interface Forecast {
  double meanS();

  double sdS();

  /** The chance of needing no more than the budget. */
  double probability(double budgetS);

  double quantile(double probability);

  /** The quantile of the chance that goes with a normal score. */
  default double atScore(double score) {
    return quantile(Normal.cdf(score));
  }

  /** What the calibration went by; null if it had no part in this forecast. */
  default @Nullable Stretch stretch() {
    return null;
  }

  /**
   * The same route under the PH-graph alone, without the trip's pace or the calibration. Policies
   * are solved on that scale.
   */
  default Forecast plain() {
    return this;
  }

  /** A drive of this mean that takes longer has met a stop, and not traffic. */
  static double longestDriveS(double meanS) {
    return 4 * meanS + 90;
  }
}
