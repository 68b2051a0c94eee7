package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.GpsTuning.GPS;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.MatchedEdge;
import io.phaseway.network.internal.match.MatchedPosition;
import io.phaseway.network.internal.match.RoadTimes;
import io.phaseway.network.internal.match.StandTuning;
import io.phaseway.network.internal.match.Trace;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows a vehicle by its GPS fixes, and turns them into the events that a trip's rules know. The
 * trip moves with the likeliest match at once, but the model learns only from settled edges.
 *
 * <p>A vehicle has one of these. It is stored with whichever of its trips had its last fix.
 */
final class GpsTracking {
  private static final long MOVING = Long.MIN_VALUE;

  /** A matched position has not left its edge, even if it is drawn at the very end. */
  private static final double LAST_FRACTION = 0.9999;

  private final Trace trace;

  /** Since when the vehicle has been at a stop that is not traffic. */
  private long stoppedMs = MOVING;

  /** Whether the driver had announced that stop, and so will end it too. */
  private boolean announced;

  private @Nullable MatchedPosition position;

  GpsTracking(Network network) {
    trace = new Trace(network);
  }

  GpsTracking(Network network, ByteReader in) {
    trace = Trace.fromBytes(network, in.bytes());
    stoppedMs = in.whole();
    announced = in.flag();
  }

  void write(ByteWriter out) {
    out.bytes(trace.toBytes()).whole(stoppedMs).flag(announced);
  }

  Trace trace() {
    return trace;
  }

  /** Where the last fix put the vehicle; null if there has been none since the trip was decoded. */
  @Nullable MatchedPosition position() {
    return position;
  }

  /** Applies a fix to the trip, whose last plan is given. Returns how that finishes it, or null. */
  Movement.@Nullable Finish apply(
      Trip trip, Fix fix, @Nullable Plan plan, PhGraph graph, Consumer<Lesson> lessons) {
    RoadTimes times = new ModelTimes(trip, graph, fix.atMs());
    Trace.Use use = trace.add(fix, times, edge -> learn(trip, edge, graph, lessons));
    trip.eventMs = Math.max(trip.eventMs, fix.atMs());
    trip.reportedMs = Math.max(trip.reportedMs, fix.atMs());
    if (use != Trace.Use.NEWEST || trace.doubtsNewest()) {
      return null;
    }
    MatchedPosition at = trace.position(edge -> isExpected(edge, plan));
    position = at;
    boolean stopped = times.isStop(at, trace.stoodS());
    resume(trip, stopped, graph, lessons);
    Movement.Finish finish =
        fix.atMs() >= trip.position.atMs ? move(trip, at, fix.atMs(), graph, lessons) : null;
    if (finish == null && stopped) {
      finish = stop(trip, at, times, graph, lessons);
    }
    return finish;
  }

  /** Why a fix cannot be used, or null if it can. */
  Step.@Nullable Verdict refusal(Event.Located event, Situation situation) {
    long presentMs = situation.wallClockMs() + TripTuning.TUNING.aheadMs();
    if (!trace.isEmpty()
        && event.atMs() > presentMs
        && event.atMs() - trace.lastMs() > TripTuning.TUNING.aheadMs()
        && trace.lastMs() <= situation.wallClockMs()) {
      return new Step.Verdict(
          event,
          false,
          Step.Fault.STRAY_TIME,
          "the position is dated in the future, and the vehicle's last one was not");
    }
    return trace.isTooLate(event.atMs())
        ? new Step.Verdict(
            event,
            false,
            Step.Fault.LATE_POSITION,
            "the vehicle's drive is already matched up to " + Instant.ofEpochMilli(trace.lastMs()))
        : null;
  }

  /** The drive is over: learns from what had not settled yet. */
  void finish(Trip trip, PhGraph graph, Consumer<Lesson> lessons) {
    trace.finish(
        new ModelTimes(trip, graph, trace.lastMs()), edge -> learn(trip, edge, graph, lessons));
    // A recorded trip has a name but no destination, and lasts until its last fix.
    if (!trip.id().isEmpty() && !trip.announced()) {
      trip.driving.lingeredUntil(trace.lastMs(), GPS.parkedS());
    }
  }

