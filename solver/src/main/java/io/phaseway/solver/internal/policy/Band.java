package io.phaseway.solver.internal.policy;

import java.util.Arrays;

/**
 * An edge's on-time curves, one for each regime, over the cells where they rise. Below {@code low}
 * they are 0, and past the end they keep their last value.
 *
 * @param values regime r's curve is at {@code r * length} onward
 */
record Band(int low, int length, float[] values) {
  int high() {
    return low + length;
  }

  float at(int regime, int cell) {
    return cell < low ? 0 : values[regime * length + Math.min(length - 1, cell - low)];
  }

  /** Writes the regime's curve for n cells from {@code from}, which is not above {@code low}. */
  void copyTo(int regime, int from, int n, float[] out) {
    int lead = Math.min(n, low - from);
    int copied = Math.min(length, n - lead);
    Arrays.fill(out, 0, lead, 0);
    System.arraycopy(values, regime * length, out, lead, copied);
    Arrays.fill(out, lead + copied, n, values[(regime + 1) * length - 1]);
  }

  /** The curves for a start so many cells later, split between the two nearest whole shifts. */
  Band shifted(double cells) {
    int whole = (int) Math.floor(cells);
    float part = (float) (cells - whole);
    if (part == 0) {
      return whole == 0 ? this : new Band(low + whole, length, values);
    }
    int regimes = values.length / length;
    float[] moved = new float[regimes * (length + 1)];
    for (int regime = 0, k = 0; regime < regimes; regime++) {
      for (int cell = low; cell <= high(); cell++) {
        moved[k++] = (1 - part) * at(regime, cell) + part * at(regime, cell - 1);
      }
    }
    return new Band(low + whole, length + 1, moved);
  }

  /** The largest difference from another band, judged on every fourth cell. */
  float distance(Band other) {
    float distance = 0;
    for (int regime = 0; regime < values.length / length; regime++) {
      for (int cell = Math.min(low, other.low); cell < Math.max(high(), other.high()); cell += 4) {
        distance = Math.max(distance, Math.abs(at(regime, cell) - other.at(regime, cell)));
      }
    }
    return distance;
  }
}
