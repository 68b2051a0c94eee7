package io.phaseway.solver.internal.query;

import io.phaseway.solver.internal.guide.Advice;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The 19 quantiles 0.05, 0.10 … 0.95 in which every distribution is reported. */
public final class Quantiles {
  private Quantiles() {}

  public static List<Double> of(DoubleUnaryOperator quantile) {
    return IntStream.rangeClosed(1, 19)
        .mapToObj(k -> Advice.seconds(quantile.applyAsDouble(k / 20.0)))
        .toList();
  }
}
