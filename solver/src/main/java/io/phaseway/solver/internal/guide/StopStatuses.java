package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;
import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.solver.internal.guide.StopMatcher.Match;
import io.phaseway.solver.internal.guide.TourState.Call;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a tour's stops the statuses and times of the likeliest match, wherever the driver has said
 * nothing else. A visit is settled, and learned from, once later halts can no longer change it.
 *
 * <pre>
 * AHEAD ◄─stands there─► SERVING ─leaves─► SERVED
 *   └─goes on to later stops─► PASSED ─comes back─┘
 * </pre>
 */
final class StopStatuses {
  private final Trip trip;
  private final TourState tour;
  private final PhGraph graph;
  private final Consumer<Lesson> lessons;

  StopStatuses(Trip trip, TourState tour, PhGraph graph, Consumer<Lesson> lessons) {
    this.trip = trip;
    this.tour = tour;
    this.graph = graph;
    this.lessons = lessons;
  }

  /** Does next to nothing unless a halt has been weighed, or one has become old. */
  void update(long atMs) {
    long oldMs = trip.underWay() ? atMs - VISITS.revisableMs() : Long.MAX_VALUE;
    if (tour.matcher.stale || tour.matcher.has(each -> !each.open() && each.endMs() < oldMs)) {
      match(oldMs);
    }
    if (trip.underWay()) {
      tour.aim(trip);
    }
  }

  /** Settles every visit that is over. */
  void settleAll() {
    match(Long.MAX_VALUE);
  }

  private void match(long oldMs) {
    Match best = tour.matcher.best(tour.calls, !trip.underWay());
    List<Call> calls = List.copyOf(tour.calls);
    show(best);
    List<Match> steps = best.steps();
    for (int k = 0; k < steps.size(); k++) {
      VisitCandidate visit = requireNonNull(steps.get(k).last());
      if (!visit.open() && (k + VISITS.revisable() < steps.size() || visit.endMs() < oldMs)) {
        steps.get(k).passed().stream()
            .forEach(at -> calls.get(at).progress = Call.Progress.LEFT_BEHIND);
        settle(visit);
      }
    }
    tour.matcher.remove(each -> !each.open() && each.endMs() < oldMs);
    tour.matcher.stale = false;
  }

  private void show(Match best) {
    Map<String, VisitCandidate> visits = new HashMap<>();
    for (Match step : best.steps()) {
      VisitCandidate visit = requireNonNull(step.last());
      visit.stops().forEach(times -> visits.put(times.stop(), visit));
      if (!step.inOrder() && !visit.open()) {
        tour.outOfOrder = true;
      }
    }
    long sinceMs = Long.MIN_VALUE;
    for (int k = 0; k < tour.calls.size(); k++) {
      Call call = tour.calls.get(k);
      VisitCandidate visit = visits.get(call.stop.id());
      if (!call.settled) {
        show(call, visit, best.passed().get(k));
      }
      if (visit != null && goesOn(visit)) {
        // Stops at one address may be reported one by one.
        sinceMs =
            Math.max(
                sinceMs, call.isReported() ? call.reportedMs : visit.stops().get(0).arrivedMs());
      }
    }
    // A break has no place in the order to lose, should it prove to be none.
    tour.with(StopStatus.SERVING).stream()
        .filter(call -> call.stop.isBreak())
        .forEach(tour::bringForward);
    tour.sinceMs = sinceMs == Long.MIN_VALUE ? tour.sinceMs : sinceMs;
  }

