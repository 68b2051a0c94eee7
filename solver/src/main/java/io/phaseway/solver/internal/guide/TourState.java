package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.Stop.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.policy.WaypointCodec;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopDetails;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Stops;
import io.phaseway.solver.internal.tour.Tour;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stored facts of a trip with stops. The trip's own destination is the place that is next. */
@SuppressWarnings("EnumOrdinal") // StopStatus says that its positions are stored.
final class TourState {
  /**
   * Served and skipped stops that the office no longer lists are kept, up to so many stops in all.
   */
  private static final int MOST_KEPT = 2 * Stops.MOST;

  /** One stop, and how it has gone. */
  static final class Call {
    /** How far the vehicle has got without being known to serve it. The positions are stored. */
    enum Progress {
      NONE,
      DRIVEN_PAST,
      /** It drove past, and is well on its way to the next. */
      GONE_ON,
      /** A later stop has been made. */
      LEFT_BEHIND
    }

    Stop stop;
    Progress progress = Progress.NONE;

    /** Whether its visit is known for good, so that no halt is weighed for it. */
    boolean settled;

    StopStatus status = StopStatus.AHEAD;
    long arrivedMs = StopVisit.UNKNOWN;
    long leftMs = StopVisit.UNKNOWN;
    @Nullable Evidence evidence;

    /** The time of the driver's newest word on it. */
    long reportedMs = StopVisit.UNKNOWN;

    /** The chance given at the start; NaN if the stop does not count as a promise. */
    double promised = Double.NaN;

    Call(Stop stop) {
      this.stop = stop;
    }

    StopVisit visit() {
      return new StopVisit(stop, status, arrivedMs, leftMs, evidence);
    }

    /** Whether the driver's word says that it is done. */
    boolean isReported() {
      return evidence == Evidence.REPORTED;
    }

    boolean done() {
      return status == StopStatus.SERVED || status == StopStatus.SKIPPED;
    }
  }

  /** In the order in which they were made or are to be. */
  final List<Call> calls = new ArrayList<>();

  @Nullable Stop finish;
  boolean best;
  double lateCostS;

  /** Whether the first search for the best order has yet to answer. */
  boolean unordered;

  /** Whether the next advice still sets the promises. */
  boolean promising;

  /** Whether the driver has left the advised order. */
  boolean outOfOrder;

  /** When the present service began or the vehicle came to wait for it. */
  long sinceMs;

  final StopMatcher matcher = new StopMatcher();

  /** Whether its last report was a matched position. */
  boolean matched;

  /** The stop that it has served and not yet left, or null. */
  @Nullable Waypoint parkedAt;

  /** Counts the changes of the stops, their order and their statuses. It is not stored. */
  int revision;

  /** Counts all changes of the calls, which are stored again after each. */
  int edits;

  /** Takes the office's list. A stop keeps its status by its id, and one that is done stays. */
  void list(StopList asked) {
    Map<String, Call> known = new LinkedHashMap<>();
    calls.forEach(call -> known.put(call.stop.id(), call));
    Map<String, Call> listed = new LinkedHashMap<>();
    boolean anyAhead = false;
    for (Stop stop : asked.stops()) {
      Call call = known.getOrDefault(stop.id(), new Call(stop));
      if (!call.done()) {
        // A stop that was passed stays so, unless the office has put it behind one that is ahead.
        boolean stays =
            call.stop.place().equals(stop.place())
                && (call.status == StopStatus.SERVING
                    || (call.status == StopStatus.PASSED && (!anyAhead || asked.best())));
        if (!stays) {
          forget(call);
        }
        call.stop = stop;
        anyAhead |= !stays && !stop.isBreak();
      }
      listed.put(stop.id(), call);
    }
    // An order that Phaseway has chosen stands until the next search, with new stops at its end.
    boolean keepsOrder = best && asked.best();
    calls.removeIf(
        call ->
            !call.done()
                && !(listed.containsKey(call.stop.id())
                    && (keepsOrder || call.status != StopStatus.AHEAD)));
    matcher.stale = true;
    listed.values().stream().filter(call -> !calls.contains(call)).forEach(calls::add);
    while (calls.size() > MOST_KEPT) {
      calls.remove(0);
    }
    unordered = asked.best() && (unordered || !best);
    best = asked.best();
    lateCostS = asked.lateCostS();
    order(best ? Stops.keepingAfter(stops(StopStatus.AHEAD)) : List.of());
  }

