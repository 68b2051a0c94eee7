package io.phaseway.fitting.internal.fit;

import io.phaseway.fitting.internal.model.Shape;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * Fits a turn's regime-to-regime matrix by either route of section 4 of Buchholz and Felko. Both
 * work on the joint chances J(x, y) = π(x) P(x, y), whose row and column sums must stay the two
 * shapes' weights, and both add a few imagined pairs with the correlation of a wider group.
 */
public final class TransferFitter {
  private static final double PRIOR_PAIRS = 6;
  private static final int ITERATIONS = 25;
  private static final double CONSTRAINT_WEIGHT = 100;
  private static final double RIDGE = 0.01;

  private TransferFitter() {}

  /**
   * The likelihood route, the paper's (9) to (12).
   *
   * @param counts pairs by class of the first time, then of the second, both ascending
   * @param usualCorrelation that of similar turns, 0 to 1
   */
  public static double[] byLikelihood(
      RankedShape first, RankedShape second, double[][] counts, double usualCorrelation) {
    int rows = first.shape().regimes();
    int columns = second.shape().regimes();
    double[] rowTotals = new double[counts.length];
    double[] columnTotals = new double[counts[0].length];
    for (int a = 0; a < rowTotals.length; a++) {
      for (int b = 0; b < columnTotals.length; b++) {
        rowTotals[a] += counts[a][b];
        columnTotals[b] += counts[a][b];
      }
    }
    double[][] left = classChances(first, rowTotals);
    double[][] right = classChances(second, columnTotals);
    double[] prior = prior(first.shape(), second.shape(), usualCorrelation);
    double[] joint = prior.clone();
    double[] terms = new double[joint.length];
    double change = 1;
    for (int iteration = 0; iteration < ITERATIONS && change > 2e-4; iteration++) {
      double[] next = new double[joint.length];
      Arrays.setAll(next, k -> PRIOR_PAIRS * prior[k]);
      for (int a = 0; a < left.length; a++) {
        for (int b = 0; b < right.length; b++) {
          if (counts[a][b] > 0) {
            double likelihood = 1e-300;
            for (int x = 0, k = 0; x < rows; x++) {
              for (int y = 0; y < columns; y++, k++) {
                terms[k] = joint[k] * left[a][x] * right[b][y];
                likelihood += terms[k];
              }
            }
            for (int k = 0; k < terms.length; k++) {
              next[k] += counts[a][b] * (terms[k] / likelihood);
            }
          }
        }
      }
      scaleToMarginals(next, first.shape(), second.shape(), 3);
      change = 0;
      for (int k = 0; k < next.length; k++) {
        change = Math.max(change, Math.abs(next[k] - joint[k]));
      }
      joint = next;
    }
    return conditional(joint, first.shape(), second.shape());
  }

  /**
   * The moment route, the paper's (8), with the constraints as heavily weighted rows.
   *
   * @param excess at {@code [k - 1][l - 1]}, E(XᵏYˡ) over E(Xᵏ) E(Yˡ): 1 if independent
   */
  public static double[] byMoments(
      Shape first, Shape second, double[][] excess, double pairs, double usualCorrelation) {
    int rows = first.regimes();
    int columns = second.regimes();
    int size = rows * columns;
    int moments = excess.length * excess[0].length;
    double[] prior = prior(first, second, usualCorrelation);
    SimpleMatrix a = new SimpleMatrix(moments + rows + columns + size, size);
    SimpleMatrix b = new SimpleMatrix(a.getNumRows(), 1);
    for (int cell = 0; cell < size; cell++) {
      int x = cell / columns;
      int y = cell % columns;
      for (int row = 0; row < moments; row++) {
        int k = row / excess[0].length + 1;
        int l = row % excess[0].length + 1;
        double measured = excess[k - 1][l - 1] * moment(first, k) * moment(second, l);
        a.set(row, cell, first.moment(x, k) * second.moment(y, l) / measured);
        b.set(row, 1);
      }
      a.set(moments + x, cell, CONSTRAINT_WEIGHT);
      b.set(moments + x, CONSTRAINT_WEIGHT * first.weight(x));
      a.set(moments + rows + y, cell, CONSTRAINT_WEIGHT);
      b.set(moments + rows + y, CONSTRAINT_WEIGHT * second.weight(y));
      a.set(moments + rows + columns + cell, cell, RIDGE);
      b.set(moments + rows + columns + cell, RIDGE * prior[cell]);
    }
    double[] joint = NonNegativeLeastSquares.solve(a, b);
    Arrays.setAll(joint, cell -> pairs * joint[cell] + PRIOR_PAIRS * prior[cell]);
    return conditional(joint, first, second);
  }

