package io.phaseway.simulators.internal.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.simulators.internal.traffic.GpsReceiver;
import io.phaseway.simulators.internal.traffic.Rider;
import io.phaseway.solver.internal.guide.Event;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One trip, driven by a van that follows the advice, and by two twins that report nothing: one
 * replans at each junction, and one holds to its first route. On a map in degrees the van sends
 * only GPS fixes, and otherwise edges.
 */
final class DemoTrip {
  private static final long PROGRESS_MS = 20_000;
  private static final long FIRST_ADVICE_MS = 2_000;
  private static final long FIX_MS = 4_000;
  private static final long UNFINISHED = -1;
  private static final long GIVEN_UP = Long.MAX_VALUE;

  private final Streets streets;
  private final String van;
  private final String trip;
  private final Event.Start start;
  private final int origin;
  private final int destination;
  private boolean departed;
  private boolean judged;
  private Event.@Nullable Progress reported;
  private final @Nullable GpsReceiver receiver;
  private @Nullable Rider advised;
  private long fixMs;
  private double fixFraction;
  private double promised;
  private long advisedMs = UNFINISHED;
  private final Twin control = new Twin(true);
  private final Twin fixed = new Twin(false);

  DemoTrip(Streets streets, String van, String trip, Event.Start start) {
    this.streets = streets;
    this.van = van;
    this.trip = trip;
    this.start = start;
    receiver = streets.hasGps ? new GpsReceiver(streets.network, van) : null;
    origin = requireNonNull(start.origin()).node();
    destination = requireNonNull(start.destination()).node();
    streets.report(van, trip, start);
  }

  void step() {
    long nowMs = streets.traffic.nowMs();
    if (!departed) {
      departIfAdvised();
    } else if (reported != null && !vanIsFree()) {
      if (receiver == null && nowMs - reported.atMs() >= PROGRESS_MS) {
        report(new Event.Progress(reported.edge(), reported.enteredMs(), nowMs));
      } else if (receiver != null && nowMs - fixMs >= FIX_MS) {
        sendFix(
            receiver,
            reported,
            streets.traffic.fraction(requireNonNull(advised), reported.edge()),
            nowMs);
      }
    }
  }

  private void sendFix(GpsReceiver gps, Event.Progress on, double fraction, long atMs) {
    double from = fixMs > on.enteredMs() ? fixFraction : 0;
    fixFraction = Math.max(from, fraction);
    double metres = (fixFraction - from) * streets.network.spatialIndex().lengthM(on.edge());
    double kmh = Math.min(130, 3600 * metres / Math.max(1, atMs - Math.max(fixMs, on.enteredMs())));
    fixMs = atMs;
    streets.report(van, trip, new Event.Located(gps.fix(trip, atMs, on.edge(), fixFraction, kmh)));
  }

  private void report(Event.Progress progress) {
    reported = progress;
    if (receiver == null) {
      streets.report(van, trip, progress);
    }
  }

  /** All set off together, once the first advice is in. */
  private void departIfAdvised() {
    if (isAdvised()) {
      departed = true;
      promised = streets.inbox.advice(van).path("on_time_probability").asDouble();
      long nowMs = streets.traffic.nowMs();
      long seed = nowMs + van.hashCode();
      advised = new Advised(seed);
      setOff(advised, advisedEdge(origin, -1, nowMs), nowMs);
      for (Twin twin : List.of(control, fixed)) {
        setOff(new TwinRider(seed, twin), twin.edge(origin, -1, nowMs), nowMs);
      }
    }
  }

  private void setOff(Rider rider, int edge, long nowMs) {
    if (edge >= 0) {
      streets.traffic.enter(rider, edge, nowMs);
    }
  }

  /** Whether the first advice is overdue, as it is from a service that has only just started. */
  boolean stillAwaitsAdvice() {
    return !departed && streets.traffic.nowMs() - start.atMs() >= FIRST_ADVICE_MS && !isAdvised();
  }

  private boolean isAdvised() {
    return streets.inbox.advice(van).path("trip").asText().equals(trip);
  }

  boolean vanIsFree() {
    return advisedMs != UNFINISHED;
  }

  /**
   * Scores the trip once its deadline has passed, as the service does: counted on arrival, the
   * quick would run ahead of the late. False until that is done and all three have arrived.
   */
  boolean settle(Scoreboard board) {
    List<Long> endsMs = List.of(advisedMs, control.arrivedMs, fixed.arrivedMs);
    boolean ended = !endsMs.contains(UNFINISHED);
    if (departed && !endsMs.contains(GIVEN_UP)) {
      if (!judged && streets.traffic.nowMs() > start.deadlineMs()) {
        judged = true;
        board.judge(
            promised, onTime(advisedMs), onTime(control.arrivedMs), onTime(fixed.arrivedMs));
      }
      if (ended && judged) {
        board.time(start.atMs(), advisedMs, control.arrivedMs, fixed.arrivedMs);
      }
    }
    return ended && (judged || endsMs.contains(GIVEN_UP));
  }

  private boolean onTime(long arrivedMs) {
    return arrivedMs != UNFINISHED && arrivedMs <= start.deadlineMs();
  }

  /** Advice may be a junction or two old; its route says how to go on. */
  private int advisedEdge(int node, int edge, long atMs) {
    if (node == destination) {
      advisedMs = atMs;
      return -1;
    }
    JsonNode advice = streets.inbox.advice(van);
    int next =
        IntStream.concat(
                Arrays.stream(Inbox.route(advice, streets.network)),
                IntStream.of(streets.network.edgeIndex(advice.path("after_edge").asText()))
                    .filter(step -> step >= 0))
            .filter(step -> streets.network.from(step) == node && !streets.traffic.closed(step))
            .findFirst()
            .orElseGet(
                () ->
                    Arrays.stream(streets.navigate(node, edge, destination))
                        .findFirst()
                        .orElse(-1));
    if (next < 0) {
      streets.report(van, trip, new Event.End(atMs));
      advisedMs = GIVEN_UP;
    } else {
      report(new Event.Progress(next, atMs, atMs));
    }
    return next;
  }

  /** A driver with a navigator. One who does not replan asks it again only at a closed road. */
  private final class Twin {
    private final boolean replans;
    private int[] route = {};
    private int driven;
    private long arrivedMs = UNFINISHED;

    Twin(boolean replans) {
      this.replans = replans;
    }

    int edge(int node, int before, long atMs) {
      if (replans || driven == route.length || streets.traffic.closed(route[driven])) {
        route = streets.navigate(node, before, destination);
        driven = 0;
      }
      if (route.length == 0) {
        arrivedMs = node == destination ? atMs : GIVEN_UP;
        return -1;
      }
      return route[driven++];
    }
  }

  private final class Advised extends Rider {
    Advised(long seed) {
      super(seed);
    }

    @Override
    protected int reached(int edge, long enteredAtMs, long exitedMs) {
      if (receiver == null) {
        streets.report(van, trip, new Event.Traversal(edge, enteredAtMs, exitedMs));
      } else if (streets.network.to(edge) == destination) {
        sendFix(receiver, requireNonNull(reported), 1, exitedMs + 1);
        streets.report(van, trip, new Event.End(exitedMs + 1));
      }
      return advisedEdge(streets.network.to(edge), edge, exitedMs);
    }
  }

  private final class TwinRider extends Rider {
    private final Twin twin;

    TwinRider(long seed, Twin twin) {
      super(seed);
      this.twin = twin;
    }

    @Override
    protected int reached(int edge, long enteredAtMs, long exitedMs) {
      return twin.edge(streets.network.to(edge), edge, exitedMs);
    }
  }
}
