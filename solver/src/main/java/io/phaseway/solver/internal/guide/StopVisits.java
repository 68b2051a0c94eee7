package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.file.Pauses;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.guide.TourState.Call;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells from a vehicle's reports which stops it makes.
 *
 * <pre>
 * AHEAD ─reaches it, or stands at it─► SERVING ─leaves after standing─► SERVED
 *   ▲                                     │
 *   └──────────── drives on at once ──────┘
 * </pre>
 *
 * A {@code served} or {@code skipped} event settles a stop at any time.
 */
final class StopVisits {
  /** An edge with a stop on it hides a service if it takes twice its mean and this much more. */
  private static final double HIDDEN_STAND_S = 60;

  private final Trip trip;
  private final TourState tour;
  private final Position position;
  private final PhGraph graph;
  private final Network network;
  private final Consumer<Lesson> lessons;

  StopVisits(Trip trip, TourState tour, PhGraph graph, Consumer<Lesson> lessons) {
    this.trip = trip;
    this.tour = tour;
    this.graph = graph;
    this.lessons = lessons;
    position = trip.position;
    network = graph.network();
  }

  /**
   * Takes an event, which {@code move} applies to the trip. Returns what that does, but no arrival
   * at a stop.
   */
  Movement.@Nullable Finish apply(Event event, Supplier<Movement.@Nullable Finish> move) {
    boolean toFinish = tour.finish != null && tour.first(StopStatus.AHEAD) == null;
    Event.OnEdge report =
        event instanceof Event.OnEdge onEdge && position.precedes(onEdge, network) ? onEdge : null;
    long leftMs = report == null ? 0 : beforeMove(report);
    Movement.Finish finish = move.get();
    if (report != null) {
      afterMove(report, leftMs, finish);
    } else if (event instanceof Event.StopReport done) {
      settle(requireNonNull(tour.find(done.stop())), done);
    } else if (event instanceof Event.Resumed) {
      resumed(event.atMs());
    } else if (event instanceof Event.Paused
        && (tour.matched || event.atMs() >= position.enteredMs)) {
      stands(event.atMs());
    } else if (event instanceof Event.End && finish != null) {
      stands(event.atMs());
      tour.with(StopStatus.SERVING).forEach(this::served);
      finish = toFinish ? finish : new Movement.Finish(Trip.Stage.ENDED, event.atMs());
    }
    tour.aim(trip);
    return finish == null || toFinish || finish.stage() == Trip.Stage.ENDED ? finish : null;
  }

  /**
   * A vehicle that is at its next stop already, as at the start or at a shared address, serves it.
   */
  void beginIfThere(long atMs) {
    Call next = tour.first(StopStatus.AHEAD);
    if (next != null
        && tour.first(StopStatus.SERVING) == null
        && (tour.parkedAt == null
            ? ArrivalRule.there(trip, network)
            : sameAddress(tour.parkedAt, next.stop.place()))) {
      begin(next, atMs);
      tour.aim(trip);
    }
  }

  /**
   * How the tour ends, given what the rules of a trip have made of the last event; null if it goes
   * on.
   */
  Movement.@Nullable Finish finish(Movement.@Nullable Finish own) {
    boolean ended = own != null && own.stage() == Trip.Stage.ENDED;
    if (tour.first(StopStatus.AHEAD) == null && tour.first(StopStatus.SERVING) == null) {
      boolean there =
          tour.finish == null
              ? tour.first(StopStatus.UNREACHABLE) == null
              : trip.destination != null
                  && (ArrivalRule.there(trip, network)
                      || (tour.parkedAt != null && sameAddress(tour.parkedAt, trip.destination)));
      return own != null && !ended && tour.finish != null
          ? own
          : there ? new Movement.Finish(Trip.Stage.ARRIVED, trip.eventMs) : ended ? own : null;
    }
    return ended ? own : null;
  }

  /** Settles the promise of each stop whose deadline has passed. */
  void passDeadlines(long atMs) {
    for (Call call : tour.calls) {
      if (!Double.isNaN(call.promised) && atMs > call.stop.deadlineMs()) {
        missed(call, atMs);
      }
    }
  }

  /** The trip is over, and a stop that was not reached by its deadline has missed it. */
  void close(long atMs) {
    tour.calls.stream()
        .filter(call -> !call.done())
        .forEach(call -> missed(call, Math.min(atMs, trip.reportedMs)));
  }

