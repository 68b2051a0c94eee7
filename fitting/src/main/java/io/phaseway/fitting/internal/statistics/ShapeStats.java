package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.fit.Sample;
import java.util.Arrays;

/** Decayed moments and a histogram on log-spaced bins of an edge's time over its usual time. */
public final class ShapeStats {
  /** The squared coefficient of variation of an edge before the fleet has shown any. */
  public static final double USUAL_SPREAD = 0.2;

  private static final int BINS = 120;
  private static final int BIN_OF_ONE = 60;
  private static final double BIN_WIDTH = 0.06;

  private static final double LEAST = centre(0);
  private static final double MOST = centre(BINS - 1);

  private final double[] moments = new double[4];
  private final SparseTable bins;

  ShapeStats() {
    bins = new SparseTable(1);
  }

  ShapeStats(ByteReader in) {
    for (int k = 0; k < moments.length; k++) {
      moments[k] = in.exact();
    }
    bins = new SparseTable(1, BINS, in);
  }

  void write(ByteWriter out) {
    for (double moment : moments) {
      out.exact(moment);
    }
    bins.write(out);
  }

  void add(double ratio) {
    double value = Math.max(LEAST, Math.min(MOST, ratio));
    double power = 1;
    for (int k = 0; k < moments.length; k++, power *= value) {
      moments[k] += power;
    }
    bins.add((int) Math.round(Math.log(value) / BIN_WIDTH) + BIN_OF_ONE, 0, 1);
  }

  void scale(double factor) {
    Arrays.setAll(moments, k -> factor * moments[k]);
    bins.scale(factor);
  }

  public double weight() {
    return moments[0];
  }

  public double moment(int order) {
    return moments[order] / moments[0];
  }

  /** The squared coefficient of variation, with some imagined observations of another. */
  public double spread(double imagined, double theirSpread) {
    double squares =
        weight() > 0 ? weight() * Math.max(0, moment(2) / (moment(1) * moment(1)) - 1) : 0;
    return (squares + imagined * theirSpread) / (Math.max(0, weight() - 1) + imagined);
  }

  public Sample sample() {
    double[] values = new double[bins.size()];
    double[] weights = new double[bins.size()];
    for (int row = 0; row < values.length; row++) {
      values[row] = centre(bins.key(row));
      weights[row] = bins.value(row, 0);
    }
    return new Sample(values, weights);
  }

  /** A bin reaches from its centre divided by this to its centre times this. */
  public static double halfWidth() {
    return Math.exp(BIN_WIDTH / 2);
  }

  private static double centre(int bin) {
    return Math.exp((bin - BIN_OF_ONE) * BIN_WIDTH);
  }
}
