package io.phaseway.solver.internal.guide;

import static java.util.Objects.requireNonNullElse;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.MatchedPosition;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.WaypointCodec;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourTerms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored facts of one trip, changed only by a {@link Guide} and on one thread at a time. Keep
 * the object between events, since the planner's cache knows the trip by it.
 */
public final class Trip {
  public static final int FORMAT = 3;

  /** The stages of a trip. The names are stored. */
  enum Stage {
    UNANNOUNCED,
    UNDER_WAY,
    ARRIVED,
    ENDED,
    EXPIRED
  }

  private final String vehicle;
  private final String id;
  final Position position = new Position();
  final Driving driving;
  final BlockedEdges blockedEdges = new BlockedEdges();
  final LastAdvice lastAdvice = new LastAdvice();
  final PromiseLog promises = new PromiseLog();
  final ReportFilter filter = new ReportFilter();
  final RecentPassages passages = new RecentPassages();
  Stage stage = Stage.UNANNOUNCED;

  /** Null unless the trip has stops. */
  @Nullable TourState tour;

  /** Null unless this trip had the vehicle's last GPS fix. */
  @Nullable GpsTracking gps;

  /** Null until the trip is announced, and if a change of the network has taken the place away. */
  @Nullable Waypoint origin;

  @Nullable Waypoint destination;
  long deadlineMs = Demand.NO_DEADLINE;
  long announcedMs = Long.MIN_VALUE;

  /**
   * When the present run of the trip was first announced, and the time of the newest {@code end}.
   */
  long startedMs = Long.MIN_VALUE;

  long endedMs = Long.MIN_VALUE;

  /** The trip's clock: the time of its newest event. */
  long eventMs = Long.MIN_VALUE;

  /** The time of the newest event from the vehicle itself, or of its start from the origin. */
  long reportedMs = Long.MIN_VALUE;

  /** The fleet time at which the vehicle was last heard. */
  long heardMs;

  /** How long it had been silent when it was last given advice. */
  long silenceAdvisedMs;

  public Trip(String vehicle, String id) {
    this.vehicle = vehicle;
    this.id = id;
    driving = new Driving(vehicle, lastAdvice);
  }

  public String vehicle() {
    return vehicle;
  }

  public String id() {
    return id;
  }

  public boolean underWay() {
    return stage == Stage.UNDER_WAY;
  }

  /** Whether a {@code trip} event has been seen; only then is there advice. */
  public boolean announced() {
    return stage != Stage.UNANNOUNCED;
  }

  /** The time of its newest {@code trip} event. */
  public long announcedMs() {
    return announcedMs;
  }

  /** The name of the vehicle's kind. */
  public String kind() {
    return driving.kind;
  }

  /** Says what kind the vehicle is, for this event and all that follow. */
  public void drivenBy(String kind) {
    driving.kind = kind;
  }

  /**
   * The kind, or the default if the fleet no longer has it. Such a trip still teaches, but is given
   * no route.
   */
  VehicleKind kindIn(Network network) {
    return requireNonNullElse(network.rules().find(kind()), network.rules().car());
  }

  /** Where the vehicle was last known to be, or null. */
  public @Nullable Waypoint place() {
    return position.place;
  }

  /** When it was known to be there. */
  public long placedMs() {
    return position.atMs;
  }

  public long deadlineMs() {
    return deadlineMs;
  }

  /** When the vehicle entered the edge that it is on; null if it was last seen at a junction. */
  public @Nullable Long enteredMs() {
    return position.onEdge() && !position.standing ? position.enteredMs : null;
  }

  /**
   * The number of its latest advice. While this stays the same, a review has changed nothing that
   * must be stored.
   */
  public long seq() {
    return lastAdvice.seq;
  }

  /** The time of the vehicle's newest fix, if this trip had it; otherwise null. */
  public @Nullable Long lastFixMs() {
    return gps == null ? null : gps.trace().lastMs();
  }

  /** Where that fix put the vehicle; null if there was none, or the trip has been decoded since. */
  public @Nullable MatchedPosition matchedPosition() {
    return gps == null ? null : gps.position();
  }

  /** Takes over the matching of the vehicle's fixes from the trip that had its last one. */
  void takeFixesFrom(Trip other) {
    gps = other.gps;
    other.gps = null;
  }

