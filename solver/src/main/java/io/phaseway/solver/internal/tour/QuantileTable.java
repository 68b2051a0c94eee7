package io.phaseway.solver.internal.tour;

import io.phaseway.fitting.internal.model.Normal;
import io.phaseway.solver.internal.forecast.Forecast;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A distribution of seconds as its quantiles at evenly spaced normal scores. Immutable. */
public final class QuantileTable {
  private static final float REACH = 3.5f;
  private static final int STEPS_PER_SCORE = 16;
  private static final int LAST = (int) (2 * REACH * STEPS_PER_SCORE);
  private static final double[] SHARES =
      IntStream.rangeClosed(0, LAST)
          .mapToDouble(k -> Normal.cdf((double) k / STEPS_PER_SCORE - REACH))
          .toArray();

  private final float[] seconds;

  private QuantileTable(float[] seconds) {
    this.seconds = seconds;
  }

  static QuantileTable of(DoubleUnaryOperator quantile) {
    return tabulated(k -> quantile.applyAsDouble(SHARES[k]));
  }

  static QuantileTable ofForecast(Forecast forecast) {
    return tabulated(k -> forecast.atScore((double) k / STEPS_PER_SCORE - REACH));
  }

  private static QuantileTable tabulated(IntToDoubleFunction step) {
    float[] seconds = new float[LAST + 1];
    for (int k = 0; k <= LAST; k++) {
      seconds[k] = (float) Math.max(k == 0 ? 0 : seconds[k - 1], step.applyAsDouble(k));
    }
    return new QuantileTable(seconds);
  }

  /** For a difference of times, which may be below 0. */
  static QuantileTable signed(DoubleUnaryOperator quantile) {
    double leastS = quantile.applyAsDouble(SHARES[0]);
    return of(share -> quantile.applyAsDouble(share) - leastS).scaled(1, leastS);
  }

  /** A time that is certain. */
  public static QuantileTable fixed(double timeS) {
    return of(share -> timeS);
  }

  /**
   * A time with these quantiles at 10%, 50% and 90%, which is normal on each side of the middle.
   */
  public static QuantileTable through(double lowS, double medianS, double highS) {
    return of(
        share ->
            medianS
                + (share < 0.5 ? medianS - lowS : highS - medianS)
                    * Normal.score(share)
                    / Normal.score(0.9));
  }

  /** Every time put through a function that keeps their order. */
  public QuantileTable mapped(DoubleUnaryOperator function) {
    float[] mapped = new float[LAST + 1];
    for (int k = 0; k <= LAST; k++) {
      mapped[k] = (float) function.applyAsDouble(seconds[k]);
    }
    return new QuantileTable(mapped);
  }

  /** The other time with the given chance, and otherwise this one. */
  QuantileTable mixed(QuantileTable other, double chance) {
    float[] mixed = new float[LAST + 1];
    float lastS = Math.min(seconds[0], other.seconds[0]);
    double lastShare = 0;
    for (int k = 0, own = 0, theirs = 0; k <= LAST; ) {
      boolean mine = theirs > LAST || (own <= LAST && seconds[own] <= other.seconds[theirs]);
      float timeS = mine ? seconds[own++] : other.seconds[theirs++];
      double share = (1 - chance) * below(timeS) + chance * other.below(timeS);
      for (; k <= LAST && SHARES[k] <= share; k++) {
        mixed[k] =
            (float) (lastS + (timeS - lastS) * (SHARES[k] - lastShare) / (share - lastShare));
      }
      lastS = timeS;
      lastShare = share;
    }
    return new QuantileTable(mixed);
  }

  /** Every time multiplied by a factor, and then a delay added. */
  QuantileTable scaled(double factor, double delayS) {
    float[] scaled = new float[LAST + 1];
    for (int k = 0; k <= LAST; k++) {
      scaled[k] = (float) (factor * seconds[k] + delayS);
    }
    return new QuantileTable(scaled);
  }

  float at(float score) {
    float position = (score + REACH) * STEPS_PER_SCORE;
    if (position <= 0 || position >= LAST) {
      return seconds[position <= 0 ? 0 : LAST];
    }
    int k = (int) position;
    return seconds[k] + (position - k) * (seconds[k + 1] - seconds[k]);
  }

  float[] at(float[] scores) {
    float[] drawn = new float[scores.length];
    for (int k = 0; k < drawn.length; k++) {
      drawn[k] = at(scores[k]);
    }
    return drawn;
  }

  double quantile(double probability) {
    return at((float) Normal.score(probability));
  }

  /** The chance of no more than so many seconds. */
  double below(double limitS) {
    int k = 0;
    for (int step = Integer.highestOneBit(LAST); step > 0; step /= 2) {
      k += k + step <= LAST + 1 && seconds[k + step - 1] <= limitS ? step : 0;
    }
    if (k == 0 || k > LAST) {
      return k == 0 ? 0 : 1;
    }
    return SHARES[k - 1]
        + (SHARES[k] - SHARES[k - 1]) * (limitS - seconds[k - 1]) / (seconds[k] - seconds[k - 1]);
  }

  public double meanS() {
    return moment(0, 1);
  }

  double variance() {
    return moment(meanS(), 2);
  }

  private double moment(double centreS, int order) {
    double total = 0;
    for (int k = 0; k <= LAST; k++) {
      double weight =
          (k == LAST ? 1 : (SHARES[k] + SHARES[k + 1]) / 2)
              - (k == 0 ? 0 : (SHARES[k - 1] + SHARES[k]) / 2);
      total += weight * (seconds[k] - centreS) * (order == 1 ? 1 : seconds[k] - centreS);
    }
    return total;
  }
}