  /** Puts these stops last, in this order. */
  void order(List<Stop> ahead) {
    for (Stop stop : ahead) {
      Call call = requireNonNull(find(stop.id()));
      calls.remove(call);
      calls.add(call);
    }
    changed();
  }

  void set(Call call, StopStatus status) {
    call.status = status;
    changed();
  }

  /** Puts a stop before all that are ahead. */
  void bringForward(Call call) {
    int to = 0;
    while (calls.get(to).status != StopStatus.AHEAD && !calls.get(to).equals(call)) {
      to++;
    }
    if (to < calls.indexOf(call)) {
      calls.remove(call);
      calls.add(to, call);
      changed();
    }
    storeAnew();
  }

  /** Makes a stop the next one, with nothing of its earlier visit. */
  void reopen(Call call, long atMs) {
    Call next = next();
    forget(call);
    call.reportedMs = atMs;
    calls.remove(call);
    calls.add(next == null ? calls.size() : calls.indexOf(next), call);
    changed();
  }

  private void forget(Call call) {
    call.status = StopStatus.AHEAD;
    call.progress = Call.Progress.NONE;
    call.settled = false;
    call.arrivedMs = StopVisit.UNKNOWN;
    call.leftMs = StopVisit.UNKNOWN;
    call.evidence = null;
    matcher.remove(
        each -> each.stops().stream().anyMatch(times -> times.stop().equals(call.stop.id())));
  }

  void changed() {
    revision++;
    storeAnew();
  }

  /** A stop has changed in a way that no forecast depends on. */
  void storeAnew() {
    edits++;
  }

  /** The first stop that is ahead and has a place, or null. */
  @Nullable Call next() {
    return nextFrom(0);
  }

  /** The place that comes after a stop, which may be the finish; or null. */
  @Nullable Stop after(Call call) {
    Call next = nextFrom(calls.indexOf(call) + 1);
    return next != null
        ? next.stop
        : finish == null || finish.place().equals(NOWHERE) ? null : finish;
  }

  private @Nullable Call nextFrom(int position) {
    for (Call call : calls.subList(position, calls.size())) {
      if (call.status == StopStatus.AHEAD && !call.stop.isBreak()) {
        return call;
      }
    }
    return null;
  }

  /** Whether the vehicle has served a stop. */
  boolean hasBegun() {
    return first(StopStatus.SERVED) != null;
  }

  @Nullable Call find(String id) {
    return calls.stream().filter(call -> call.stop.id().equals(id)).findFirst().orElse(null);
  }

  @Nullable Call first(StopStatus status) {
    for (Call call : calls) {
      if (call.status == status) {
        return call;
      }
    }
    return null;
  }

  List<Call> with(StopStatus status) {
    return calls.stream().filter(call -> call.status == status).toList();
  }

  List<Stop> stops(StopStatus status) {
    return with(status).stream().map(call -> call.stop).toList();
  }

  /** What remains to be driven. */
  Tour rest() {
    return new Tour(
        stops(StopStatus.AHEAD),
        finish == null || finish.place().equals(NOWHERE) ? null : finish,
        lateCostS);
  }

  /** The stop that the vehicle stands at, from which it may set off in any direction; or null. */
  @Nullable Waypoint standingAt() {
    Call serving = first(StopStatus.SERVING);
    return serving == null || serving.stop.isBreak() ? parkedAt : serving.stop.place();
  }

  /** Whether the vehicle is at a stop and cannot be expected to have left by then. */
  boolean waitsAt(long atMs) {
    return stops(StopStatus.SERVING).stream()
        .anyMatch(stop -> atMs < Math.max(sinceMs, stop.earliestMs()) + 2000 * stop.serviceS());
  }

  /**
   * Makes the next place the trip's destination: a stop ahead, else the finish, else a stop that
   * cannot be reached, so that the advice says why, else where the vehicle is.
   */
  void aim(Trip trip) {
    Call ahead = next();
    Call cutOff = first(StopStatus.SERVING) == null ? first(StopStatus.UNREACHABLE) : null;
    Stop next =
        ahead != null ? ahead.stop : finish != null || cutOff == null ? finish : cutOff.stop;
    Waypoint here = standingAt() == null ? trip.position.place : standingAt();
    trip.destination = next == null ? here : next.place().equals(NOWHERE) ? null : next.place();
    trip.deadlineMs = next == null ? Stop.NO_DEADLINE : next.deadlineMs();
  }

