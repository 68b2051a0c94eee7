package io.phaseway.fitting.internal.fit;

import io.phaseway.fitting.internal.model.HyperErlang;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A shape of mean about 1, with the regimes that make up each range of its ranks. Pairs of times
 * are compared with shapes by rank, so that they need not be in the units of either level.
 */
public final class RankedShape {
  private static final int POINTS = 120;
  private static final double LOG_LOWEST = -8;
  private static final double LOG_HIGHEST = 3;
  private static final double GROWTH = Math.exp((LOG_HIGHEST - LOG_LOWEST) / POINTS);
  private static final double LEAST_DENSITY = Math.exp(-600);

  private final HyperErlang shape;
  private volatile double @Nullable [][] cumulative;

  public RankedShape(HyperErlang shape) {
    this.shape = shape;
  }

  public HyperErlang shape() {
    return shape;
  }

  /** For each regime, the chance of being in it with a rank of at most this share. */
  double[] below(double rank) {
    double[][] table = cumulative;
    if (table == null) {
      table = tabulate();
      cumulative = table;
    }
    int regimes = shape.regimes();
    int found = Arrays.binarySearch(table[regimes], rank);
    int high = Math.max(1, Math.min(POINTS, found < 0 ? -found - 1 : found));
    double width = table[regimes][high] - table[regimes][high - 1];
    double part = width > 0 ? (rank - table[regimes][high - 1]) / width : 0;
    double[] chances = new double[regimes];
    for (int r = 0; r < regimes; r++) {
      chances[r] = table[r][high - 1] + part * (table[r][high] - table[r][high - 1]);
    }
    return chances;
  }

  // One row for each regime and a last for their sum, on a grid even in the log of the time.
  private double[][] tabulate() {
    int regimes = shape.regimes();
    double[][] table = new double[regimes + 1][POINTS + 1];
    double step = (LOG_HIGHEST - LOG_LOWEST) / POINTS;
    for (int r = 0; r < regimes; r++) {
      double logMean = Math.log(shape.order(r) / shape.rate(r));
      double ratio = Math.exp(LOG_LOWEST + 0.5 * step - logMean);
      for (int k = 0; k < POINTS; k++, ratio *= GROWTH) {
        double offset = LOG_LOWEST + (k + 0.5) * step - logMean;
        double logDensity = shape.order(r) * (offset + 1 - ratio);
        table[r][k + 1] = table[r][k] + (logDensity < -600 ? LEAST_DENSITY : Math.exp(logDensity));
      }
      double scale = shape.weight(r) / table[r][POINTS];
      for (int k = 0; k <= POINTS; k++) {
        table[r][k] *= scale;
        table[regimes][k] += table[r][k];
      }
    }
    return table;
  }
}