  GpsTracking trackedOn(Network network) {
    if (gps == null) {
      gps = new GpsTracking(network);
    }
    return gps;
  }

  /** What has happened at each of its stops, in the order in which they were made or are to be. */
  public List<StopVisit> visits() {
    return tour == null ? List.of() : tour.calls.stream().map(TourState.Call::visit).toList();
  }

  /** Whether it is a tour whose best order has yet to be found for the first time. */
  public boolean awaitsOrder() {
    return tour != null && tour.unordered;
  }

  /** When the present run of the trip was first announced. */
  public long startedMs() {
    return startedMs;
  }

  /** The time of the vehicle's own newest report, or of its start from the origin. */
  public long reportedMs() {
    return reportedMs;
  }

  /** Whether its latest advice is for a later moment than that, as a reminder is. */
  public boolean wasHeardBeforeAdvice() {
    return reportedMs != Long.MIN_VALUE && reportedMs < lastAdvice.atMs;
  }

  /**
   * Until when a later departure, a break or a stop explains a silence; {@code Long.MIN_VALUE} if
   * nothing does.
   */
  public long quietUntilMs() {
    long untilMs = pausedUntilMs();
    if (tour != null) {
      untilMs = Math.max(untilMs, tour.departureMs());
      for (TourState.Call call : tour.calls) {
        if (call.status == StopStatus.SERVING) {
          long serviceMs = call.stop.statesService() ? (long) (1000 * call.stop.serviceS()) : 0;
          untilMs = Math.max(untilMs, Math.max(tour.sinceMs, call.stop.earliestMs()) + serviceMs);
        }
      }
    }
    return untilMs;
  }

  /** What it has shown so far. */
  public Tracker tracker() {
    return driving.tracker();
  }

  /**
   * Since when the vehicle has been at a stop or on a break; {@code Long.MIN_VALUE} if it is not.
   */
  long standingSinceMs() {
    return driving.pauses.standingSinceMs();
  }

  /**
   * The earliest end of the announced pause that is open, or the departure that the vehicle waits
   * for; {@code Long.MIN_VALUE} if there is neither.
   */
  long pausedUntilMs() {
    long sinceMs = driving.pauses.openSinceMs();
    return Math.max(
        departureMs(),
        sinceMs == Long.MIN_VALUE ? sinceMs : Math.max(sinceMs, driving.pauses.untilMs));
  }

  long departureMs() {
    return tour == null ? Long.MIN_VALUE : tour.departureMs();
  }

  /** What holds for its whole tour; null if it has no stops. */
  public @Nullable TourTerms terms(Network network) {
    return tour == null
        ? null
        : TourTerms.of(
            new Tour(List.of(), tour.finish, tour.costs, tour.shift), tour.best, network);
  }

  /** Whether the vehicle of a tour has left its origin; null if it has no stops. */
  public @Nullable Boolean hasSetOff() {
    return tour == null ? null : tour.setOff;
  }

  /**
   * Whether the vehicle's reports of that instant may change a stop. A tour that has arrived at its
   * last stop still has to see the vehicle leave, or go back to one that it passed.
   */
  public boolean watchesStopsAt(long atMs) {
    return tour != null
        && (underWay()
            || (stage == Stage.ARRIVED
                && tour.finish == null
                && endedMs < startedMs
                && atMs - lastAdvice.atMs < VisitTuning.VISITS.watchedMs()
                && (tour.matcher.has(VisitCandidate::open)
                    || tour.first(StopStatus.PASSED) != null)));
  }

  /** Whether the vehicle has announced a break, and can still meet its deadline after it. */
  boolean onBreakAt(long atMs) {
    return (standingSinceMs() != Long.MIN_VALUE
            && deadlineMs != Demand.NO_DEADLINE
            && atMs < deadlineMs)
        || atMs < pausedUntilMs()
        || (tour != null && tour.waitsAt(atMs));
  }

  /**
   * What to ask the planner at an instant; null if either end or the kind is not in the network.
   */
  @Nullable Request request(Network network, long atMs) {
    VehicleKind kind = network.rules().find(kind());
    if (position.place == null || destination == null || kind == null) {
      return null;
    }
    boolean driven = position.onEdge() && !position.standing;
    Pauses pauses = driving.pauses;
    return Request.between(position.place, destination, atMs, Request.Method.SHARED_POLICY)
        .by(kind)
        .drivingOn(tour != null)
        .within(deadlineMs == Demand.NO_DEADLINE ? Double.NaN : (deadlineMs - atMs) / 1000.0)
        .after(
            new Request.TripProgress(
                tracker(),
                driven ? pauses.drivenS(position.enteredMs, position.seenMs) : 0,
                driven ? pauses.drivenS(position.seenMs, atMs) : 0,
                position.trail));
  }

