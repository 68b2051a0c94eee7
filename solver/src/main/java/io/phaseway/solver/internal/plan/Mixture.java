package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Forecast;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A trip that can go several ways. The weights sum to less than 1 if some ways do not arrive; those
 * count against the probability, while the mean and the quantiles are those of arriving.
 */
record Mixture(List<Part> parts) implements Forecast {
  /** One way: a drive, and a delay on top of it. */
  record Part(double weight, double delayS, Forecast drive) {}

  static Mixture of(Forecast forecast) {
    return forecast instanceof Mixture mixture
        ? mixture
        : new Mixture(List.of(new Part(1, 0, forecast)));
  }

  /** The chance of arriving at all. */
  double arriving() {
    return Math.min(1, sum(part -> 1));
  }

  @Override
  public double meanS() {
    return sum(part -> part.delayS() + part.drive().meanS()) / sum(part -> 1);
  }

  @Override
  public double sdS() {
    double meanS = meanS();
    return Math.sqrt(
        sum(
                part ->
                    Math.pow(part.delayS() + part.drive().meanS() - meanS, 2)
                        + Math.pow(part.drive().sdS(), 2))
            / arriving());
  }

  @Override
  public double probability(double budgetS) {
    return Math.min(
        1,
        sum(
            part ->
                budgetS < part.delayS() ? 0 : part.drive().probability(budgetS - part.delayS())));
  }

  @Override
  public double quantile(double probability) {
    // The quantile lies between the least and the greatest of the parts' own.
    IdentityHashMap<Forecast, Double> own = new IdentityHashMap<>();
    DoubleSummaryStatistics range =
        parts.stream()
            .mapToDouble(
                part ->
                    part.delayS()
                        + own.computeIfAbsent(part.drive(), drive -> drive.quantile(probability)))
            .summaryStatistics();
    double wanted = probability * arriving();
    if (probability(range.getMin()) >= wanted) {
      return range.getMin();
    }
    return probability(range.getMax()) <= wanted
        ? range.getMax()
        : new BrentSolver(0.01)
            .solve(1000, seconds -> probability(seconds) - wanted, range.getMin(), range.getMax());
  }

  private double sum(ToDoubleFunction<Part> value) {
    double sum = 0;
    for (Part part : parts) {
      sum += part.weight() * value.applyAsDouble(part);
    }
    return sum;
  }
}