  private void show(Call call, @Nullable VisitCandidate visit, boolean passed) {
    StopVisit before = call.visit();
    StopStatus status;
    Evidence evidence = Evidence.INFERRED;
    if (visit != null) {
      VisitCandidate.Times times =
          visit.stops().stream()
              .filter(each -> each.stop().equals(call.stop.id()))
              .findFirst()
              .orElseThrow();
      // The estimate of a shared halt's times moves as it goes on, so they wait for its end.
      call.arrivedMs = visit.open() ? visit.stops().get(0).arrivedMs() : times.arrivedMs();
      call.leftMs = goesOn(visit) ? StopVisit.UNKNOWN : times.leftMs();
      status = goesOn(visit) && trip.underWay() ? StopStatus.SERVING : StopStatus.SERVED;
      evidence = visit.kind() != Halt.Kind.HIDDEN && visit.logOdds() > 0 ? Evidence.SEEN : evidence;
    } else {
      call.arrivedMs = call.isReported() ? call.arrivedMs : StopVisit.UNKNOWN;
      call.leftMs = StopVisit.UNKNOWN;
      boolean over = trip.stage == Trip.Stage.ARRIVED && call.status != StopStatus.UNREACHABLE;
      status =
          passed || over || (call.progress == Call.Progress.GONE_ON && tour.after(call) != null)
              ? StopStatus.PASSED
              : call.status == StopStatus.UNREACHABLE ? call.status : StopStatus.AHEAD;
      evidence = status == StopStatus.PASSED ? evidence : null;
    }
    if (!call.isReported()) {
      call.evidence = evidence;
      if (status != call.status) {
        set(call, status, trip.eventMs);
      }
    }
    if (!before.equals(call.visit())) {
      tour.changed();
    }
  }

  private boolean goesOn(VisitCandidate visit) {
    return visit.open() || (trip.underWay() && tour.matcher.goesOn(visit));
  }

  private void settle(VisitCandidate visit) {
    List<Call> calls =
        visit.stops().stream().map(times -> requireNonNull(tour.find(times.stop()))).toList();
    for (Call call : calls) {
      call.settled = true;
      tour.bringForward(call);
    }
    tour.matcher.settleUntil(visit.endMs());
    VisitCandidate.Times first = visit.stops().get(0);
    // A doubtful visit teaches too: short ones are the doubtful ones, and would never be learned.
    if (visit.stops().stream().allMatch(times -> times.arrivedMs() == first.arrivedMs())
        && calls.stream().allMatch(call -> call.status == StopStatus.SERVED)) {
      ServiceTimes.teach(
          calls.stream().map(call -> call.stop).toList(),
          first.arrivedMs(),
          first.leftMs(),
          visit.lat(),
          visit.lon(),
          graph,
          lessons);
    }
  }

  /** Gives a stop another status, and settles its promise if that is now kept or broken. */
  void set(Call call, StopStatus status, long atMs) {
    if (status == StopStatus.SERVED) {
      long arrivedMs = call.arrivedMs == StopVisit.UNKNOWN ? atMs : call.arrivedMs;
      trip.promises.settle(
          call.stop.deadlineMs(),
          call.promised,
          arrivedMs <= call.stop.deadlineMs(),
          keptToAdvice());
      call.promised = Double.NaN;
    } else if (status == StopStatus.SKIPPED) {
      missed(call, atMs);
    }
    tour.set(call, status);
  }

  private boolean keptToAdvice() {
    return !tour.outOfOrder && !trip.lastAdvice.hasStrayed();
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
    settleAll();
    tour.calls.stream()
        .filter(call -> !call.done())
        .forEach(call -> missed(call, Math.min(atMs, trip.reportedMs)));
    int made = tour.with(StopStatus.SERVED).size();
    if (made > 0) {
      List<Stop> leftOut = new ArrayList<>(tour.stops(StopStatus.PASSED));
      leftOut.addAll(tour.stops(StopStatus.SKIPPED));
      ServiceTimes.teachLeftOut(
          made, leftOut, Math.min(atMs, trip.reportedMs), graph.network(), lessons);
    }
  }

  private void missed(Call call, long atMs) {
    if (atMs > call.stop.deadlineMs()) {
      trip.promises.settle(
          call.stop.deadlineMs(),
          call.promised,
          call.status == StopStatus.SERVING && call.arrivedMs <= call.stop.deadlineMs(),
          keptToAdvice());
    }
    call.promised = Double.NaN;
    tour.changed();
  }
}
