package io.phaseway.simulators.internal.backtest;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.Precision;

/**
 * How a set of forecasts came out.
 *
 * @param errorS twice the mean pinball loss over the 19 quantiles: a CRPS in seconds
 * @param kept90 the share of trips within their 90% quantile
 * @param gap the largest distance between a quantile's level and the share of trips within it
 * @param kept that share for each of the 19 quantiles
 */
public record Score(
    int trips,
    double errorS,
    @JsonProperty("kept_90") double kept90,
    double gap,
    List<Double> kept) {
  static final double[] LEVELS = IntStream.range(1, 20).mapToDouble(k -> k / 20.0).toArray();

  /** Collects forecasts with what the trips took. */
  static final class Sheet {
    private final int[] within = new int[LEVELS.length];
    private int trips;
    private double loss;

    void add(double[] quantilesS, double tookS) {
      trips++;
      for (int k = 0; k < LEVELS.length; k++) {
        within[k] += tookS <= quantilesS[k] ? 1 : 0;
        loss += 2 * (tookS - quantilesS[k]) * (LEVELS[k] - (tookS < quantilesS[k] ? 1 : 0));
      }
    }

    boolean isEmpty() {
      return trips == 0;
    }

    Score score() {
      double[] kept = Arrays.stream(within).mapToDouble(count -> (double) count / trips).toArray();
      double gap =
          IntStream.range(0, kept.length)
              .mapToDouble(k -> Math.abs(kept[k] - LEVELS[k]))
              .max()
              .orElseThrow();
      return new Score(
          trips,
          Precision.round(loss / LEVELS.length / trips, 2),
          Precision.round(kept[17], 3),
          Precision.round(gap, 3),
          Arrays.stream(kept).mapToObj(share -> Precision.round(share, 3)).toList());
    }
  }
}