  private static void learn(
      Trip trip, MatchedEdge driven, PhGraph graph, Consumer<Lesson> lessons) {
    trip.driving.lingeredUntil(driven.enteredMs(), StandTuning.DEFAULT.stopS());
    if (driven.whole()) {
      Event.Traversal traversal =
          new Event.Traversal(
              driven.edge(), driven.enteredMs(), driven.exitedMs(), driven.fixIntervalMs());
      trip.driving.traversed(
          graph,
          traversal,
          driven.pausedMs(),
          !Plausibility.tooFast(traversal, graph.network()),
          lessons);
      trip.blockedEdges.passed(driven.edge());
    } else {
      trip.driving.drovePart(graph, driven);
    }
  }

  /** Ends the stop that the vehicle has left. */
  private void resume(Trip trip, boolean stopped, PhGraph graph, Consumer<Lesson> lessons) {
    Trace.Stop left = trace.leftStop();
    if (left != null && stoppedMs == MOVING) {
      pause(trip, left.fromMs(), graph, lessons);
    }
    if (stoppedMs == MOVING || (stopped && left == null)) {
      return;
    }
    // If it still stands, other vehicles have shown a jam, and none of the time was a stop.
    boolean queued = trace.stoodS() >= StandTuning.DEFAULT.stopS();
    long untilMs = left != null ? left.untilMs() : queued ? stoppedMs : trace.lastMs();
    if (!announced && trip.driving.pauses.openAt(trace.lastMs())) {
      Event.Resumed resumed = new Event.Resumed(Math.max(stoppedMs, untilMs));
      if (!trip.id().isEmpty() && trip.tour == null && untilMs - stoppedMs < 1000 * GPS.parkedS()) {
        // No edge learns it, but the trip's forecast had to cover it.
        trip.driving.tracker().lingered((resumed.atMs() - stoppedMs) / 1000.0);
      }
      if (stoppedMs > trip.startedMs) {
        infer(trip, resumed, graph, lessons);
      } else {
        trip.driving.pauses.mark(resumed.atMs(), true);
      }
    }
    stoppedMs = MOVING;
  }

  private void pause(Trip trip, long sinceMs, PhGraph graph, Consumer<Lesson> lessons) {
    stoppedMs = sinceMs;
    announced = trip.driving.pauses.openAt(trace.lastMs());
    if (announced) {
      return;
    }
    if (sinceMs > trip.startedMs) {
      infer(trip, new Event.Paused(sinceMs), graph, lessons);
    } else {
      // It has yet to set off, which is no break in the trip.
      trip.driving.pauses.mark(sinceMs, false);
    }
  }

  /**
   * Applies the start or end of a stop that nobody announced. That is no arrival anywhere on the
   * destination's edge. Nor does it excuse the promise, since it may be a queue.
   */
  private static void infer(Trip trip, Event event, PhGraph graph, Consumer<Lesson> lessons) {
    double promised = trip.lastAdvice.promised;
    Movement.apply(trip, event, graph, lessons);
    trip.lastAdvice.promised = promised;
  }

  private static Movement.@Nullable Finish move(
      Trip trip, MatchedPosition at, long atMs, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    if (at.offRoad()) {
      network.spatialIndex().near(at.lat(), at.lon(), GPS.offRoadM()).stream()
          .min(Comparator.comparingDouble(SpatialIndex.Projection::offM))
          .map(
              road ->
                  Waypoint.on(
                      road.edge(), network.spatialIndex().fraction(road.edge(), road.alongM())))
          .ifPresent(road -> trip.position.start(road, atMs));
      return null;
    }
    // With sparse fixes the destination may lie on an edge that no fix fell on.
    Movement.Finish finish = null;
    for (MatchedEdge passed : at.passed()) {
      if (finish == null && passed.exitedMs() > trip.position.atMs) {
        finish =
            progress(
                trip,
                passed.from(),
                new Event.Progress(
                    passed.edge(), passed.enteredMs(), passed.exitedMs(), passed.to()),
                graph,
                lessons);
      }
    }
    double goal =
        trip.destination == null || !trip.underWay()
            ? Double.NaN
            : trip.destination.fractionOn(network, at.edge());
    boolean reached =
        (goal - at.fraction()) * network.spatialIndex().lengthM(at.edge()) <= GPS.reachedM();
    double fraction =
        reached ? Math.max(goal, at.fraction()) : Math.min(LAST_FRACTION, at.fraction());
    return finish != null
        ? finish
        : progress(
            trip,
            at.from(),
            new Event.Progress(at.edge(), at.enteredMs(), atMs, fraction),
            graph,
            lessons);
  }