  void write(ByteWriter out, Network network) {
    out.flag(best)
        .exact(lateCostS)
        .flag(unordered)
        .flag(promising)
        .whole(sinceMs)
        .flag(matched)
        .flag(outOfOrder);
    matcher.write(out);
    WaypointCodec.write(out, network, parkedAt);
  }

  /** The part that stays the same while the edits and the finish do. */
  void writeStops(ByteWriter out, Network network) {
    out.flag(finish != null);
    if (finish != null) {
      write(out, network, finish);
    }
    ByteWriter own = new ByteWriter(Trip.FORMAT).count(calls.size());
    for (Call call : calls) {
      write(own, network, call.stop);
      own.count(call.status.ordinal()).whole(call.arrivedMs).real(call.promised);
      own.whole(call.leftMs)
          .whole(call.reportedMs)
          .count(call.evidence == null ? 0 : 1 + call.evidence.ordinal());
      own.count(call.progress.ordinal()).flag(call.settled);
    }
    out.bytes(own.toBytes());
  }

  static TourState read(ByteReader in, ByteReader stops, Network network) {
    TourState tour = new TourState();
    tour.best = in.flag();
    tour.lateCostS = in.exact();
    tour.unordered = in.flag();
    tour.promising = in.flag();
    tour.sinceMs = in.whole();
    if (in.version() < 3) {
      // When a stand last ended, and whether it was at the stop that was due.
      in.whole();
      in.flag();
    }
    tour.matched = in.flag();
    tour.outOfOrder = in.version() > 2 && in.flag();
    if (in.version() >= 3) {
      tour.matcher.read(in);
    }
    tour.parkedAt = WaypointCodec.read(in, network);
    tour.finish = stops.flag() ? readStop(stops, network) : null;
    ByteReader own = new ByteReader(stops.bytes(), Trip.FORMAT, "the stops of a trip");
    for (int left = own.below(MOST_KEPT + 1); left > 0; left--) {
      Call call = new Call(readStop(own, network));
      call.status = StopStatus.values()[own.below(StopStatus.values().length)];
      call.status =
          call.stop.place().equals(NOWHERE) && !call.stop.isBreak() && !call.done()
              ? StopStatus.UNREACHABLE
              : call.status;
      call.arrivedMs = own.whole();
      call.promised = own.realOrNaN();
      if (own.version() > 2) {
        call.leftMs = own.whole();
        call.reportedMs = own.whole();
        int evidence = own.below(Evidence.values().length + 1);
        call.evidence = evidence == 0 ? null : Evidence.values()[evidence - 1];
        call.progress = Call.Progress.values()[own.below(Call.Progress.values().length)];
        call.settled = own.flag();
      } else {
        boolean reached = call.status == StopStatus.SERVING || call.status == StopStatus.SERVED;
        call.arrivedMs = reached ? call.arrivedMs : StopVisit.UNKNOWN;
        call.settled = call.done();
      }
      tour.calls.add(call);
    }
    if (own.version() < 3 && tour.first(StopStatus.SERVING) != null) {
      tour.matcher.add(List.of(VisitCandidate.certain(tour.with(StopStatus.SERVING))));
    }
    return tour;
  }

  private static void write(ByteWriter out, Network network, Stop stop) {
    WaypointCodec.write(out.text(stop.id()), network, stop.place());
    out.whole(stop.earliestMs())
        .whole(stop.deadlineMs())
        .exact(stop.serviceS())
        .exact(stop.serviceSdS())
        .count(stop.after().size());
    stop.after().forEach(out::text);
    StopDetails details = stop.details();
    out.text(details.customer()).exact(details.lat()).exact(details.lon()).flag(details.isBreak());
    out.exact(details.noticeS()).text(Objects.requireNonNullElse(details.data(), ""));
  }

  private static Stop readStop(ByteReader in, Network network) {
    return new Stop(
        in.text(),
        Objects.requireNonNullElse(WaypointCodec.read(in, network), NOWHERE),
        in.whole(),
        in.whole(),
        in.exact(),
        in.exact(),
        Stream.generate(in::text).limit(in.count()).toList(),
        in.version() < 3
            ? StopDetails.NONE
            : new StopDetails(
                in.text(), in.exact(), in.exact(), in.flag(), in.exact(), textOrNull(in)));
  }

  private static @Nullable String textOrNull(ByteReader in) {
    String text = in.text();
    return text.isEmpty() ? null : text;
  }
}
