package io.phaseway.fitting.internal.calibration;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.Normal;
import io.phaseway.fitting.internal.model.Stretch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Sums over outcomes of one horizon: the normal equations of two weighted regressions, for the
 * centre and the width of the forecast, and a histogram of the errors that were left.
 */
final class HorizonStats {
  private static final CalibrationTuning TUNING = CalibrationTuning.DEFAULT;
  private static final int N = Stretch.FEATURES;
  private static final int EQUATIONS = N * (N + 3) / 2;
  private static final int WEIGHT = 2 * EQUATIONS;
  private static final int HISTOGRAM = WEIGHT + 1;
  private static final int BINS = 80;
  private static final double LOWEST_ERROR = -8;
  private static final double BIN_WIDTH = 0.2;
  private static final double MEAN_ABSOLUTE_NORMAL = Math.sqrt(2 / Math.PI);

  // The priors' strengths: one over the variance of a weight about that of the wider group.
  private static final double[] CENTRE_INERTIA = {400, 30, 400, 400, 100, 10, 400, 100};
  private static final double[] PRIOR_CENTRE = {0, 0.3, 0, 0, 0, 0.3, 0, 0};
  private static final double[] PRIOR_WIDTH = {1, 0, 0, 0, 0, 0, 0, 0};

  // Format 1 had eight regressors, and these are the ones that remain.
  private static final int FORMAT_1_FEATURES = 8;
  private static final Set<Integer> KEPT_OF_FORMAT_1 = Set.of(0, 2, 3, 4, 7);
  private static final double[] PRIOR_ERRORS =
      IntStream.range(0, BINS)
          .mapToDouble(k -> LOWEST_ERROR + k * BIN_WIDTH)
          .map(low -> Normal.cdf(low + BIN_WIDTH) - Normal.cdf(low))
          .toArray();

  // The equations of the centre, those of the width, the outcomes behind both, and the histogram.
  private final double[] sums = new double[HISTOGRAM + BINS];

  HorizonStats() {}

  HorizonStats(ByteReader in) {
    int next = 0;
    for (int regression = 0; in.version() == 1 && regression < 2; regression++) {
      for (int row = 0; row < FORMAT_1_FEATURES; row++) {
        for (int column = 0; column <= row + 1; column++) {
          float sum = in.amount();
          if (KEPT_OF_FORMAT_1.contains(row)
              && (column > row || KEPT_OF_FORMAT_1.contains(column))) {
            sums[next++] = sum;
          }
        }
      }
      // The regressors that it lacked come last, and have no evidence yet.
      next = (regression + 1) * EQUATIONS;
    }
    while (next < sums.length) {
      sums[next++] = in.amount();
    }
    if (Arrays.stream(sums, HISTOGRAM, sums.length).anyMatch(count -> count < 0)) {
      throw in.damaged();
    }
  }

  void write(ByteWriter out) {
    for (double sum : sums) {
      out.amount((float) sum);
    }
  }

  /**
   * Adds an outcome as one step of iteratively reweighted least squares from the law that the
   * calibration gave for it.
   */
  void add(Stretch stretch, Driver driver, Calibration.Law law, double tookS, double share) {
    double[] features = stretch.features(driver);
    double variance = stretch.logVariance(driver);
    double error = law.error(tookS);
    double size = Math.abs(error);
    double pull = Math.min(1, TUNING.mostPull() / size) / (law.width() * law.width());
    regress(
        0,
        stretch.centreFeatures(driver),
        Math.log(tookS / stretch.meanS()) + variance / 2,
        share * pull);
    double width = law.width() / Math.sqrt(variance);
    double shown = width * Math.min(TUNING.mostStretch(), size) / MEAN_ABSOLUTE_NORMAL;
    regress(EQUATIONS, features, shown, share / (width * width));
    sums[WEIGHT] += share;
    int bin = (int) Math.max(0, Math.min(BINS - 1, (error - LOWEST_ERROR) / BIN_WIDTH));
    sums[HISTOGRAM + bin] += share;
  }

  void add(HorizonStats other) {
    Arrays.setAll(sums, k -> sums[k] + other.sums[k]);
  }

  /** Scales the regressions down, if need be, to the weight of so many outcomes. */
  void limit(double outcomes) {
    double factor = Math.min(1, outcomes / Math.max(1, sums[WEIGHT]));
    for (int k = 0; k <= WEIGHT; k++) {
      sums[k] *= factor;
    }
  }

  /** Scales the histogram down by a factor, but not below the weight of so many outcomes. */
  void forgetErrors(double decay, double outcomes) {
    double factor = Math.min(1, Math.max(decay, outcomes / Math.max(1, count())));
    for (int k = HISTOGRAM; k < sums.length; k++) {
      sums[k] *= factor;
    }
  }

