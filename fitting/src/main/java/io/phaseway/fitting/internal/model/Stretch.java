package io.phaseway.fitting.internal.model;

import java.util.List;

/**
 * What the PH-graph expects of the rest of a route, and what the trip showed before it: all that
 * the calibration goes by.
 *
 * @param meanS the expected time
 * @param variance that of the time, if the levels are right
 * @param doubt the variance of the mean itself, from how little the edges have been driven
 * @param allDayS the expected time if every edge were at its mean over all hours
 * @param novelty 1 at a time of day that the fleet has never driven, near 0 at a well-known one
 * @param pastS the expected time of what the trip has driven already
 * @param pace the time that this took over the time expected
 * @param vehicleLogPace the log of the same for the vehicle's earlier trips
 * @param advised whether Phaseway chose the route. Such a route leans to edges that merely look
 *     quick, and is changed on news
 * @param adherence how the vehicle has kept to such routes
 */
public record Stretch(
    double meanS,
    double variance,
    double doubt,
    double allDayS,
    double novelty,
    double pastS,
    double pace,
    double vehicleLogPace,
    boolean advised,
    Adherence adherence) {
  /** The number of values that {@link #features} gives. */
  public static final int FEATURES = 8;

  /** The positions of the regressors whose bias all the trips of a known hour have in common. */
  public static final List<Integer> SHARED_FEATURES = List.of(0, 2, 3, 7);

  /** The position of the novelty. */
  public static final int NOVELTY = 4;

  // Before any trip has finished, all edges of a trip are taken to share an error of a tenth.
  private static final double SHARED_VARIANCE = 0.01;

  /** And a driver's own choice of roads is taken to add an error of a fifth. */
  private static final double CHOICE_VARIANCE = 0.04;

  private static final double SHORT_PAST_S = 60;
  private static final double LONG_PAST_S = 600;

  /** A route whose mean is in doubt by a tenth is about as unknown as they come. */
  private static final double DOUBT_SCALE = 10;

  /** The position of the regressor that differs between the two kinds of {@link Driver}. */
  public static final int ROUTE_FEATURE = 6;

  /** For a vehicle of whose adherence nothing is known. */
  public Stretch(
      double meanS,
      double variance,
      double doubt,
      double allDayS,
      double novelty,
      double pastS,
      double pace,
      double vehicleLogPace,
      boolean advised) {
    this(
        meanS,
        variance,
        doubt,
        allDayS,
        novelty,
        pastS,
        pace,
        vehicleLogPace,
        advised,
        Adherence.UNKNOWN);
  }

  /** This stretch and then another, as one drive. */
  public Stretch then(Stretch next) {
    return new Stretch(
        meanS + next.meanS,
        variance + next.variance,
        doubt + next.doubt,
        allDayS + next.allDayS,
        novelty,
        pastS,
        pace,
        vehicleLogPace,
        advised,
        adherence);
  }

  /** The same after a trip has driven for so many expected seconds at a pace. */
  public Stretch after(double drivenS, double shownPace) {
    return new Stretch(
        meanS,
        variance,
        doubt,
        allDayS,
        novelty,
        drivenS,
        shownPace,
        vehicleLogPace,
        advised,
        adherence);
  }

  /** The same for a trip and a vehicle that have kept the expected pace. */
  Stretch atUsualPace() {
    return new Stretch(meanS, variance, doubt, allDayS, novelty, pastS, 1, 0, advised, adherence);
  }

  /** The variance of the log of the time under the PH-graph alone. */
  public double ownLogVariance() {
    return Math.log1p(variance / (meanS * meanS));
  }

  /** The same with the doubt, the error that all edges share, and that of a driver's choice. */
  public double logVariance(Driver driver) {
    return Math.log1p((variance + doubt) / (meanS * meanS))
        + SHARED_VARIANCE
        + (driver == Driver.OWN_WAY ? CHOICE_VARIANCE : 0);
  }

  /**
   * The regressors of the calibration: a constant, the trip's pace as far as it is believed yet,
   * how new the trip is, how congested the hour, how new the hour is, the vehicle's pace, and
   * whether the route is advised or, for a driver who may leave it, how little it has been driven.
   * The last position is for {@link #centreFeatures}.
   */
  public double[] features(Driver driver) {
    return new double[] {
      1,
      Math.max(-1, Math.min(1, Math.log(pace))) * pastS / (pastS + LONG_PAST_S),
      // A driver's own way is learned from the starts of legs, and every plan is such a start.
      driver == Driver.OWN_WAY ? 1 : SHORT_PAST_S / (pastS + SHORT_PAST_S),
      Math.max(-1, Math.min(1, Math.log(meanS / allDayS))),
      novelty,
      vehicleLogPace,
      driver == Driver.OWN_WAY
          ? Math.min(1, DOUBT_SCALE * Math.sqrt(doubt) / meanS)
          : advised ? 1 : 0,
      0
    };
  }

  /**
   * The regressors of the centre. The last is the horizon, so that a trend between two horizons is
   * followed. At a new hour the levels trail the traffic, which they will not do the next day, so
   * there all bias but the pace's is put down to novelty.
   */
  public double[] centreFeatures(Driver driver) {
    double[] features = features(driver);
    features[FEATURES - 1] = Calibration.position(meanS) - Calibration.HORIZONS / 2.0;
    for (int k : SHARED_FEATURES) {
      features[k] *= 1 - novelty;
    }
    return features;
  }
}
