package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies one believed event to a trip's position, goal and driving record. */
final class Movement {
  private Movement() {}

  /** How an event finishes a trip that is under way, and when. */
  record Finish(Trip.Stage stage, long atMs) {}

  /** Returns how the event finishes the trip, or null if the trip goes on. */
  static @Nullable Finish apply(Trip trip, Event event, PhGraph graph, Consumer<Lesson> lessons) {
    if (event instanceof Event.Start start) {
      trip.eventMs = Math.max(trip.eventMs, start.atMs());
      return announce(trip, start, graph, lessons);
    }
    return trip.tour == null
            || !(trip.watchesStopsAt(event.atMs()) || event instanceof Event.StopReport)
        ? report(trip, event, graph, lessons)
        : new StopVisits(trip, trip.tour, graph, lessons)
            .apply(event, () -> report(trip, event, graph, lessons));
  }

  private static @Nullable Finish report(
      Trip trip, Event event, PhGraph graph, Consumer<Lesson> lessons) {
    long atMs = event.atMs();
    trip.eventMs = Math.max(trip.eventMs, atMs);
    if (event instanceof Event.StopReport) {
      return null;
    }
    trip.reportedMs = Math.max(trip.reportedMs, atMs);
    if (event instanceof Event.OnEdge report) {
      return move(trip, report, graph, lessons);
    }
    if (event instanceof Event.Blocked blocked) {
      trip.blockedEdges.add(blocked);
      return null;
    }
    if (event instanceof Event.End) {
      trip.endedMs = Math.max(trip.endedMs, atMs);
      if (trip.gps != null && atMs >= trip.gps.trace().lastMs()) {
        trip.gps.finish(trip, graph, lessons);
      }
      if (!trip.underWay()) {
        trip.driving.finish(graph.network(), lessons);
      }
    } else {
      Pauses pauses = trip.driving.pauses;
      pauses.mark(atMs, event instanceof Event.Resumed);
      if (event instanceof Event.Paused paused && pauses.openSinceMs() == atMs) {
        pauses.untilMs = paused.untilMs();
      }
    }
    if (!(event instanceof Event.Resumed)
        && atMs >= trip.position.enteredMs
        && ArrivalRule.byStopping(trip, graph.network())) {
      return new Finish(Trip.Stage.ARRIVED, atMs);
    }
    if (event instanceof Event.End) {
      return trip.filter.officeTimeMs(atMs) >= trip.announcedMs
          ? new Finish(Trip.Stage.ENDED, trip.eventMs)
          : null;
    }
    trip.lastAdvice.promiseAnew(false);
    return null;
  }

  private static @Nullable Finish announce(
      Trip trip, Event.Start start, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    if (trip.tour != null && start.stops() != null && start.atMs() > trip.announcedMs) {
      new StopStatuses(trip, trip.tour, graph, lessons).settleAll();
    }
    if (!Announcements.apply(trip, start, network, lessons) || trip.destination == null) {
      return null;
    }
    if (trip.tour != null) {
      new StopVisits(trip, trip.tour, graph, lessons).beginIfThere(start.atMs());
    } else if (ArrivalRule.there(trip, network)) {
      return new Finish(Trip.Stage.ARRIVED, trip.position.atMs);
    }
    // The end can overtake the announcement.
    return trip.endedMs > start.atMs() ? new Finish(Trip.Stage.ENDED, trip.eventMs) : null;
  }

  private static @Nullable Finish move(
      Trip trip, Event.OnEdge report, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    Position position = trip.position;
    int edge = report.edge();
    boolean newer = position.precedes(report, network);
    boolean whole =
        !(position.partial && position.isOn(edge))
            && !Plausibility.tooFast(report, network)
            && !trip.driving.pauses.isBesideStop(report.enteredMs(), report.atMs());
    if (report instanceof Event.Traversal traversal) {
      trip.driving.reported(graph, traversal, whole, lessons);
    } else if (newer && report instanceof Event.Progress progress) {
      trip.driving.progressed(graph, progress, whole, lessons);
    }
    if (!newer) {
      boolean reached =
          trip.destination != null
              && report.fraction() >= trip.destination.fractionOn(network, edge)
              && (trip.destination.isJunction() ? report.atMs() : report.enteredMs())
                  > trip.announcedMs;
      return reached ? new Finish(Trip.Stage.ARRIVED, report.atMs()) : null;
    }
    Finish finish =
        ArrivalRule.by(trip, report, network)
            ? new Finish(Trip.Stage.ARRIVED, ArrivalRule.atMs(trip, report, network))
            : null;
    trip.lastAdvice.moved(position.isOn(edge) ? -1 : edge);
    if (report instanceof Event.Traversal) {
      trip.blockedEdges.passed(edge);
    }
    position.enter(edge, network.rules().of(trip.kindIn(network)));
    position.move(report);
    // The vehicle's own movement sets the trip's clock, also back from a time that was wrong.
    if (trip.eventMs > report.atMs() + TUNING.aheadMs()) {
      trip.eventMs = Math.max(trip.announcedMs, report.atMs());
      trip.reportedMs = report.atMs();
    }
    return finish;
  }
}