  /**
   * Fits every horizon, each shrunk toward all of its driver's together. Those of routes that were
   * held to are shrunk toward the prior, and those of drivers' own ways toward them in turn.
   */
  static Calibration calibrate(
      List<HorizonStats> onRoute,
      List<HorizonStats> ownWay,
      double[] keptShares,
      double knownHours) {
    Calibration.Horizon held =
        pooled(onRoute).fit(new Calibration.Horizon(PRIOR_CENTRE, PRIOR_WIDTH, PRIOR_ERRORS));
    Calibration.Horizon free =
        pooled(ownWay)
            .fit(
                new Calibration.Horizon(common(held.centre()), common(held.width()), PRIOR_ERRORS));
    List<Calibration.Horizon> first = new ArrayList<>();
    List<Calibration.Horizon> second = new ArrayList<>();
    for (int horizon = 0; horizon < onRoute.size(); horizon++) {
      Calibration.Horizon traffic = onRoute.get(horizon).fit(held);
      first.add(believed(traffic, traffic, knownHours));
      second.add(believed(ownWay.get(horizon).fit(free), traffic, knownHours));
    }
    return new Calibration(first, second, keptShares);
  }

  private static HorizonStats pooled(List<HorizonStats> horizons) {
    HorizonStats all = new HorizonStats();
    horizons.forEach(all::add);
    return all;
  }

  /** Here and in the prior, the errors are the shares of the histogram's bins. */
  private Calibration.Horizon fit(Calibration.Horizon prior) {
    return new Calibration.Horizon(
        solve(0, prior.centre()), solve(EQUATIONS, prior.width()), shares(prior.errors()));
  }

  /** The weights of the regressors that both drivers have. */
  private static double[] common(double[] weights) {
    double[] common = weights.clone();
    common[Stretch.ROUTE_FEATURE] = 0;
    return common;
  }

  /**
   * A fit less what may be the luck of a few hours in the fit of the {@code traffic}. What is not
   * yet believed of the width at known hours still holds for new ones, where it was learned.
   */
  private static Calibration.Horizon believed(
      Calibration.Horizon fit, Calibration.Horizon traffic, double knownHours) {
    double[] centre = fit.centre().clone();
    for (int k : Stretch.SHARED_FEATURES) {
      centre[k] -= doubted(traffic.centre()[k], knownHours / TUNING.imaginedCentreHours());
    }
    double[] width = fit.width().clone();
    double doubted =
        doubted(traffic.width()[0] - TUNING.usualWidth(), knownHours / TUNING.imaginedWidthHours());
    width[0] -= doubted;
    width[Stretch.NOVELTY] += doubted;
    return new Calibration.Horizon(centre, width, quantiles(fit.errors()));
  }

  /** The part of a correction that may be the luck of a few hours, given so much evidence. */
  private static double doubted(double correction, double evidence) {
    return Math.max(-TUNING.mostLuck(), Math.min(TUNING.mostLuck(), correction)) / (1 + evidence);
  }

  private double count() {
    return Arrays.stream(sums, HISTOGRAM, sums.length).sum();
  }

  private void regress(int start, double[] features, double target, double weight) {
    int k = start;
    for (int row = 0; row < N; row++) {
      for (int column = 0; column <= row; column++) {
        sums[k++] += weight * features[row] * features[column];
      }
      sums[k++] += weight * features[row] * target;
    }
  }

  private double[] solve(int start, double[] prior) {
    SimpleMatrix left = new SimpleMatrix(N, N);
    SimpleMatrix right = new SimpleMatrix(N, 1);
    int k = start;
    for (int row = 0; row < N; row++) {
      for (int column = 0; column <= row; column++) {
        left.set(row, column, sums[k]);
        left.set(column, row, sums[k++]);
      }
      double inertia = start == 0 ? CENTRE_INERTIA[row] : TUNING.widthInertia();
      left.set(row, row, left.get(row, row) + inertia);
      right.set(row, sums[k++] + inertia * prior[row]);
    }
    return left.solve(right).getDDRM().getData();
  }

  private double[] shares(double[] prior) {
    double total = count() + TUNING.imaginedErrors();
    double[] shares = new double[BINS];
    Arrays.setAll(shares, k -> (sums[HISTOGRAM + k] + TUNING.imaginedErrors() * prior[k]) / total);
    return shares;
  }

  private static double[] quantiles(double[] shares) {
    double[] errors = new double[Calibration.SCORES];
    double below = 0;
    for (int k = 0, bin = 0; k < errors.length; k++) {
      double level = Normal.cdf(Calibration.scoreAt(k));
      for (; bin < BINS - 1 && below + shares[bin] < level; bin++) {
        below += shares[bin];
      }
      errors[k] = LOWEST_ERROR + BIN_WIDTH * (bin + (level - below) / shares[bin]);
    }
    return standardised(errors);
  }

  // The errors were measured against earlier centres and widths, which the regressions have since
  // corrected. Only their form is kept, or the same correction would be made twice.
  private static double[] standardised(double[] errors) {
    for (int round = 0; round < 4; round++) {
      double pull = 0;
      double size = 0;
      for (int k = 0; k < errors.length; k++) {
        double weight = Calibration.weightAt(k);
        pull += weight * Math.max(-TUNING.mostPull(), Math.min(TUNING.mostPull(), errors[k]));
        size += weight * Math.min(TUNING.mostStretch(), Math.abs(errors[k]));
      }
      for (int k = 0; k < errors.length; k++) {
        errors[k] = (errors[k] - pull) * MEAN_ABSOLUTE_NORMAL / size;
      }
    }
    return errors;
  }
}