  /**
   * Looks for a stand that edge events show only by their times. Returns when the vehicle drove on.
   */
  private long beforeMove(Event.OnEdge report) {
    tour.matched = report instanceof Event.Progress && !Double.isNaN(report.fraction());
    if (tour.matched) {
      return report.atMs();
    }
    if (!position.onEdge()
        && report.enteredMs() - position.atMs >= 1000 * TOURS.leastStandS()
        && tour.first(StopStatus.SERVING) == null) {
      Call call = stopAt(place -> place.isJunction() && place.node() == position.node(network));
      if (call != null) {
        begin(call, position.atMs);
      }
    }
    Call serving = tour.first(StopStatus.SERVING);
    Call call = serving != null ? serving : tour.first(StopStatus.AHEAD);
    if (call == null) {
      return report.enteredMs();
    }
    Waypoint place = call.stop.place();
    double fraction =
        place.isJunction()
            ? serving != null && place.node() == network.from(report.edge()) ? 0 : Double.NaN
            : place.fractionOn(network, report.edge());
    if (Double.isNaN(fraction)) {
      return report.enteredMs();
    }
    double meanS = graph.meanS(report.edge(), report.enteredMs());
    Pauses pauses = trip.driving.pauses;
    boolean hidden =
        !position.partial
            && pauses.drivenS(report.enteredMs(), report.atMs())
                >= 2 * meanS + Math.max(HIDDEN_STAND_S, call.stop.serviceS() / 2);
    if (hidden) {
      long arrivedMs = report.enteredMs() + 1 + (long) (1000 * fraction * meanS);
      pauses.mark(arrivedMs, false);
      if (serving == null) {
        begin(call, arrivedMs);
      }
    }
    return place.isJunction() && !hidden
        ? report.enteredMs()
        : report.atMs() - (long) (1000 * (1 - fraction) * meanS);
  }

  private void afterMove(Event.OnEdge report, long leftMs, Movement.@Nullable Finish finish) {
    tour.parkedAt = null;
    Call serving = tour.first(StopStatus.SERVING);
    if (serving != null && !isAt(serving.stop.place(), true)) {
      double sinceS = (leftMs - tour.sinceMs) / 1000.0;
      leave(
          tour.matched && tour.resumedMs > tour.sinceMs ? tour.resumedMs : leftMs,
          tour.matched ? sinceS - trip.driving.pauses.drivenS(tour.sinceMs, leftMs) : sinceS);
      for (Call call : tour.with(StopStatus.SERVING)) {
        call.arrivedMs = StopVisit.UNKNOWN;
        tour.set(call, StopStatus.AHEAD);
      }
    }
    Call next = tour.first(StopStatus.AHEAD);
    if (next != null
        && tour.first(StopStatus.SERVING) == null
        && next.stop.place().equals(trip.destination)
        && finish != null
        && (tour.matched ? isAt(next.stop.place(), true) : ArrivalRule.there(trip, network))) {
      begin(next, Math.min(finish.atMs(), report.atMs()));
    }
  }

  private void stands(long atMs) {
    Call call =
        tour.first(StopStatus.SERVING) == null
            ? stopAt(
                place ->
                    isAt(place, false)
                        && (tour.matched || !place.isJunction() || isNearItsEnd(atMs)))
            : null;
    if (call != null) {
      begin(
          call,
          tour.matched || position.onEdge() || !call.stop.place().isJunction()
              ? atMs
              : Math.min(atMs, position.atMs));
    }
  }

  /**
   * A matched vehicle may only be creeping toward the door, so it has served once it is out of
   * reach.
   */
  private void resumed(long atMs) {
    Call serving = tour.first(StopStatus.SERVING);
    tour.resumedMs = atMs;
    if (serving != null && !tour.matched) {
      leave(atMs, (atMs - tour.sinceMs) / 1000.0);
      tour.parkedAt = serving.stop.place();
    }
  }

  private void settle(Call call, Event.StopReport event) {
    if (event.atMs() < call.reportedMs) {
      return;
    }
    call.reportedMs = event.atMs();
    call.evidence = event.status() == StopStatus.AHEAD ? null : Evidence.REPORTED;
    if (call.status == StopStatus.SERVED || event.status() == StopStatus.AHEAD) {
      tour.set(call, event.status());
      return;
    }
    Waypoint place = call.stop.place();
    boolean serving = call.status == StopStatus.SERVING;
    if ((event.status() == StopStatus.SKIPPED)) {
      missed(call, event.atMs());
      tour.set(call, StopStatus.SKIPPED);
    } else if (serving) {
      teach(List.of(call), event.atMs());
      served(call);
      tour.sinceMs = event.atMs();
    } else {
      // Nobody saw it arrive, so that is reckoned back from the stated service.
      call.arrivedMs =
          Math.max(
              Math.min(position.atMs, event.atMs()),
              event.atMs() - (long) (1000 * call.stop.serviceS()));
      tour.expected = call.equals(tour.first(StopStatus.AHEAD));
      served(call);
      boolean silent =
          event.atMs() - position.atMs > 1000 * HIDDEN_STAND_S && !place.equals(Stop.NOWHERE);
      if (silent && !isAt(place, false)) {
        position.start(place, event.atMs());
      }
    }
    if (!place.equals(Stop.NOWHERE)
        && (serving || (!(event.status() == StopStatus.SKIPPED) && isAt(place, false)))) {
      tour.parkedAt = place;
      position.partial |= position.onEdge();
      tour.aim(trip);
      beginIfThere(event.atMs());
    }
  }

