package io.phaseway.solver;

import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.query.TourAnswer;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A tour's stops in order, with what is expected of each. Immutable. */
public final class TourPlan {
  private final TourAnswer answer;

  /** A span of time with a middle: it begins at one quantile and ends at another. */
  public record Span(Instant from, Instant median, Instant until) {}

  /** One stop of the plan. */
  public static final class Visit {
    private final TourAnswer.PlannedStop planned;

    private Visit(TourAnswer.PlannedStop planned) {
      this.planned = planned;
    }

    public String id() {
      return planned.advice().stop();
    }

    /** From the 10% quantile to the 90% one; empty if the stop cannot be reached. */
    public Optional<Span> arrival() {
      return span(planned.advice().arrival());
    }

    /** Empty if the stop has no deadline. */
    public OptionalDouble onTimeProbability() {
      Double chance = planned.advice().onTimeProbability();
      return chance == null ? OptionalDouble.empty() : OptionalDouble.of(chance);
    }

    /** Whether it has less than the wanted chance, or cannot be reached. */
    public boolean atRisk() {
      return Boolean.TRUE.equals(planned.atRisk());
    }

    /** For a stop with no deadline, the window that can be promised with the wanted chance. */
    public Optional<Span> promise() {
      return Optional.ofNullable(planned.promise())
          .flatMap(
              window ->
                  arrival()
                      .map(
                          arrival -> {
                            Instant from = Instant.parse(window.from());
                            return new Span(
                                from,
                                Collections.max(List.of(from, arrival.median())),
                                Instant.parse(window.until()));
                          }));
    }

    /** The edge ids of the way there from the stop before. */
    public List<String> edges() {
      return Objects.requireNonNullElse(planned.route(), List.of());
    }
  }

  TourPlan(TourAnswer answer) {
    this.answer = answer;
  }

  public List<Visit> stops() {
    return answer.stops().stream().map(Visit::new).toList();
  }

  public double expectedLateStops() {
    return answer.expectedLateStops();
  }

  public double expectedDrivingS() {
    return answer.expectedDrivingS();
  }

  /**
   * When the tour is over, from the 10% quantile to the 90% one; empty if its destination cannot be
   * reached.
   */
  public Optional<Span> finish() {
    return span(answer.finish());
  }

  /**
   * Empty if no probability was given, no stop has a deadline, or no start gives every stop that
   * chance.
   */
  public Optional<Instant> latestDeparture() {
    return Optional.ofNullable(answer.latestDeparture()).map(Instant::parse);
  }

  private static Optional<Span> span(Advice.@Nullable Arrival quantiles) {
    return Optional.ofNullable(quantiles)
        .map(
            each ->
                new Span(
                    Instant.parse(each.p10()),
                    Instant.parse(each.p50()),
                    Instant.parse(each.p90())));
  }
}
