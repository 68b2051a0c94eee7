package io.phaseway.solver.internal.tour;

import io.phaseway.network.internal.graph.Waypoint;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stops that one vehicle has yet to make, in order.
 *
 * @param finish the destination after the last stop, with its deadline; null if the tour ends there
 * @param lateCostS the driving that one late stop is worth
 */
public record Tour(List<Stop> stops, @Nullable Stop finish, double lateCostS) {

  /** A destination as the last place of a tour; null for none. */
  public static @Nullable Stop finishAt(@Nullable Waypoint destination, long deadlineMs) {
    return destination == null ? null : Stop.at("", destination).within(Stop.ANY_TIME, deadlineMs);
  }

  public Tour with(List<Stop> others) {
    return new Tour(others, finish, lateCostS);
  }

  /** The stops and then the finish. */
  public List<Stop> places() {
    return Stream.concat(stops.stream(), Stream.ofNullable(finish)).toList();
  }
}
