package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;
import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Step.Fault;
import io.phaseway.solver.internal.guide.Step.Verdict;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a trip's reports to believe, and puts them on the office's clock.
 *
 * <p>A report that merely continues the trip passes at once. One that the vehicle's last position
 * makes implausible is held until the next settles it: both are used if that goes on from the held
 * one, and otherwise the held one is rejected.
 */
final class ReportFilter {
  /** What is added to the device's times. */
  private long offsetMs;

  /**
   * Whether a report has moved the vehicle since its trip was announced, so that both clocks are
   * known.
   */
  private boolean clocksCompared;

  /** As it was reported, and why it is doubted. */
  private Event.@Nullable OnEdge held;

  private Fault doubt = Fault.STRAY_POSITION;

  /**
   * Settles the held report if the event can, and returns it. Apply that before asking about the
   * event itself.
   */
  @Nullable Verdict settleBy(Trip trip, Event event, Situation situation) {
    Event.OnEdge doubted = held;
    if (doubted == null) {
      return null;
    }
    if (!(event instanceof Event.OnEdge report)) {
      boolean last = event instanceof Event.End || event instanceof Event.Start;
      return last
          ? release(doubt == Fault.STRAY_TIME && event.atMs() >= doubted.atMs(), situation)
          : null;
    }
    Network network = situation.graph().network();
    Event.OnEdge corrected = report.shifted(offsetMs);
    if (!trip.position.precedes(corrected, network)) {
      return null;
    }
    boolean borneOut = doubted.edge() >= 0 && Plausibility.follows(doubted, report, network);
    if (doubt == Fault.STRAY_POSITION) {
      // Two reports that agree outvote the last position, unless the newer fits that as well.
      return release(
          borneOut
              && !Plausibility.reachable(
                  trip.position, corrected, ArrivalRule.by(trip, corrected, network), network),
          situation);
    }
    if (borneOut) {
      // The clock is steadily fast, by no more than the time that the held report leaves
      // unexplained.
      long unexplainedMs = doubted.enteredMs() + offsetMs - trip.position.atMs;
      offsetMs -= Math.max(0, Math.min(unexplainedMs, corrected.atMs() - situation.wallClockMs()));
    }
    return release(borneOut, situation);
  }

  /** Settles a held report that nothing has followed, once it has waited long enough. */
  @Nullable Verdict settleBySilence(long silenceMs, boolean expired, Situation situation) {
    if (held == null) {
      return null;
    }
    boolean dated = doubt == Fault.STRAY_TIME;
    boolean due =
        dated ? held.atMs() + offsetMs <= situation.wallClockMs() : silenceMs >= TUNING.holdMs();
    return due || expired ? release(dated, situation) : null;
  }

  boolean holds() {
    return held != null;
  }

  /** The later reading of a time that either the device or the office may have given. */
  long officeTimeMs(long atMs) {
    return atMs + Math.max(0, offsetMs);
  }