  /** The first stop in order that is at a place and may be made now, or null. */
  private @Nullable Call stopAt(Predicate<Waypoint> here) {
    Call next = tour.first(StopStatus.AHEAD);
    // A tour often ends where it began, and loading there serves nothing.
    return tour.calls.stream()
        .filter(
            call ->
                isOpen(call)
                    && (call.equals(next) || (!position.standing && isFree(call)))
                    && here.test(call.stop.place()))
        .findFirst()
        .orElse(null);
  }

  private static boolean isOpen(Call call) {
    return !call.done()
        && call.status != StopStatus.SERVING
        && !call.stop.place().equals(Stop.NOWHERE);
  }

  /** Whether none of the stops in its {@code after} is still ahead. */
  private boolean isFree(Call call) {
    return call.stop.after().stream()
        .map(tour::find)
        .noneMatch(earlier -> earlier != null && earlier.status == StopStatus.AHEAD);
  }

  /** The stop is served together with those at its address that follow it directly or are open. */
  private void begin(Call first, long atMs) {
    tour.expected = first.equals(tour.first(StopStatus.AHEAD));
    tour.sinceMs = atMs;
    boolean follows = false;
    for (Call call : List.copyOf(tour.calls)) {
      if (isOpen(call)) {
        follows =
            call.equals(first)
                || (sameAddress(first.stop.place(), call.stop.place())
                    && isFree(call)
                    && (follows || (!position.standing && call.stop.earliestMs() <= atMs)));
        if (follows) {
          call.arrivedMs = atMs;
          tour.set(call, StopStatus.SERVING);
        }
      }
    }
  }

  /** Serves the stops that have opened, if the vehicle has stood for long enough. */
  private void leave(long leftMs, double stoodS) {
    List<Call> open =
        tour.with(StopStatus.SERVING).stream()
            .filter(call -> call.stop.earliestMs() <= leftMs)
            .toList();
    double statedS = open.stream().mapToDouble(call -> call.stop.serviceS()).sum();
    if (stoodS
        >= (tour.expected
            ? TOURS.leastStandS()
            : Math.max(TOURS.leastStandS(), Math.min(TOURS.longestStandS(), statedS / 3)))) {
      teach(open, leftMs);
      open.forEach(call -> call.leftMs = leftMs);
      open.forEach(this::served);
    }
  }

  private void teach(List<Call> calls, long endMs) {
    ServiceTimes.teach(
        calls.stream().map(call -> call.stop).toList(),
        tour.sinceMs,
        endMs,
        Double.NaN,
        Double.NaN,
        graph,
        lessons);
  }

  private void served(Call call) {
    if (!tour.expected) {
      // The chances were those of the advised order.
      tour.calls.forEach(each -> each.promised = Double.NaN);
    }
    trip.promises.settle(
        call.stop.deadlineMs(), call.promised, call.arrivedMs <= call.stop.deadlineMs());
    call.promised = Double.NaN;
    tour.set(call, StopStatus.SERVED);
  }

  private void missed(Call call, long atMs) {
    if (atMs > call.stop.deadlineMs()) {
      trip.promises.settle(
          call.stop.deadlineMs(),
          call.promised,
          call.status == StopStatus.SERVING && call.arrivedMs <= call.stop.deadlineMs());
    }
    call.promised = Double.NaN;
    tour.changed();
  }

  /**
   * Whether the vehicle can be at a place. Edge events tell no more than its edge, and one that has
   * finished an edge may already be on the next.
   *
   * @param reported whether it has only just reported where it is
   */
  private boolean isAt(Waypoint place, boolean reported) {
    if (tour.matched) {
      return position.place != null && position.place.metresTo(place, network) <= TOURS.doorM();
    }
    return place.isJunction()
        ? place.node() == position.node(network)
        : place.places().stream()
            .anyMatch(
                point ->
                    position.isOn(point.edge())
                        || (!reported
                            && !position.onEdge()
                            && position.leadsTo(point.edge(), network)));
  }

  private boolean isNearItsEnd(long atMs) {
    return !position.onEdge()
        || atMs - position.enteredMs >= 500 * graph.meanS(position.edge(), atMs);
  }

  private boolean sameAddress(Waypoint one, Waypoint other) {
    return (one.node() == other.node() && one.places().equals(other.places()))
        || (!(one.isJunction() && other.isJunction())
            && one.metresTo(other, network) <= TOURS.sameAddressM());
  }
}
