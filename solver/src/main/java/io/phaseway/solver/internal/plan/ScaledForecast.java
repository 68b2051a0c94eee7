package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.solver.internal.forecast.Forecast;
import org.jspecify.annotations.Nullable;

/** A forecast with every time multiplied by a factor. */
record ScaledForecast(Forecast base, double factor) implements Forecast {
  @Override
  public double meanS() {
    return factor * base.meanS();
  }

  @Override
  public @Nullable Stretch stretch() {
    return base.stretch();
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