  /** Judges an event; null if it is held. The {@code route} is the one last advised. */
  @Nullable Verdict judge(Trip trip, Event event, int[] route, Situation situation) {
    if (event instanceof Event.StopReport done
        && (trip.tour == null || trip.tour.find(done.stop()) == null)) {
      return rejected(
          event,
          Fault.UNKNOWN_STOP,
          "stop " + Limits.quote(done.stop()) + " is not a stop of this trip");
    }
    if (event instanceof Event.Start start && !trip.announced()) {
      String missing =
          start.destination() == null && (start.stops() == null || start.stops().stops().isEmpty())
              ? "'destination' is missing"
              : start.origin() == null && trip.position.place == null
                  ? "'origin' is missing, and the vehicle's position is not known"
                  : null;
      return missing == null ? used(event) : rejected(event, Fault.INCOMPLETE_TRIP, missing);
    }
    if (!(event instanceof Event.OnEdge report)) {
      Verdict refusal =
          event instanceof Event.Located fix && trip.gps != null
              ? trip.gps.refusal(fix, situation)
              : null;
      return refusal != null ? refusal : used(event);
    }
    Network network = situation.graph().network();
    Position position = trip.position;
    boolean followed = trip.underWay() && position.place != null;
    if (followed && !clocksCompared) {
      compareClocks(trip, report, route, situation);
    }
    Event.OnEdge corrected = report.shifted(offsetMs);
    boolean moves = followed && position.precedes(corrected, network);
    // A matched position has been through the matcher's own checks, and an older report moves
    // nothing.
    boolean checked = moves && corrected.atMs() >= position.atMs && !isMatched(report);
    boolean reachable =
        !checked
            || Plausibility.reachable(
                position, corrected, ArrivalRule.by(trip, corrected, network), network);
    if (Plausibility.impossible(report, network) && !(moves && reachable)) {
      return rejected(
          event,
          Fault.IMPOSSIBLE_SPEED,
          network.whyTooFast(report.edge(), (report.atMs() - report.enteredMs()) / 1000.0));
    }
    if (!reachable
        || (checked && Plausibility.ahead(position, corrected, situation.wallClockMs(), network))) {
      held = report;
      doubt = reachable ? Fault.STRAY_TIME : Fault.STRAY_POSITION;
      return null;
    }
    clocksCompared |= moves;
    return used(event);
  }

  private static boolean isMatched(Event.OnEdge report) {
    return report instanceof Event.Progress && !Double.isNaN(report.fraction());
  }

  /** A vehicle that sets off from its origin before its trip was announced has a slow clock. */
  private void compareClocks(Trip trip, Event.OnEdge report, int[] route, Situation situation) {
    Position position = trip.position;
    int edge = report.edge();
    if (position.standing
        && report.atMs() < position.atMs
        && (position.isOn(edge)
            || position.leadsTo(edge, situation.graph().network())
            || Arrays.stream(route).anyMatch(each -> each == edge))) {
      offsetMs = position.atMs - report.enteredMs();
      // It may have set off later than that, which only the moment of a live report shows.
      if (offsetMs > TUNING.aheadMs() && situation.isLive()) {
        offsetMs = Math.max(offsetMs, situation.wallClockMs() - report.atMs());
      }
    }
  }

  private Verdict release(boolean believed, Situation situation) {
    Event.OnEdge report = requireNonNull(held);
    held = null;
    clocksCompared |= believed;
    if (believed) {
      return new Verdict(report.shifted(offsetMs), true, null, "");
    }
    String edge =
        report.edge() < 0
            ? "that the network no longer has"
            : Limits.quote(situation.graph().network().edgeId(report.edge()));
    return new Verdict(
        report,
        true,
        doubt,
        doubt == Fault.STRAY_TIME
            ? "the report of edge "
                + edge
                + " is dated in the future, and after the vehicle's next report"
            : "the vehicle cannot have reached edge "
                + edge
                + " from its last position by then, and no later report bore it out");
  }

  private Verdict used(Event event) {
    return new Verdict(offsetMs == 0 ? event : event.shifted(offsetMs), false, null, "");
  }

  private static Verdict rejected(Event event, Fault fault, String detail) {
    return new Verdict(event, false, fault, detail);
  }

  void write(ByteWriter out, Network network) {
    out.whole(offsetMs).flag(clocksCompared).flag(held != null);
    if (held != null) {
      out.flag(doubt == Fault.STRAY_TIME).flag(held instanceof Event.Traversal);
      out.edge(network, held.edge()).whole(held.enteredMs()).whole(held.atMs());
    }
  }

  void read(ByteReader in, Network network) {
    if (in.version() == 1) {
      return;
    }
    offsetMs = in.whole();
    clocksCompared = in.flag();
    if (in.flag()) {
      doubt = in.flag() ? Fault.STRAY_TIME : Fault.STRAY_POSITION;
      Event.OnEdge report =
          in.flag()
              ? new Event.Traversal(in.edge(network), in.whole(), in.whole())
              : new Event.Progress(in.edge(network), in.whole(), in.whole());
      held = report;
      doubt = report.edge() < 0 ? Fault.STRAY_POSITION : doubt;
    }
  }
}