  private static double moment(Shape shape, int order) {
    double total = 0;
    for (int regime = 0; regime < shape.regimes(); regime++) {
      total += shape.weight(regime) * shape.moment(regime, order);
    }
    return total;
  }

  /** The chance of each class given each regime, where a class is a range of ranks. */
  private static double[][] classChances(RankedShape ranked, double[] totals) {
    double total = Arrays.stream(totals).sum();
    double[][] chances = new double[totals.length][];
    double[] low = ranked.below(0);
    double rank = 0;
    for (int c = 0; c < totals.length; c++) {
      rank += totals[c] / total;
      double[] high = ranked.below(rank);
      for (int r = 0; r < low.length; r++) {
        low[r] = Math.max(0, high[r] - low[r]) / ranked.shape().weight(r);
      }
      chances[c] = low;
      low = high;
    }
    return chances;
  }

  /** Independence, mixed with the coupling that pairs fast with fast and slow with slow. */
  private static double[] prior(Shape first, Shape second, double correlation) {
    double[] joint = new double[first.regimes() * second.regimes()];
    double top = 0;
    for (int x = 0; x < first.regimes(); top += first.weight(x++)) {
      double left = 0;
      for (int y = 0; y < second.regimes(); left += second.weight(y++)) {
        double overlap =
            Math.min(top + first.weight(x), left + second.weight(y)) - Math.max(top, left);
        joint[x * second.regimes() + y] =
            correlation * Math.max(0, overlap)
                + (1 - correlation) * first.weight(x) * second.weight(y);
      }
    }
    return joint;
  }

  /** Iterative proportional fitting, which is the M-step under the two constraints. */
  private static void scaleToMarginals(double[] joint, Shape first, Shape second, int rounds) {
    int columns = second.regimes();
    for (int round = 0; round < rounds; round++) {
      for (int y = 0; y < columns; y++) {
        scale(joint, y, columns, first.regimes(), second.weight(y));
      }
      for (int x = 0; x < first.regimes(); x++) {
        scale(joint, x * columns, 1, columns, first.weight(x));
      }
    }
  }

  private static void scale(double[] joint, int start, int stride, int count, double target) {
    double total = 0;
    for (int k = 0; k < count; k++) {
      total += joint[start + k * stride];
    }
    for (int k = 0; k < count; k++) {
      joint[start + k * stride] *= target / total;
    }
  }

  // Scaling converges slowly on a nearly diagonal matrix, so the last of the error is removed by
  // trimming the columns that are too heavy and sharing out what is missing (Altschuler, Weed and
  // Rigollet, 2017).
  private static double[] conditional(double[] joint, Shape first, Shape second) {
    int columns = second.regimes();
    scaleToMarginals(joint, first, second, 20);
    double[] rowGaps = new double[first.regimes()];
    double[] columnGaps = new double[columns];
    double missing = 1e-300;
    for (int y = 0; y < columns; y++) {
      double total = 0;
      for (int x = 0; x < rowGaps.length; x++) {
        total += joint[x * columns + y];
      }
      double trimmed = Math.max(0, 1 - second.weight(y) / total);
      for (int x = 0; x < rowGaps.length; x++) {
        rowGaps[x] += trimmed * joint[x * columns + y];
        joint[x * columns + y] *= 1 - trimmed;
      }
      columnGaps[y] = Math.max(0, second.weight(y) - total);
      missing += columnGaps[y];
    }
    for (int cell = 0; cell < joint.length; cell++) {
      int x = cell / columns;
      joint[cell] =
          (joint[cell] + rowGaps[x] * (columnGaps[cell % columns] / missing)) / first.weight(x);
    }
    return joint;
  }
}
