package io.phaseway.solver;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopDetails;
import io.phaseway.solver.internal.tour.Stops;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** One stop of a {@link TourRequest}. Immutable: each method returns a changed copy. */
public final class TourStop {
  private final String place;

  /** All but the place, which only a router can look up. */
  private final Stop stop;

  private TourStop(String place, Stop stop) {
    this.place = place;
    this.stop = stop;
  }

  /** A stop at a node's id or a {@code "lat,lon"} point, with no window and no stated service. */
  public static TourStop at(String id, String place) {
    return new TourStop(place, Stop.at(id, Waypoint.junction(0)));
  }

  /** A break of that length, which is taken wherever the vehicle is. */
  public static TourStop breakOf(String id, Duration length) {
    StopDetails details =
        new StopDetails("", Double.NaN, Double.NaN, true, StopDetails.USUAL_NOTICE_S, null);
    return new TourStop("", Stop.at(id, Stop.NOWHERE).with(details)).service(length);
  }

  /** Stops of one customer share what is learned, wherever they are. */
  public TourStop customer(String customer) {
    StopDetails old = stop.details();
    return new TourStop(
        place,
        stop.with(
            new StopDetails(
                customer, old.lat(), old.lon(), old.isBreak(), old.noticeS(), old.data())));
  }

  /** Service starts no sooner than this. */
  public TourStop earliest(Instant earliest) {
    return new TourStop(place, stop.within(earliest.toEpochMilli(), stop.deadlineMs()));
  }

  /** The stop is on time if it is reached by then. */
  public TourStop deadline(Instant deadline) {
    return new TourStop(place, stop.within(stop.earliestMs(), deadline.toEpochMilli()));
  }

  /** The mean time spent there, which the model corrects by the fleet's own stops. */
  public TourStop service(Duration mean) {
    return new TourStop(
        place, stop.taking(mean.toMillis() / 1000.0, mean.isZero() ? 0 : Double.NaN));
  }

  /** The mean and the standard deviation of that time, which are taken as stated. */
  public TourStop service(Duration mean, Duration deviation) {
    return new TourStop(
        place, stop.taking(mean.toMillis() / 1000.0, deviation.toMillis() / 1000.0));
  }

  /** The ids of the stops that must come before this one in the best order. */
  public TourStop after(String... ids) {
    return new TourStop(place, copy(stop.place(), List.of(ids)));
  }

  Stop on(Places places) {
    try {
      return stop.isBreak() ? stop : copy(places.locate(place), stop.after());
    } catch (BadInputException e) {
      throw Stops.bad(stop.id(), String.valueOf(e.getMessage()));
    }
  }

  private Stop copy(Waypoint located, List<String> after) {
    return new Stop(
        stop.id(),
        located,
        stop.earliestMs(),
        stop.deadlineMs(),
        stop.serviceS(),
        stop.serviceSdS(),
        after,
        stop.details());
  }
}
