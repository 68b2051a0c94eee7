package io.phaseway.solver.internal.lattice;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.Shape;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Cuts the regimes of a shape into the slices of a {@link Resolution} and gives each slice's mean.
 */
final class Slices {
  private static final int ERLANG_CELLS = 2048;
  private static final Map<Key, double[]> UNIT_ERLANG = new ConcurrentHashMap<>();

  private record Key(int order, Resolution resolution) {}

  private Slices() {}

  /** The slice means of a branch's time beyond the fixed delay. Their weighted mean is exact. */
  static double[] of(HyperErlang mixture, int regime, Resolution resolution) {
    double[] means =
        UNIT_ERLANG
            .computeIfAbsent(new Key(mixture.order(regime), resolution), Slices::unitErlang)
            .clone();
    for (int a = 0; a < means.length; a++) {
      means[a] /= mixture.rate(regime);
    }
    return means;
  }

  /** An Erlang density is smooth, and far cheaper than its distribution function. */
  private static double[] unitErlang(Key key) {
    Shape erlang = new HyperErlang(0, new double[] {1}, new int[] {key.order()}, new double[] {1});
    double sd = Math.sqrt(key.order());
    double low = Math.max(0, key.order() - 7 * sd);
    double width = end(key.order(), sd) - low;
    double[] bounds = new double[ERLANG_CELLS + 1];
    Arrays.setAll(bounds, c -> low + width * c * c / ((double) ERLANG_CELLS * ERLANG_CELLS));
    double[] cells = new double[ERLANG_CELLS];
    for (int c = 0; c < cells.length; c++) {
      cells[c] =
          (bounds[c + 1] - bounds[c])
              * Math.exp(erlang.logDensity(0, (bounds[c] + bounds[c + 1]) / 2));
    }
    return means(bounds, cells, key.resolution().masses(), key.order());
  }

  /**
   * Cells that serve all regimes of a shape, as times beyond its fixed delay. Their width doubles
   * whenever the time has, so that a general generator needs one matrix exponential for them all.
   */
  static double[] bounds(Shape shape, Resolution resolution) {
    double shortest = Double.POSITIVE_INFINITY;
    double longest = 0;
    double steadiest = 1;
    for (int r = 0; r < shape.regimes(); r++) {
      double first = shape.moment(r, 1);
      double sd = Math.sqrt(Math.max(0, shape.moment(r, 2) - first * first));
      double mean = first - shape.shift();
      shortest = Math.min(shortest, mean);
      longest = Math.max(longest, end(mean, sd));
      steadiest = Math.min(steadiest, Math.max(0.01, 1.5 * sd / mean));
    }
    int perDoubling = (int) ((8 + resolution.points() / 8.0) / steadiest);
    // A power of two, of which sums are exact.
    double width = Math.scalb(1.0, Math.getExponent(shortest / (2 * perDoubling)));
    int doublings = 1 + Math.getExponent(longest / (width * perDoubling));
    double[] bounds = new double[1 + perDoubling * (1 + doublings)];
    for (int c = 1; c < bounds.length; c++) {
      bounds[c] = bounds[c - 1] + Math.scalb(width, Math.max(0, (c - 1) / perDoubling - 1));
    }
    return bounds;
  }

  /** A time that is practically never exceeded. */
  private static double end(double mean, double sd) {
    return mean + sd * (7 + 12 * sd / mean);
  }

  /**
   * Integrates the quantile function, taken as linear within each cell, over slices of such masses.
   */
  static double[] means(double[] bounds, double[] cells, double[] masses, double mean) {
    double all = 0;
    for (double cell : cells) {
      all += cell;
    }
    double[] means = new double[masses.length];
    double total = 0;
    int cell = 0;
    double used = 0;
    for (int a = 0; a < means.length; a++) {
      double wanted = all * masses[a];
      double sum = 0;
      while (wanted > 0 && cell < cells.length) {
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
}
