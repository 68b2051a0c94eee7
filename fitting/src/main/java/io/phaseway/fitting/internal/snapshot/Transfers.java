package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.fit.RankedShape;
import io.phaseway.fitting.internal.fit.TransferFitter;
import io.phaseway.fitting.internal.model.LearningSettings.Method;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.statistics.TurnStats;
import org.jspecify.annotations.Nullable;

/**
 * Transfer matrices, each fitted when first asked for and kept until its data or one of its shapes
 * changes. Fitting here, where both shapes are known, is what makes every snapshot consistent: the
 * two edges of a turn may be learned on different machines. Shared by all snapshots and threads.
 */
final class Transfers {
  private static final double NEGLIGIBLE = 0.02;

  private final Method method;
  private final PagedArray<Fitted> fitted;

  private record Fitted(
      RankedShape first,
      RankedShape second,
      TurnStats pairs,
      double usualCorrelation,
      double @Nullable [] matrix) {}

  Transfers(int turns, Method method) {
    this.method = method;
    fitted = new PagedArray<>(turns);
  }

  @SuppressWarnings("ReferenceEquality") // Unchanged parts are carried over as the same objects.
  double @Nullable [] of(
      int turn, RankedShape first, RankedShape second, TurnStats pairs, double usualCorrelation) {
    if (first.shape().regimes() == 1 || second.shape().regimes() == 1 || pairs.isEmpty()) {
      return null;
    }
    Fitted known = fitted.get(turn);
    if (known == null
        || known.first != first
        || known.second != second
        || known.pairs != pairs
        || known.usualCorrelation != usualCorrelation) {
      double[] matrix =
          method == Method.MOMENTS
              ? TransferFitter.byMoments(
                  first.shape(),
                  second.shape(),
                  pairs.excessMoments(),
                  pairs.pairs(),
                  usualCorrelation)
              : TransferFitter.byLikelihood(first, second, pairs.counts(), usualCorrelation);
      boolean matters = dependence(first.shape(), matrix, second.shape()) > NEGLIGIBLE;
      known =
          fitted.set(
              turn, new Fitted(first, second, pairs, usualCorrelation, matters ? matrix : null));
    }
    return known.matrix;
  }

  /** The root of the mean square contingency, which no correlation across the turn can exceed. */
  private static double dependence(Shape first, double[] matrix, Shape second) {
    double total = 0;
    for (int cell = 0; cell < matrix.length; cell++) {
      double weight = second.weight(cell % second.regimes());
      total += first.weight(cell / second.regimes()) * Math.pow(matrix[cell] - weight, 2) / weight;
    }
    return Math.sqrt(total);
  }
}
