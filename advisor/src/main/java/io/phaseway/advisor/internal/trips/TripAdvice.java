package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.policy.Demand;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Advice as it is published, with what a reader needs to show it without the telemetry. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
record TripAdvice(
    @JsonUnwrapped Advice advice, @Nullable String enteredAt, @Nullable String deadline) {
  static TripAdvice of(Advice advice, Trip trip) {
    Long enteredMs = trip.enteredMs();
    return new TripAdvice(
        advice,
        enteredMs == null ? null : Instant.ofEpochMilli(enteredMs).toString(),
        trip.deadlineMs() == Demand.NO_DEADLINE
            ? null
            : Instant.ofEpochMilli(trip.deadlineMs()).toString());
  }
}
