package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;

/** A forecast with every time multiplied by a factor. */
record ScaledForecast(Forecast base, double factor) implements Forecast {
  @Override
  public double meanS() {
    return factor * base.meanS();
  }

  @Override
  public double sdS() {
    return factor * base.sdS();
  }

  @Override
  public double probability(double budgetS) {
    return base.probability(budgetS / factor);
  }

  @Override
  public double quantile(double probability) {
    return factor * base.quantile(probability);
  }
}
