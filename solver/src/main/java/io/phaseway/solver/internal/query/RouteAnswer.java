package io.phaseway.solver.internal.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.solver.internal.guide.Advice;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One advice, with the quantiles of the time to go and how long the solve took. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RouteAnswer(
    @JsonUnwrapped Advice advice,
    @Nullable List<Double> quantilesS,
    double solveMs,
    @Nullable String latestDeparture) {
  RouteAnswer(Advice advice, @Nullable List<Double> quantilesS, double solveMs) {
    this(advice, quantilesS, solveMs, null);
  }

  /** Times the work on the caller's clock, which counts nanoseconds. */
  public static RouteAnswer timed(LongSupplier nanos, Supplier<RouteAnswer> work) {
    long before = nanos.getAsLong();
    RouteAnswer answer = work.get();
    return new RouteAnswer(
        answer.advice(),
        answer.quantilesS(),
        Math.round((nanos.getAsLong() - before) / 1e4) / 100.0,
        answer.latestDeparture());
  }
}