  private static Movement.@Nullable Finish progress(
      Trip trip, double from, Event.Progress progress, PhGraph graph, Consumer<Lesson> lessons) {
    Position position = trip.position;
    int edge = progress.edge();
    // Where a match begins or is corrected, the vehicle is placed; it has not driven past anything.
    boolean corrected =
        position.edge() == edge
            || (position.edge() >= 0
                && graph.network().from(position.edge()) == graph.network().to(edge)
                && progress.enteredMs() < position.enteredMs);
    if (!position.isOn(edge) && (from > 0 || corrected)) {
      position.start(Waypoint.on(edge, Math.min(LAST_FRACTION, from)), progress.enteredMs());
    }
    position.partial |= from > 0 && position.isOn(edge);
    return Movement.apply(trip, progress, graph, lessons);
  }

  private Movement.@Nullable Finish stop(
      Trip trip, MatchedPosition at, RoadTimes times, PhGraph graph, Consumer<Lesson> lessons) {
    if (stoppedMs == MOVING) {
      pause(trip, trace.arrivedMs(times), graph, lessons);
    }
    Network network = graph.network();
    if (trace.stoodS() >= GPS.parkedS()) {
      trip.driving.finish(lessons);
    } else if (!announced && !at.offRoad() && at.from() == 0 && !isAtGoal(trip, at, network)) {
      // It may be first in a queue, which the model believes once other vehicles stand there too.
      lessons.accept(
          trip.driving.passage(
              network,
              at.edge(),
              at.enteredMs(),
              (trace.lastMs() - at.enteredMs()) / 1000.0,
              false,
              0));
    }
    boolean arrived =
        stoppedMs > trip.startedMs
            && trip.destination != null
            && distanceM(at, trip.destination, network)
                <= (trace.stoodS() >= StandTuning.DEFAULT.stopS() ? GPS.walkM() : GPS.besideM());
    return arrived ? new Movement.Finish(Trip.Stage.ARRIVED, stoppedMs) : null;
  }

  /** Goes on with another of the vehicle's trips, which knows nothing of its stop. */
  GpsTracking handedOver() {
    stoppedMs = MOVING;
    return this;
  }

  private static boolean isExpected(int edge, @Nullable Plan plan) {
    return plan != null
        && (edge == plan.edge() || Arrays.stream(plan.route()).anyMatch(ahead -> ahead == edge));
  }

  /** The places at which the trip is due to stop. */
  private static List<Waypoint> goals(Trip trip) {
    if (trip.underWay() && trip.tour != null) {
      return trip.tour.goals();
    }
    return trip.underWay() && trip.destination != null ? List.of(trip.destination) : List.of();
  }

  private static boolean isAtGoal(Trip trip, MatchedPosition at, Network network) {
    return goals(trip).stream().anyMatch(goal -> distanceM(at, goal, network) <= GPS.besideM());
  }

  private static double distanceM(MatchedPosition at, Waypoint goal, Network network) {
    double lat;
    double lon;
    if (goal.isJunction()) {
      lat = network.y(goal.node());
      lon = network.x(goal.node());
    } else {
      Place place = goal.places().get(0);
      SpatialIndex index = network.spatialIndex();
      if (!index.covers(place.edge())) {
        return Double.POSITIVE_INFINITY;
      }
      SpatialIndex.Projection point =
          index.pointAt(place.edge(), place.fraction() * index.lengthM(place.edge()));
      lat = point.lat();
      lon = point.lon();
    }
    return Geometry.flatM(lat - at.lat(), lon - at.lon(), Math.cos(Math.toRadians(lat)));
  }

  /** The model's times, and its jams to tell a queue from a stop at a door. */
  private record ModelTimes(Trip trip, PhGraph graph, long atMs) implements RoadTimes {
    @Override
    public double expectedS(int edge) {
      return graph.meanS(edge, atMs);
    }

    @Override
    public boolean isStop(MatchedPosition place, double stoodS) {
      if (stoodS < GPS.besideS()) {
        return false;
      }
      boolean queued =
          stoodS < GPS.parkedS()
              && !place.offRoad()
              && expectedS(place.edge()) - graph.allDayS(place.edge()) >= GPS.queueS();
      return (RoadTimes.super.isStop(place, stoodS) && !queued)
          || isAtGoal(trip, place, graph.network());
    }
  }
}
