package io.phaseway.solver.internal.policy;

import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Vectors;
import java.util.Arrays;

/**
 * Adds an edge's own time to the curves at its end: out(b) = Σ p(t) · onward(b − t), where the
 * curve for each time t is that of its class. Each time is split between its two nearest cells, so
 * that the edge's mean stays exact however short the edge is against the step.
 */
final class Convolution {
  /** A band is cut here; the times beyond count as late. */
  static final int MOST_CELLS = 16_384;

  private final double stepS;
  private final float tolerance;
  private final Rows outs = new Rows();
  private final Rows scratch = new Rows();
  private float[] out = new float[0];
  private float[] plateaus = new float[0];
  private float[] shifted = new float[0];

  /** The curves at an edge's end. */
  interface Onward {
    /** The first cell of the curves. */
    int low();

    int length();

    /** Equal numbers for classes that share their curves. */
    int group(int timeClass);

    float[] curve(int group, int regime);
  }

  Convolution(double stepS, float tolerance) {
    this.stepS = stepS;
    this.tolerance = tolerance;
  }

  /** The edge's time is its level times an atom, plus {@code turnS}. */
  Band apply(DiscreteShape discrete, int regimes, double level, double turnS, Onward onward) {
    double scale = level / stepS;
    double shift = turnS / stepS;
    double shortest = Double.POSITIVE_INFINITY;
    double longest = 0;
    for (int x = 0; x < regimes; x++) {
      shortest = Math.min(shortest, discrete.time(x, 0));
      longest = Math.max(longest, discrete.time(x, discrete.points() - 1));
    }
    int first = (int) Math.floor(Math.min(1e8, scale * shortest + shift));
    int span = (int) Math.min(MOST_CELLS, scale * longest + shift - first) + 2;
    int total = onward.length() + span;
    plateaus = scratch.get(0, total);
    shifted = scratch.get(1, total);
    for (int x = 0; x < regimes; x++) {
      out = outs.get(x, total);
      Arrays.fill(out, 0, total, 0);
      Arrays.fill(plateaus, onward.length(), total, 0);
      addRegime(discrete, x, scale, first - shift, span, onward);
      float plateau = 0;
      for (int k = onward.length(); k < total; k++) {
        plateau += plateaus[k];
        out[k] += plateau;
      }
    }
    return trim(regimes, onward.low() + first, total);
  }

  /**
   * Walks the points in order of time, merging those that share a cell and a group into one tap.
   */
  private void addRegime(
      DiscreteShape discrete, int x, double scale, double first, int span, Onward onward) {
    int n = onward.length();
    int group = onward.group(discrete.timeClass(x, 0));
    float[] curve = onward.curve(group, x);
    int cell = 0;
    double here = 0;
    double above = 0;
    for (int a = 0; a < discrete.points(); a++) {
      double position = scale * discrete.time(x, a) - first;
      if (position >= span - 1) {
        break;
      }
      int pointCell = (int) position;
      int pointGroup = onward.group(discrete.timeClass(x, a));
      if (pointGroup != group || pointCell != cell) {
        tap(cell, here, curve, n);
        here = above;
        above = 0;
        if (pointGroup != group || pointCell > cell + 1) {
          tap(cell + 1, here, curve, n);
          here = 0;
          curve = onward.curve(pointGroup, x);
        }
        cell = pointCell;
        group = pointGroup;
      }
      here += discrete.mass(a) * (cell + 1 - position);
      above += discrete.mass(a) * (position - cell);
    }
    tap(cell, here, curve, n);
    tap(cell + 1, above, curve, n);
  }

  private void tap(int offset, double weight, float[] curve, int n) {
    if (weight > 0) {
      Vectors.addShifted(out, offset, (float) weight, curve, n, shifted);
      plateaus[offset + n] += (float) weight * curve[n - 1];
    }
  }

  private Band trim(int regimes, int low, int total) {
    int from = total - 1;
    int to = 1;
    for (int x = 0; x < regimes; x++) {
      float[] curve = outs.get(x, total);
      int rise = 0;
      while (rise < from && curve[rise] < tolerance) {
        rise++;
      }
      from = rise;
      int end = total;
      while (end > to && Math.abs(curve[total - 1] - curve[end - 2]) < tolerance) {
        end--;
      }
      to = end;
    }
    boolean cut = to - from > MOST_CELLS;
    int length = Math.max(1, Math.min(MOST_CELLS, to - from));
    float[] values = new float[regimes * length];
    for (int x = 0; x < regimes; x++) {
      float[] curve = outs.get(x, total);
      System.arraycopy(curve, from, values, x * length, length);
      if (!cut) {
        values[(x + 1) * length - 1] = Math.min(1, curve[total - 1]);
      }
    }
    return new Band(low + from, length, values);
  }
}
