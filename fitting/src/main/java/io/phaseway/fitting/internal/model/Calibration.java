package io.phaseway.fitting.internal.model;

import java.util.Arrays;
import java.util.List;

/**
 * Corrects a forecast by how earlier ones came out. The log of the time is a centre plus a width
 * times an error. Centre and width are linear in the stretch's features, the error has a table of
 * quantiles, and all three are interpolated between the two nearest horizons.
 *
 * <p>There is such a law for each {@link Driver}. A route that the planner chose has the mixture of
 * both, by the chance that its vehicle keeps to it. Immutable.
 */
public final class Calibration {
  /** Horizons are 15 seconds, three times that, and so on up to about an hour. */
  public static final int HORIZONS = 6;

  /** Errors are tabulated at normal scores from −3 to 3. */
  public static final int SCORES = 25;

  private static final double SHORTEST_HORIZON_S = 15;
  private static final double LOG_GROWTH = Math.log(3);
  private static final double SCORE_STEP = 0.25;
  private static final double NARROWEST = 0.1;

  /** Changes nothing: a log-normal law with the PH-graph's own mean and variance. */
  public static final Calibration NONE = new Calibration(List.of(), List.of(), new double[0]);

  private final List<Horizon> onRoute;
  private final List<Horizon> ownWay;
  private final double[] keptShares;

  /**
   * What was learned at one horizon.
   *
   * @param centre the weight of each feature in the centre
   * @param width the weight of each feature in the width
   * @param errors the error at each normal score, strictly ascending
   */
  public record Horizon(double[] centre, double[] width, double[] errors) {}

  /** The law of the log of one stretch's time in seconds. */
  public record Law(double centre, double width, double[] errors) {
    /** The time at a normal score. */
    public double seconds(double score) {
      double position = score / SCORE_STEP + (SCORES - 1) / 2.0;
      int k = (int) Math.max(0, Math.min(SCORES - 2, position));
      return Math.exp(centre + width * (errors[k] + (position - k) * (errors[k + 1] - errors[k])));
    }

    /** The normal score of a time above 0. */
    public double score(double seconds) {
      double error = error(seconds);
      int found = Arrays.binarySearch(errors, error);
      int k = Math.max(0, Math.min(SCORES - 2, found < 0 ? -found - 2 : found));
      return scoreAt(k) + SCORE_STEP * (error - errors[k]) / (errors[k + 1] - errors[k]);
    }

    /** About the mixture with another law that has this weight: it has that centre and spread. */
    Law mixed(Law other, double weight) {
      double apart = other.centre - centre;
      double variance =
          (1 - weight) * width * width
              + weight * other.width * other.width
              + weight * (1 - weight) * apart * apart;
      double[] mixed = new double[SCORES];
      Arrays.setAll(mixed, k -> errors[k] + weight * (other.errors[k] - errors[k]));
      return new Law(centre + weight * apart, Math.sqrt(variance), mixed);
    }

    /** How many widths a time lies from the centre. */
    public double error(double seconds) {
      return (Math.log(seconds) - centre) / width;
    }
  }

  /**
   * {@code keptShares} gives, by horizon, the share of the fleet's trips that keep to the advice.
   */
  public Calibration(List<Horizon> onRoute, List<Horizon> ownWay, double[] keptShares) {
    this.onRoute = List.copyOf(onRoute);
    this.ownWay = List.copyOf(ownWay);
    this.keptShares = keptShares;
  }

  public static double scoreAt(int k) {
    return SCORE_STEP * (k - (SCORES - 1) / 2.0);
  }

  /** The probability of the scores that are nearest to the k-th. */
  public static double weightAt(int k) {
    return (k == SCORES - 1 ? 1 : Normal.cdf(scoreAt(k) + SCORE_STEP / 2))
        - (k == 0 ? 0 : Normal.cdf(scoreAt(k) - SCORE_STEP / 2));
  }

  /** The position of an expected time among the horizons, from 0 to just under the last. */
  public static double position(double meanS) {
    double position = Math.log(meanS / SHORTEST_HORIZON_S) / LOG_GROWTH;
    return Math.max(0, Math.min(HORIZONS - 1.000001, position));
  }

  public static double horizonS(int horizon) {
    return SHORTEST_HORIZON_S * Math.exp(horizon * LOG_GROWTH);
  }

  /** The factor on a stretch's time that is due to the trip's pace alone. */
  public double paceFactor(Stretch stretch) {
    return Math.exp(law(stretch).centre() - law(stretch.atUsualPace()).centre());
  }

  public Law law(Stretch stretch) {
    Law kept = law(stretch, Driver.ON_ROUTE);
    if (!stretch.advised() || onRoute.isEmpty()) {
      return kept;
    }
    double position = position(stretch.meanS());
    int low = (int) position;
    double fleetShare =
        keptShares[low] + (position - low) * (keptShares[low + 1] - keptShares[low]);
    return kept.mixed(law(stretch, Driver.OWN_WAY), 1 - stretch.adherence().chance(fleetShare));
  }

  public Law law(Stretch stretch, Driver driver) {
    List<Horizon> horizons = driver == Driver.ON_ROUTE ? onRoute : ownWay;
    double[] errors = new double[SCORES];
    if (horizons.isEmpty()) {
      double variance = Math.max(1e-12, stretch.ownLogVariance());
      Arrays.setAll(errors, Calibration::scoreAt);
      return new Law(Math.log(stretch.meanS()) - variance / 2, Math.sqrt(variance), errors);
    }
    double position = position(stretch.meanS());
    Horizon low = horizons.get((int) position);
    Horizon high = horizons.get((int) position + 1);
    double part = position - (int) position;
    double[] features = stretch.features(driver);
    double[] centreFeatures = stretch.centreFeatures(driver);
    double centre = 0;
    double width = 0;
    for (int k = 0; k < features.length; k++) {
      centre += centreFeatures[k] * (low.centre[k] + part * (high.centre[k] - low.centre[k]));
      width += features[k] * (low.width[k] + part * (high.width[k] - low.width[k]));
    }
    for (int k = 0; k < SCORES; k++) {
      errors[k] = low.errors[k] + part * (high.errors[k] - low.errors[k]);
    }
    double variance = stretch.logVariance(driver);
    return new Law(
        Math.log(stretch.meanS()) - variance / 2 + centre,
        Math.sqrt(variance) * Math.max(NARROWEST, width),
        errors);
  }
}