  /** The fleet's situation with what this vehicle alone knows of the roads. */
  Situation situation(Situation fleet, long atMs) {
    return fleet.under(blockedEdges.over(fleet.conditions(), atMs));
  }

  /**
   * Equal for as long as what {@link #write} gives to its first writer stays the same: the trip as
   * it was announced, and its stops.
   */
  public Object outline() {
    return new Outline(
        stage,
        origin,
        destination,
        deadlineMs,
        announcedMs,
        startedMs,
        endedMs,
        tour,
        tour == null ? 0 : tour.edits,
        tour == null ? null : tour.finish);
  }

  private record Outline(
      Stage stage,
      @Nullable Waypoint origin,
      @Nullable Waypoint destination,
      long deadlineMs,
      long announcedMs,
      long startedMs,
      long endedMs,
      @Nullable TourState tour,
      int edits,
      @Nullable Stop finish) {}

  /** The whole trip as one value. */
  public byte[] encode(Network network) {
    ByteWriter out = new ByteWriter(FORMAT, 768);
    write(out, out, network);
    return out.toBytes();
  }

  /**
   * Writes the trip in two parts.
   *
   * @param outline takes what few events change; null to leave that out
   */
  public void write(@Nullable ByteWriter outline, ByteWriter out, Network network) {
    if (outline != null) {
      outline.text(vehicle).text(id).text(stage.name());
      WaypointCodec.write(outline, network, origin);
      WaypointCodec.write(outline, network, destination);
      outline.whole(deadlineMs).whole(announcedMs);
    }
    out.whole(eventMs).whole(heardMs).count(silenceAdvisedMs);
    position.write(out, network);
    driving.write(out, network);
    blockedEdges.write(out, network);
    lastAdvice.write(out, network);
    filter.write(out, network);
    promises.write(out);
    out.flag(tour != null);
    if (tour != null) {
      TourCodec.write(tour, out, network);
    }
    if (tour != null && outline != null) {
      TourCodec.writeStops(tour, outline, network);
    }
    out.flag(gps != null);
    if (gps != null) {
      gps.write(out);
    }
    if (outline != null) {
      outline.whole(startedMs).whole(endedMs);
    }
    out.whole(reportedMs);
  }

  /** Reads what {@link #encode} gave, in any format. */
  public static Trip decode(Network network, byte[] bytes) {
    ByteReader in = new ByteReader(bytes, FORMAT, "a trip");
    return read(in, in, network);
  }

  /** Reads the two parts of {@link #write}. */
  public static Trip read(ByteReader outline, ByteReader in, Network network) {
    Trip trip = new Trip(outline.text(), outline.text());
    trip.stage = Stage.valueOf(outline.text());
    trip.origin = WaypointCodec.read(outline, network);
    trip.destination = WaypointCodec.read(outline, network);
    trip.deadlineMs = outline.whole();
    trip.announcedMs = outline.whole();
    trip.eventMs = in.whole();
    trip.heardMs = in.whole();
    trip.silenceAdvisedMs = in.longCount();
    trip.position.read(in, network);
    trip.driving.read(in, network);
    trip.blockedEdges.read(in, network);
    trip.lastAdvice.read(in, network);
    trip.filter.read(in, network);
    trip.promises.read(in);
    boolean first = in.version() == 1;
    trip.tour = !first && in.flag() ? TourCodec.read(in, outline, network) : null;
    trip.gps = !first && in.flag() ? new GpsTracking(network, in, trip.driving.pauses) : null;
    trip.startedMs = first ? trip.announcedMs : outline.whole();
    trip.endedMs = first ? Long.MIN_VALUE : outline.whole();
    trip.reportedMs = first ? trip.eventMs : in.whole();
    return trip;
  }

  /** The ids in its last advice may have changed, so whatever route comes next is news. */
  public void outdateAdvice() {
    lastAdvice.forgetRoute();
  }
}
