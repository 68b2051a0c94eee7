package io.phaseway.fitting.internal.fit;

import io.phaseway.fitting.internal.model.HyperErlang;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * Fits a shifted hyper-Erlang mixture by EM (Thümmler, Buchholz and Telek's G-FIT). Where G-FIT
 * tries every split of a number of phases, the M-step here picks each branch's order directly, so
 * an iteration costs values × regimes whatever the orders.
 *
 * @param mostOrder the highest Erlang order of a branch
 * @param iterations the most iterations of one run
 * @param tolerance the gain in mean log-likelihood below which a run stops
 */
public record MixtureFitter(int mostOrder, int iterations, double tolerance) {
  public static final int MOST_REGIMES = 3;
  public static final int MOST_ORDER = 1000;

  /** For an edge's histogram, where the next refit carries on from this one. */
  public static final MixtureFitter EDGES = new MixtureFitter(MOST_ORDER, 30, 1e-4);

  private static final double[] SHIFT_SHARES = {0.9, 0.5, 0};
  private static final double[][] SPLITS = {{}, {0.5}, {0.88}, {0.35, 0.7}, {0.65, 0.93}};
  private static final double BELOW_SHIFT = 0.002;
  private static final double WORTHWHILE_GAIN = 0.015;

  // One imagined observation of order 16 in each branch keeps it from collapsing onto one value.
  private static final double PRIOR_SPREAD = 0.03;

  /** A mixture with its regimes in order of their means, and its mean log-likelihood. */
  public record Fit(HyperErlang shape, double logLikelihood) {}

  /**
   * Chooses the shift and the number of regimes. Another regime must pass the Bayesian information
   * criterion and also gain enough for each observation to be worth the solver's time.
   */
  public Fit select(Sample sample) {
    double total = sample.total();
    double penalty = Math.max(WORTHWHILE_GAIN, 1.5 * Math.log(total + 1) / total);
    Fit best = null;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (double share : SHIFT_SHARES) {
      for (double[] splits : SPLITS) {
        if (splits.length > (best == null ? 0 : best.shape().regimes())) {
          continue;
        }
        Fit fit = fit(sample, share * sample.quantile(BELOW_SHIFT), splits);
        double score = fit.logLikelihood() - penalty * fit.shape().regimes();
        if (best == null || score > bestScore) {
          best = fit;
          bestScore = score;
        }
      }
    }
    return Objects.requireNonNull(best);
  }

  /** Starts from the sample cut at the given shares of its weight, one regime to each part. */
  public Fit fit(Sample sample, double shift, double... splits) {
    Run run = new Run(sample, shift, splits.length + 1);
    double total = sample.total();
    double before = 0;
    for (int k = 0; k < run.x.length; k++) {
      double after = before + sample.weights()[k] / total;
      for (int r = 0; r <= splits.length; r++) {
        double overlap =
            Math.min(after, r == splits.length ? 1 : splits[r])
                - Math.max(before, r == 0 ? 0 : splits[r - 1]);
        run.assign(k, r, Math.max(0, overlap) * total);
      }
      before = after;
    }
    run.maximise();
    return run.converge();
  }

  /** Carries on from an earlier fit, or selects afresh if the data have fallen below its shift. */
  public Fit refit(Sample sample, HyperErlang start) {
    if (sample.quantile(BELOW_SHIFT) <= start.shift()) {
      return select(sample);
    }
    Run run = new Run(sample, start.shift(), start.regimes());
    for (int r = 0; r < start.regimes(); r++) {
      run.weights[r] = start.weight(r);
      run.orders[r] = start.order(r);
      run.rates[r] = start.rate(r);
    }
    return run.converge();
  }

  private final class Run {
    private final double shift;
    private final double[] x;
    private final double[] logX;
    private final double[] mass;
    private final double total;
    private final double[] weights;
    private final int[] orders;
    private final double[] rates;
    private final double[] sums;

    Run(Sample sample, double shift, int regimes) {
      this.shift = shift;
      mass = sample.weights();
      total = sample.total();
      x = new double[mass.length];
      logX = new double[mass.length];
      for (int k = 0; k < x.length; k++) {
        x[k] = Math.max(sample.values()[k] - shift, 0.05 * shift);
        logX[k] = Math.log(x[k]);
      }
      weights = new double[regimes];
      orders = new int[regimes];
      rates = new double[regimes];
      sums = new double[3 * regimes];
    }

    Fit converge() {
      double logLikelihood = expect();
      for (int iteration = 0; iteration < iterations; iteration++) {
        maximise();
        double before = logLikelihood;
        logLikelihood = expect();
        if (Math.abs(logLikelihood - before) < tolerance) {
          break;
        }
      }
      int[] kept =
          IntStream.range(0, weights.length)
              .filter(r -> weights[r] > 1e-4)
              .boxed()
              .sorted(Comparator.comparingDouble(r -> orders[r] / rates[r]))
              .mapToInt(r -> r)
              .toArray();
      double keptWeight = Arrays.stream(kept).mapToDouble(r -> weights[r]).sum();
      return new Fit(
          new HyperErlang(
              shift,
              Arrays.stream(kept).mapToDouble(r -> weights[r] / keptWeight).toArray(),
              Arrays.stream(kept).map(r -> orders[r]).toArray(),
              Arrays.stream(kept).mapToDouble(r -> rates[r]).toArray()),
          logLikelihood);
    }

    void assign(int k, int regime, double weight) {
      sums[3 * regime] += weight;
      sums[3 * regime + 1] += weight * x[k];
      sums[3 * regime + 2] += weight * logX[k];
    }

    private double expect() {
      int regimes = weights.length;
      double[] constants = new double[regimes];
      double[] terms = new double[regimes];
      for (int r = 0; r < regimes; r++) {
        constants[r] =
            Math.log(weights[r]) + orders[r] * Math.log(rates[r]) - Gamma.logGamma(orders[r]);
      }
      Arrays.fill(sums, 0);
      double logLikelihood = 0;
      for (int k = 0; k < x.length; k++) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int r = 0; r < regimes; r++) {
          terms[r] = constants[r] + (orders[r] - 1) * logX[k] - rates[r] * x[k];
          largest = Math.max(largest, terms[r]);
        }
        double density = 0;
        for (int r = 0; r < regimes; r++) {
          terms[r] = terms[r] == largest ? 1 : Math.exp(terms[r] - largest);
          density += terms[r];
        }
        for (int r = 0; r < regimes; r++) {
          assign(k, r, mass[k] * terms[r] / density);
        }
        logLikelihood += mass[k] * (largest + Math.log(density));
      }
      return logLikelihood / total;
    }

    void maximise() {
      for (int r = 0; r < weights.length; r++) {
        double count = sums[3 * r];
        weights[r] = count / total;
        if (count > 1e-9) {
          double mean = sums[3 * r + 1] / count;
          double spread = (count * Math.log(mean) - sums[3 * r + 2] + PRIOR_SPREAD) / (count + 1);
          // The closed-form approximation to a gamma distribution's likeliest shape, within 1.5%.
          double order =
              (3 - spread + Math.sqrt((spread - 3) * (spread - 3) + 24 * spread)) / (12 * spread);
          orders[r] = (int) Math.max(1, Math.min(mostOrder, order + 0.55));
          rates[r] = orders[r] / mean;
        }
      }
    }
  }
}
