package io.phaseway.fitting.internal.statistics;

import static io.phaseway.fitting.internal.statistics.ServiceTuning.SERVICE;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * The quantiles of the time that vehicles spend between two stops beyond their route's: turning
 * round, finding a space, a coffee. It is a decayed histogram whose bins widen away from 0.
 */
final class OverheadStats implements DoubleUnaryOperator {
  private static final int BINS = 100;
  private static final int BIN_OF_ZERO = 40;
  private static final double UNIT_S = 10;
  private static final double BIN_WIDTH = 0.12;

  private final float[] weights = new float[BINS];

  /** The weighted sum of the variances of the routes themselves. */
  private double roadSquares;

  OverheadStats() {}

  OverheadStats(ByteReader in) {
    roadSquares = in.exact();
    for (int bin = 0; bin < BINS; bin++) {
      weights[bin] = in.amount();
    }
  }

  void write(ByteWriter out) {
    out.exact(roadSquares);
    for (float weight : weights) {
      out.amount(weight);
    }
  }

  void add(Lesson.Overhead leg) {
    if (!(Math.abs(leg.seconds()) <= SERVICE.longestOverheadS() && Double.isFinite(leg.sdS()))) {
      return;
    }
    double weight = 1 / (1 + Math.pow(leg.sdS() / SERVICE.clearLegSdS(), 2));
    long bin = BIN_OF_ZERO + Math.round(FastMath.asinh(leg.seconds() / UNIT_S) / BIN_WIDTH);
    weights[(int) Math.max(0, Math.min(BINS - 1, bin))] += (float) weight;
    float kept = (float) Math.min(1, SERVICE.rememberedStops() / moment(0));
    roadSquares = kept * (roadSquares + weight * leg.sdS() * leg.sdS());
    for (int each = 0; each < BINS; each++) {
      weights[each] *= kept;
    }
  }

  boolean isEmpty() {
    return moment(0) == 0;
  }

  /** The roads' own variance is in the legs already, so the histogram is narrowed by that much. */
  @Override
  public double applyAsDouble(double share) {
    double total = moment(0) + SERVICE.plainLegs();
    double meanS = moment(1) / total;
    double squares = moment(2) - total * meanS * meanS;
    double narrowing = squares > roadSquares ? Math.sqrt(1 - roadSquares / squares) : 0;
    double left = share * total;
    int bin = 0;
    for (; bin < BINS - 1 && left > weightWithPrior(bin); bin++) {
      left -= weightWithPrior(bin);
    }
    double within = weightWithPrior(bin) > 0 ? Math.min(1, left / weightWithPrior(bin)) : 0;
    return meanS + narrowing * (seconds(bin + within - 0.5) - meanS);
  }

  private double weightWithPrior(int bin) {
    return weights[bin] + (bin == BIN_OF_ZERO ? SERVICE.plainLegs() : 0);
  }

  private double moment(int order) {
    double sum = 0;
    for (int bin = 0; bin < BINS; bin++) {
      sum += weights[bin] > 0 ? weights[bin] * Math.pow(order == 0 ? 1 : seconds(bin), order) : 0;
    }
    return sum;
  }

  private static double seconds(double bin) {
    return UNIT_S * Math.sinh((bin - BIN_OF_ZERO) * BIN_WIDTH);
  }
}
