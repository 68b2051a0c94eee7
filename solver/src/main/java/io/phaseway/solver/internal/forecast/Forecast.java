package io.phaseway.solver.internal.forecast;

/** The distribution of the time still to drive, in seconds. */
public interface Forecast {
  double meanS();

  double sdS();

  /** The chance of needing no more than the budget. */
  double probability(double budgetS);

  double quantile(double probability);

  /**
   * The same route under the PH-graph alone, without the trip's pace or the calibration. Policies
   * are solved on that scale.
   */
  default Forecast plain() {
    return this;
  }
}
