package io.phaseway.fitting.internal.fit;

import java.util.BitSet;
import org.ejml.simple.SimpleMatrix;

/** Lawson and Hanson's active-set method: minimises |Ax − b| over x ≥ 0. */
final class NonNegativeLeastSquares {
  private static final double TOLERANCE = 1e-11;

  private NonNegativeLeastSquares() {}

  /** The columns of {@code a} must be independent. */
  static double[] solve(SimpleMatrix a, SimpleMatrix b) {
    int size = a.getNumCols();
    double[] x = new double[size];
    BitSet free = new BitSet();
    for (int round = 0; round < 5 * size; round++) {
      SimpleMatrix gradient = a.transpose().mult(b.minus(a.mult(new SimpleMatrix(x))));
      int best = -1;
      for (int k = free.nextClearBit(0); k < size; k = free.nextClearBit(k + 1)) {
        best = gradient.get(k) > (best < 0 ? TOLERANCE : gradient.get(best)) ? k : best;
      }
      if (best < 0) {
        break;
      }
      free.set(best);
      boolean blocked = true;
      while (blocked && !free.isEmpty()) {
        blocked = step(a, b, free, x);
      }
    }
    return x;
  }

  /** Moves x toward the optimum over the free columns, and says whether a bound stopped it. */
  private static boolean step(SimpleMatrix a, SimpleMatrix b, BitSet free, double[] x) {
    int[] columns = free.stream().toArray();
    SimpleMatrix part = new SimpleMatrix(a.getNumRows(), columns.length);
    for (int k = 0; k < columns.length; k++) {
      part.setColumn(k, a.getColumn(columns[k]));
    }
    SimpleMatrix target = part.solve(b);
    double length = 1;
    int bound = -1;
    for (int k = 0; k < columns.length; k++) {
      double now = x[columns[k]];
      if (target.get(k) < 0 && now / (now - target.get(k)) < length) {
        length = now / (now - target.get(k));
        bound = columns[k];
      }
    }
    for (int k = 0; k < columns.length; k++) {
      x[columns[k]] = Math.max(0, x[columns[k]] + length * (target.get(k) - x[columns[k]]));
    }
    if (bound >= 0) {
      x[bound] = 0;
      free.clear(bound);
    }
    return bound >= 0;
  }
}
