package io.phaseway.solver.internal.policy;

import java.util.Arrays;

/** Scratch rows of floats that grow as needed and are reused from edge to edge. */
final class Rows {
  private float[][] rows = new float[0][];

  /** Row {@code index}, at least n long. What it held is kept unless it had to grow. */
  float[] get(int index, int n) {
    if (index >= rows.length) {
      rows = Arrays.copyOf(rows, 2 * index + 1);
    }
    if (rows[index] == null || rows[index].length < n) {
      rows[index] = new float[2 * n];
    }
    return rows[index];
  }
}
