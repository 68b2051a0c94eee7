package io.phaseway.solver.internal.forecast;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/** A distribution given by equally likely times, and linear between them. */
public final class TabulatedForecast implements Forecast {
  private final double[] timesS;

  /** Takes one or more times, in any order. */
  public TabulatedForecast(double[] timesS) {
    this.timesS = timesS.clone();
    Arrays.sort(this.timesS);
  }

  @Override
  public double meanS() {
    return StatUtils.mean(timesS);
  }

  @Override
  public double sdS() {
    return Math.sqrt(StatUtils.populationVariance(timesS));
  }

  @Override
  public double probability(double budgetS) {
    int within = 0;
    while (within < timesS.length && timesS[within] <= budgetS) {
      within++;
    }
    if (within == 0 || within == timesS.length) {
      return (double) within / timesS.length;
    }
    double part = (budgetS - timesS[within - 1]) / (timesS[within] - timesS[within - 1]);
    return (within - 0.5 + part) / timesS.length;
  }

  @Override
  public double quantile(double probability) {
    double position = Math.max(0, Math.min(timesS.length - 1, probability * timesS.length - 0.5));
    int below = (int) position;
    return timesS[below]
        + (position - below) * (timesS[Math.min(below + 1, timesS.length - 1)] - timesS[below]);
  }
}
