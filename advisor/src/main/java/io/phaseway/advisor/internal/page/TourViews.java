package io.phaseway.advisor.internal.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.guide.StopAdvice;
import io.phaseway.solver.internal.guide.StopStatus;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.streams.internal.live.Live;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the page shows of tours beyond their advice. */
final class TourViews {
  private static final int MOST_STOPS = 50;

  /** The page draws so many of a tour's later legs. */
  private static final int MOST_LEGS = 30;

  private TourViews() {}

  /** A stop that is still to be made, and whose it is. */
  record OpenStop(String vehicle, String trip, @JsonUnwrapped StopAdvice stop) {}

  /** The riskiest of the fleet's open stops, with figures over all of them. */
  record Risks(int tours, int open, double expectedLate, List<OpenStop> stops) {}

  static Risks risks(Stream<PublishedAdvice> fleet) {
    List<PublishedAdvice> tours = fleet.filter(said -> said.stops() != null).toList();
    List<OpenStop> open =
        tours.stream()
            .flatMap(
                said ->
                    requireNonNull(said.stops()).stream()
                        .filter(
                            stop -> is(stop, StopStatus.AHEAD) || is(stop, StopStatus.UNREACHABLE))
                        .map(stop -> new OpenStop(said.vehicle(), said.trip(), stop)))
            .toList();
    return new Risks(
        tours.size(),
        open.size(),
        open.stream()
            .mapToDouble(each -> 1 - Objects.requireNonNullElse(each.stop.onTimeProbability(), 1.0))
            .sum(),
        open.stream()
            .sorted(Comparator.comparingDouble(TourViews::rank).thenComparing(OpenStop::vehicle))
            .limit(MOST_STOPS)
            .toList());
  }

  /** The edges of the legs after the next stop, as the planner would choose them now. */
  static List<String> laterLegs(PublishedAdvice said, Live live) {
    Network network = live.network();
    List<Waypoint> places =
        Objects.requireNonNullElse(said.stops(), List.<StopAdvice>of()).stream()
            .filter(stop -> is(stop, StopStatus.AHEAD))
            .filter(stop -> stop.node() != null || stop.lat() != null)
            .limit(MOST_LEGS + 1)
            .map(
                stop ->
                    stop.node() != null
                        ? Waypoint.junction(network.requireNode(stop.node()))
                        : live.places().locate(stop.lat() + "," + stop.lon()))
            .toList();
    Situation situation = live.situation();
    return IntStream.range(1, places.size())
        .flatMap(
            k -> {
              Plan leg =
                  live.planner()
                      .plan(
                          Request.between(
                              places.get(k - 1),
                              places.get(k),
                              situation.fleetTimeMs(),
                              Request.Method.LEAST_MEAN),
                          situation);
              return IntStream.concat(
                  IntStream.of(leg.edge()).filter(edge -> edge >= 0), Arrays.stream(leg.route()));
            })
        .distinct()
        .mapToObj(network::edgeId)
        .toList();
  }

  private static double rank(OpenStop open) {
    return is(open.stop, StopStatus.UNREACHABLE)
        ? -1
        : Objects.requireNonNullElse(open.stop.onTimeProbability(), 2.0);
  }

  private static boolean is(StopAdvice stop, StopStatus status) {
    return stop.status().equals(status.label());
  }
}
