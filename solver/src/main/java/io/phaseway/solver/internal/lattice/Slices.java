package io.phaseway.solver.internal.lattice;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.Shape;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Cuts one regime into the slices of a {@link Grain} and gives each slice's mean. */
final class Slices {
  private static final int CELLS = 2048;
  private static final Map<Key, double[]> UNIT_ERLANG = new ConcurrentHashMap<>();

  private record Key(int order, Grain grain) {}

  private Slices() {}

  /** The slice means of the time beyond the fixed delay. Their weighted mean is exact. */
  static double[] of(Shape shape, int regime, Grain grain) {
    if (!(shape instanceof HyperErlang mixture)) {
      return integrate(shape, regime, grain);
    }
    double[] means =
        UNIT_ERLANG
            .computeIfAbsent(new Key(mixture.order(regime), grain), Slices::unitErlang)
            .clone();
    for (int a = 0; a < means.length; a++) {
      means[a] /= mixture.rate(regime);
    }
    return means;
  }

  private static double[] unitErlang(Key key) {
    return integrate(
        new HyperErlang(0, new double[] {1}, new int[] {key.order()}, new double[] {1}),
        0,
        key.grain());
  }

  /** Integrates the quantile function, taken as linear between cells that widen to the right. */
  private static double[] integrate(Shape shape, int regime, Grain grain) {
    double first = shape.moment(regime, 1);
    double sd = Math.sqrt(Math.max(0, shape.moment(regime, 2) - first * first));
    double mean = first - shape.shift();
    double low = Math.max(0, mean - 7 * sd);
    double width = mean + sd * (7 + 12 * sd / mean) - low;
    double[] bounds = new double[CELLS + 1];
    Arrays.setAll(bounds, c -> low + width * c * c / ((double) CELLS * CELLS));
    double[] cells = cellMasses(shape, regime, bounds);
    double[] masses = grain.masses();
    double[] means = new double[masses.length];
    double total = 0;
    int cell = 0;
    double used = 0;
    for (int a = 0; a < means.length; a++) {
      double wanted = masses[a];
      double sum = 0;
      while (wanted > 0 && cell < CELLS) {
        double taken = Math.min(wanted, cells[cell] - used);
        if (taken > 0) {
          sum +=
              taken
                  * (bounds[cell]
                      + (bounds[cell + 1] - bounds[cell]) * (used + taken / 2) / cells[cell]);
        }
        wanted -= taken;
        used += taken;
        if (wanted > 0) {
          cell++;
          used = 0;
        }
      }
      means[a] = sum / masses[a];
      total += sum;
    }
    for (int a = 0; a < means.length; a++) {
      means[a] *= mean / total;
    }
    return means;
  }

  /**
   * An Erlang density is smooth and far cheaper than its distribution function; others may be
   * stiff.
   */
  private static double[] cellMasses(Shape shape, int regime, double[] bounds) {
    double[] cells = new double[CELLS];
    double below = 0;
    for (int c = 0; c < CELLS; c++) {
      double right = shape.shift() + bounds[c + 1];
      double width = bounds[c + 1] - bounds[c];
      cells[c] =
          shape instanceof HyperErlang
              ? width * Math.exp(shape.logDensity(regime, right - width / 2))
              : Math.max(0, shape.cdf(regime, right) - below);
      below += cells[c];
    }
    for (int c = 0; c < CELLS; c++) {
      cells[c] /= below;
    }
    return cells;
  }
}
