package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.model.HyperErlang;
import java.util.List;
import java.util.stream.IntStream;

/** Shapes of mean 1 for edges with too little data to fit, in steps of their spread. */
final class PriorShapes {
  private static final double LEAST_DEVIATION = 0.04;
  private static final double STEP = 1.12;
  private static final int STEPS = 33;
  private static final double SHIFT = 0.3;
  private static final double DELAYED_SHARE = 0.2;
  private static final double DELAYED_FROM_DEVIATION = 0.3;
  private static final List<HyperErlang> UNSEEN = table(false);
  private static final List<HyperErlang> SEEN = table(true);

  private PriorShapes() {}

  /**
   * A shape with about this squared coefficient of variation. An edge that nobody has driven gets
   * one regime, which keeps the unknown parts of a map cheap to solve.
   */
  static HyperErlang of(double spread, boolean seen) {
    long step = Math.round(Math.log(Math.sqrt(spread) / LEAST_DEVIATION) / Math.log(STEP));
    return (seen ? SEEN : UNSEEN).get((int) Math.max(0, Math.min(STEPS - 1, step)));
  }

  private static List<HyperErlang> table(boolean seen) {
    return IntStream.range(0, STEPS)
        .mapToDouble(step -> LEAST_DEVIATION * Math.pow(STEP, step))
        .mapToObj(
            deviation ->
                seen && deviation > DELAYED_FROM_DEVIATION
                    ? withDelays(deviation)
                    : single(deviation))
        .toList();
  }

  private static HyperErlang single(double deviation) {
    int order = (int) Math.ceil(Math.pow((1 - SHIFT) / deviation, 2));
    double mean = Math.min(1 - SHIFT / 2, deviation * Math.sqrt(order));
    return new HyperErlang(
        1 - mean, new double[] {1}, new int[] {order}, new double[] {order / mean});
  }

  // Flowing with order 8 and delayed with order 3, the two means set apart to give the variance.
  private static HyperErlang withDelays(double deviation) {
    double mean = 1 - SHIFT;
    double flowing = 1 - DELAYED_SHARE;
    double a =
        flowing * 9 / 8 * DELAYED_SHARE * DELAYED_SHARE + DELAYED_SHARE * 4 / 3 * flowing * flowing;
    double b = 2 * mean * flowing * DELAYED_SHARE * (4.0 / 3 - 9.0 / 8);
    double c = mean * mean * (flowing / 8 + DELAYED_SHARE / 3) - deviation * deviation;
    double gap = Math.min(4.5 * mean, (Math.sqrt(b * b - 4 * a * c) - b) / (2 * a));
    return new HyperErlang(
        SHIFT,
        new double[] {flowing, DELAYED_SHARE},
        new int[] {8, 3},
        new double[] {8 / (mean - DELAYED_SHARE * gap), 3 / (mean + flowing * gap)});
  }
}
