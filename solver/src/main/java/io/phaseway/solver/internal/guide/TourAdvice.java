package io.phaseway.solver.internal.guide;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that advice gains on a tour.
 *
 * @param nextStop the first stop that is ahead; null if none is
 * @param expectedLateStops null while the forecast of a long tour has yet to catch up with a change
 *     of its stops
 */
public record TourAdvice(
    @Nullable String nextStop, @Nullable Double expectedLateStops, List<StopAdvice> stops) {

  /**
   * Whether the stops, their order or a chance differ enough from those of earlier advice to be
   * published.
   */
  boolean isNews(TourAdvice told) {
    return stops.size() != told.stops.size()
        || IntStream.range(0, stops.size())
            .anyMatch(
                k -> {
                  StopAdvice now = stops.get(k);
                  StopAdvice then = told.stops.get(k);
                  return !now.stop().equals(then.stop())
                      || !now.status().equals(then.status())
                      || Math.abs(chance(now) - chance(then)) >= TripTuning.TUNING.newsworthy();
                });
  }

  static double chance(StopAdvice stop) {
    return Objects.requireNonNullElse(stop.onTimeProbability(), 1.0);
  }
}
