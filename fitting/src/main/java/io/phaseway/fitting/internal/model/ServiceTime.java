package io.phaseway.fitting.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * How long vehicles stay at one customer. The time is a draw from the shape raised to the power,
 * scaled to the mean.
 *
 * @param shape that of the fleet's stops, across customers
 * @param power 1 for an unknown customer, and less as its own visits narrow the time down
 * @param visits the weight of the visits that are remembered
 */
public record ServiceTime(
    double meanS,
    double sdS,
    HyperErlang shape,
    double power,
    double visits,
    @Nullable Parking parking) {

  /** The time at a stop over its stated time, until a fleet has shown better: it varies by half. */
  public static final HyperErlang STATED_SHAPE = HyperErlang.withMoments(1, 0.5);

  /**
   * Where vehicles stand for a customer.
   *
   * @param spreadM the root mean square of their distances from there
   */
  public record Parking(double lat, double lon, double spreadM, double visits) {}

  /** The deviation of the log of the time, were it log-normal; 0 for no time at all. */
  public double logSd() {
    return meanS > 0 ? Math.sqrt(Math.log1p(sdS * sdS / (meanS * meanS))) : 0;
  }

  /** For a customer of whom nothing is known: so many seconds times a draw from the shape. */
  public static ServiceTime of(double unitS, HyperErlang shape) {
    return new ServiceTime(
        unitS * shape.mean(), unitS * Math.sqrt(Shapes.variance(shape)), shape, 1, 0, null);
  }
}
