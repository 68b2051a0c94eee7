package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.GpsTuning.GPS;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.HaltTuning;
import io.phaseway.network.internal.match.MatchedEdge;
import io.phaseway.network.internal.match.MatchedPosition;
import io.phaseway.network.internal.match.Trace;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows a vehicle by its GPS fixes, and turns them into the events that a trip's rules know. The
 * trip moves with the likeliest match at once, but the model learns only from settled edges.
 *
 * <p>A vehicle has one of these. It is stored with whichever of its trips had its last fix.
 */
final class GpsTracking {
  /** A matched position has not left its edge, even if it is drawn at the very end. */
  private static final double LAST_FRACTION = 0.9999;

  private final Trace trace;

  private @Nullable MatchedPosition position;

  GpsTracking(Network network) {
    trace = new Trace(network);
  }

  GpsTracking(Network network, ByteReader in, Pauses pauses) {
    trace = Trace.fromBytes(network, in.bytes());
    if (in.version() < 3) {
      // A stop that the fixes showed was stored as if the driver had announced it.
      long stoppedMs = in.whole();
      if (!in.flag() && stoppedMs != Long.MIN_VALUE) {
        pauses.mark(stoppedMs, true);
      }
    }
  }

  void write(ByteWriter out) {
    out.bytes(trace.toBytes());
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
    Standing standing = new Standing(trip, graph, fix.atMs());
    StopVisits visits =
        trip.tour != null && trip.watchesStopsAt(fix.atMs())
            ? new StopVisits(trip, trip.tour, graph, lessons)
            : null;
    if (trip.tour != null) {
      trip.tour.matched = true;
    }
    Trace.Use use = trace.add(fix, standing, edge -> learn(trip, edge, graph, lessons));
    standing.lessons.forEach(lessons);
    trip.eventMs = Math.max(trip.eventMs, fix.atMs());
    trip.reportedMs = Math.max(trip.reportedMs, fix.atMs());
    if (use != Trace.Use.NEWEST || trace.doubtsNewest()) {
      return null;
    }
    MatchedPosition at = trace.position(edge -> isExpected(edge, plan));
    position = at;
    trip.driving.pauses.confirmedAt(fix.atMs());
    if (visits != null
        && trip.position.atMs <= trip.startedMs
        && trip.origin != null
        && distanceM(at, trip.origin, graph.network()) > GPS.besideM()) {
      visits.setOff(fix.atMs());
    }
    Movement.Finish finish =
        fix.atMs() >= trip.position.atMs ? move(trip, at, fix, graph, lessons) : null;
    if (visits != null) {
      visits.located(fix, standing.present() != null || at.speedKmh() == 0);
    }
    Standing.Present present = standing.present();
    return finish != null || present == null ? finish : stands(trip, at, present, graph, lessons);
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
        new Standing(trip, graph, trace.lastMs()), edge -> learn(trip, edge, graph, lessons));
    // A recorded trip has a name but no destination, and lasts until its last fix.
    if (!trip.id().isEmpty() && !trip.announced()) {
      trip.driving.lingeredUntil(trace.lastMs(), GPS.parkedS());
    }
  }

  private void learn(Trip trip, MatchedEdge driven, PhGraph graph, Consumer<Lesson> lessons) {
    Driving driving = trip.driving;
    driving.lingeredUntil(driven.enteredMs(), HaltTuning.DEFAULT.stopS());
    boolean oneLeg =
        !trip.id().isEmpty()
            && trip.tour == null
            && !driving.pauses.isAnnounced(driven.enteredMs(), driven.exitedMs());
    driving.legs.drove(graph, driven, driving.tracker(), oneLeg ? GPS.parkedS() : 0, lessons);
    if (driven.whole()) {
      trip.blockedEdges.passed(driven.edge());
    }
    boolean guessed =
        driven.fixIntervalMs() > GPS.denseMs()
            && trace.isBesideStop(driven.enteredMs(), driven.exitedMs());
    if (driven.whole() && !guessed) {
      Event.Traversal traversal =
          new Event.Traversal(
              driven.edge(), driven.enteredMs(), driven.exitedMs(), driven.fixIntervalMs());
      driving.traversed(
          graph,
          traversal,
          driven.pausedMs(),
          !Plausibility.tooFast(traversal, graph.network()),
          lessons);
    } else {
      driving.drovePart(graph, driven);
    }
    if (oneLeg && driven.pausedMs() < 1000 * GPS.parkedS()) {
      // No edge learns a stop, but the trip's forecast had to cover it.
      driving.tracker().lingered(driven.pausedMs() / 1000.0);
    }
  }

  private static Movement.@Nullable Finish move(
      Trip trip, MatchedPosition at, Fix fix, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    long atMs = fix.atMs();
    if (at.offRoad()) {
      OffRoad.nearestPlace(network, fix, trip.position)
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

  /** What a stand that goes on means for the roads, and for a trip that it brings to its end. */
  private Movement.@Nullable Finish stands(
      Trip trip,
      MatchedPosition at,
      Standing.Present present,
      PhGraph graph,
      Consumer<Lesson> lessons) {
    Network network = graph.network();
    Halt halt = present.halt();
    double toGoM =
        trip.underWay()
                && trip.destination != null
                && (trip.tour == null || trip.tour.next() == null)
            ? distanceM(at, trip.destination, network)
            : Double.POSITIVE_INFINITY;
    if (halt.seconds() >= GPS.parkedS()) {
      trip.driving.finish(network, lessons);
    } else if (present.isStop()
        && !present.planned()
        && !at.offRoad()
        && at.from() == 0
        && toGoM > GPS.besideM()) {
      // It may be first in a queue, which the model believes once other vehicles stand there too.
      double seconds = (trace.lastMs() - at.enteredMs()) / 1000.0;
      lessons.accept(
          trip.driving.passage(network, at.edge(), at.enteredMs(), seconds, false, 0).standing());
    }
    double stoodS = (halt.lastMs() - halt.firstMs()) / 1000.0;
    boolean parked = present.isStop() && stoodS >= VisitTuning.VISITS.unknownS();
    boolean arrived =
        halt.fromMs() > trip.startedMs
            && (trip.tour == null || trip.tour.finish != null)
            && stoodS >= GPS.besideS()
            && toGoM <= (parked ? GPS.walkM() : GPS.besideM());
    return arrived ? new Movement.Finish(Trip.Stage.ARRIVED, halt.fromMs()) : null;
  }

  private static boolean isExpected(int edge, @Nullable Plan plan) {
    return plan != null
        && (edge == plan.edge() || Arrays.stream(plan.route()).anyMatch(ahead -> ahead == edge));
  }

  private static double distanceM(MatchedPosition at, Waypoint goal, Network network) {
    double[] place = goal.latLon(network);
    return Geometry.flatM(
        place[0] - at.lat(), place[1] - at.lon(), Math.cos(Math.toRadians(place[0])));
  }
}
