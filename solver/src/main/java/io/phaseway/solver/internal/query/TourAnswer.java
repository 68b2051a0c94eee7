package io.phaseway.solver.internal.query;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.StopAdvice;
import io.phaseway.solver.internal.guide.StopStatus;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.tour.DayForecast;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.LatestDeparture;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A tour that is planned ahead.
 *
 * @param at when the vehicle sets off
 * @param probability the chance that a stop needs in order not to be at risk
 * @param finish when the destination is reached or, without one, the last service is over; null if
 *     the destination cannot be reached
 * @param finishRoute the edges from the last stop to the destination; null if there is none
 * @param onTimeProbability that of the finish, if the destination has a deadline or the shift an
 *     end
 * @param reason why the destination cannot be reached
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record TourAnswer(
    String at,
    double probability,
    List<PlannedStop> stops,
    double expectedLateStops,
    double expectedDrivingS,
    double expectedWaitingS,
    Advice.@Nullable Arrival finish,
    @Nullable List<String> finishRoute,
    @Nullable Double onTimeProbability,
    @Nullable String reason,
    @Nullable String latestDeparture) {
  public static final double USUAL_PROBABILITY = 0.9;

  /**
   * A stop as in advice, and more.
   *
   * @param atRisk null unless it has a deadline or cannot be reached
   * @param promise for a stop with no deadline, the window in which it is reached with the wanted
   *     chance
   * @param route the edges that lead to it from the junction after the stop before
   */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record PlannedStop(
      @JsonUnwrapped StopAdvice advice,
      @Nullable Boolean atRisk,
      @Nullable Window promise,
      @Nullable List<String> route,
      @Nullable String reason) {}

  /** From one instant to another. */
  public record Window(String from, String until) {}

  /**
   * What is asked.
   *
   * @param finish null if the tour ends at its last stop
   * @param probability null if no latest departure is wanted
   */
  public record Asked(
      VehicleKind kind,
      Waypoint from,
      StopList stops,
      @Nullable Stop finish,
      long atMs,
      @Nullable Double probability) {}

  public static TourAnswer of(Planner planner, Situation situation, Asked asked) {
    double wanted =
        asked.probability == null
            ? USUAL_PROBABILITY
            : LatestDeparture.requireProbability(asked.probability);
    if (asked.stops.stops().isEmpty()) {
      throw new BadInputException("a tour needs at least one stop");
    }
    TourPlanner tours = new TourPlanner(planner, situation);
    long atMs = Math.max(asked.atMs, asked.stops.shift().startMs());
    Departure departure = Departure.of(asked.from, atMs).by(asked.kind);
    Tour given =
        new Tour(asked.stops.stops(), asked.finish, asked.stops.costs(), asked.stops.shift());
    Tour tour = asked.stops.best() ? tours.best(given, departure) : given;
    DayForecast day = tours.forecast(tour, departure);
    OptionalLong latestMs =
        asked.probability == null
            ? OptionalLong.empty()
            : tours.latestDeparture(tour, departure, wanted);
    DayForecast.Visit last = asked.finish == null ? null : day.visits().get(tour.stops().size());
    return new TourAnswer(
        StopAdvice.after(atMs, 0),
        wanted,
        day.visits().stream()
            .limit(tour.stops().size())
            .map(visit -> planned(visit, atMs, wanted, situation.graph().network()))
            .toList(),
        requireNonNull(Advice.chance(day.lateStops())),
        Advice.seconds(day.drivingS()),
        Advice.seconds(day.waitingS()),
        last == null || last.reachable() ? StopAdvice.arrival(atMs, day.end()::quantile) : null,
        last != null && last.reachable() ? route(last, situation.graph().network()) : null,
        Advice.chance(
            last != null && (!last.reachable() || last.stop().deadlineMs() == tour.endDeadlineMs())
                ? last.chance()
                : tour.endDeadlineMs() == Stop.NO_DEADLINE
                    ? Double.NaN
                    : day.end().probability((tour.endDeadlineMs() - atMs) / 1000.0)),
        last == null ? null : last.noWay(),
        latestMs.isPresent() ? StopAdvice.after(latestMs.getAsLong(), 0) : null);
  }

  private static PlannedStop planned(
      DayForecast.Visit visit, long atMs, double wanted, Network network) {
    Stop stop = visit.stop();
    if (!visit.reachable()) {
      return new PlannedStop(
          StopAdvice.of(stop, StopStatus.UNREACHABLE, network).expecting(visit.chance(), null),
          true,
          null,
          null,
          visit.noWay());
    }
    Forecast arrival = visit.arrival();
    // A vehicle that comes before the stop opens waits, so nothing earlier is promised.
    DoubleFunction<String> begun =
        share -> StopAdvice.after(atMs, Math.max(stop.earliestS(atMs), arrival.quantile(share)));
    return new PlannedStop(
        StopAdvice.of(stop, StopStatus.AHEAD, network)
            .expecting(visit.chance(), StopAdvice.arrival(atMs, arrival::quantile)),
        stop.hasDeadline() ? visit.chance() < wanted : null,
        stop.hasDeadline()
            ? null
            : new Window(begun.apply((1 - wanted) / 2), begun.apply((1 + wanted) / 2)),
        route(visit, network),
        null);
  }

  private static List<String> route(DayForecast.Visit visit, Network network) {
    return Arrays.stream(visit.route()).mapToObj(network::edgeId).toList();
  }
}
