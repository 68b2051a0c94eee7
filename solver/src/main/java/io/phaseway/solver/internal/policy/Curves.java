package io.phaseway.solver.internal.policy;

/**
 * The on-time curves of a policy, thinned and rounded for keeping. An index has {@code counts}
 * points for each regime, {@code strides} cells apart from cell {@code lows}, from {@code offsets}
 * on.
 */
record Curves(double stepS, int[] lows, int[] strides, int[] counts, int[] offsets, char[] values) {
  private static final int ONE = 4095;
  static final Curves NONE =
      new Curves(0, new int[0], new int[0], new int[0], new int[1], new char[0]);

  /**
   * Keeps as few points of each band as linear interpolation needs to stay within {@code error}.
   */
  static Curves of(Band[] bands, double stepS, double error) {
    int size = bands.length;
    int[] lows = new int[size];
    int[] strides = new int[size];
    int[] counts = new int[size];
    int[] offsets = new int[size + 1];
    for (int index = 0; index < size; index++) {
      Band band = bands[index];
      lows[index] = band.low();
      strides[index] = error == 0 ? 1 : stride(band, error);
      counts[index] = (band.length() + strides[index] - 2) / strides[index] + 1;
      offsets[index + 1] = offsets[index] + counts[index] * (band.values().length / band.length());
    }
    char[] values = new char[offsets[size]];
    for (int index = 0; index < size; index++) {
      Band band = bands[index];
      int at = offsets[index];
      for (int start = 0; start < band.values().length; start += band.length()) {
        for (int point = 0; point < counts[index]; point++) {
          float value = band.values()[start + Math.min(band.length() - 1, point * strides[index])];
          values[at++] = (char) Math.max(0, Math.min(ONE, (int) (ONE * value + 0.5f)));
        }
      }
    }
    return new Curves(stepS, lows, strides, counts, offsets, values);
  }

  /** Interpolating over h cells errs by at most h²/8 times the second difference. */
  private static int stride(Band band, double error) {
    float[] values = band.values();
    float bend = 1e-9f;
    for (int start = 0; start < values.length; start += band.length()) {
      for (int k = start + 1; k < start + band.length() - 2; k++) {
        float second = Math.abs(values[k - 1] - 2 * values[k] + values[k + 1]);
        bend = second > bend ? second : bend;
      }
    }
    return (int) Math.max(1, Math.min(band.length() / 8.0, Math.sqrt(8 * error / bend)));
  }

  double at(int index, int regime, double budgetS) {
    int count = counts[index];
    int first = offsets[index] + regime * count;
    double cell = budgetS / stepS - 0.5 - lows[index];
    if (cell <= 0) {
      // From 0 one cell below the band, or at a budget of 0 if that is nearer.
      return Math.max(0, 1 + (lows[index] == 0 ? 2 : 1) * cell) * values[first] / ONE;
    }
    double point = cell / strides[index];
    if (point >= count - 1) {
      return (double) values[first + count - 1] / ONE;
    }
    int below = first + (int) point;
    return (values[below] + (point - (int) point) * (values[below + 1] - values[below])) / ONE;
  }
}
