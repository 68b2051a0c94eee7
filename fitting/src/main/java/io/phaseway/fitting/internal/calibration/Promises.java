package io.phaseway.fitting.internal.calibration;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well forecasts have come true.
 *
 * @param outcomes the stretches of finished trips that the calibration has learned from
 * @param bands trips and stops with a real deadline, by the chance they were given; bands without
 *     one are left out
 * @param keptToAdvice those of them whose vehicle kept to the advice
 */
public record Promises(long outcomes, List<Band> bands, List<Band> keptToAdvice) {
  /** The mean chance promised to a number of trips, and the share of them that were on time. */
  public record Band(long trips, double promised, double observed) {}

  /** All bands together, or null before the first trip. */
  public static @Nullable Band overall(List<Band> bands) {
    long trips = bands.stream().mapToLong(Band::trips).sum();
    return trips == 0
        ? null
        : new Band(
            trips,
            bands.stream().mapToDouble(band -> band.trips() * band.promised()).sum() / trips,
            bands.stream().mapToDouble(band -> band.trips() * band.observed()).sum() / trips);
  }
}
