package io.phaseway.simulators.internal.backtest;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Two simple forecasters that know no hour, no turn and no trip, and learn as the model does. */
final class Baselines {
  private static final int TIMES_KEPT = 64;
  static final int RATIOS_KEPT = 1000;

  // The k-th of 199 sorted draws estimates the quantile k/200 without bias.
  private static final int DRAWS = 199;

  private final Network network;
  private final @Nullable Latest[] times;
  private final double[] totalS;
  private final int[] counts;
  private final Latest overTypical = new Latest(RATIOS_KEPT);
  private final Latest[] overMeans = {new Latest(RATIOS_KEPT), new Latest(RATIOS_KEPT)};
  private double drivenS = 1;
  private double typicalS = 1;

  /** The last so many values. */
  static final class Latest {
    private final int most;
    private double[] values = {1};
    private int added;

    Latest(int most) {
      this.most = most;
    }

    void add(double value) {
      if (added == values.length && added < most) {
        values = Arrays.copyOf(values, added + 1);
      }
      values[added++ % most] = value;
    }

    double[] quantiles(double scale) {
      return Baselines.quantiles(values.clone(), scale);
    }
  }

  Baselines(Network network) {
    this.network = network;
    times = new Latest[network.edgeCount()];
    totalS = new double[network.edgeCount()];
    counts = new int[network.edgeCount()];
  }

  void learn(int edge, double seconds) {
    Latest own = times[edge];
    if (own == null) {
      own = new Latest(TIMES_KEPT);
      times[edge] = own;
      drivenS += seconds;
      typicalS += network.typicalS(edge);
      overTypical.add(seconds / Math.max(1, network.typicalS(edge)));
    }
    own.add(seconds);
    totalS[edge] += seconds;
    counts[edge]++;
  }

  /** Takes what a finished trip took over the sum of its edges' means, at one of the two points. */
  void finished(int point, double ratio) {
    overMeans[point].add(ratio);
  }

  /** The sum of the edges' means; an unknown edge is as slow as others were when first driven. */
  double meanS(int[] route) {
    double sum = 1e-3;
    for (int edge : route) {
      sum +=
          counts[edge] > 0
              ? totalS[edge] / counts[edge]
              : network.typicalS(edge) * drivenS / typicalS;
    }
    return sum;
  }

  /** The sum of the means, spread as earlier trips were about theirs. */
  double[] edgeMeans(int[] route, int point) {
    return overMeans[point].quantiles(meanS(route));
  }

  /** Each edge drawn from its own latest times, independently of the others. */
  double[] independentHistograms(int[] route) {
    SplittableRandom random = new SplittableRandom(Arrays.hashCode(route));
    double[] sums = new double[DRAWS];
    for (int edge : route) {
      Latest own = times[edge];
      double[] values = own == null ? overTypical.values : own.values;
      double scale = own == null ? Math.max(1, network.typicalS(edge)) : 1;
      for (int draw = 0; draw < DRAWS; draw++) {
        sums[draw] += scale * values[(int) (random.nextDouble() * values.length)];
      }
    }
    return quantiles(sums, 1);
  }

  private static double[] quantiles(double[] values, double scale) {
    Arrays.sort(values);
    return Arrays.stream(Score.LEVELS)
        .map(level -> scale * values[(int) (level * values.length)])
        .toArray();
  }
}
