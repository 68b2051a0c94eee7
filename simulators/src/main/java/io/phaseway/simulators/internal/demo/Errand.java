package io.phaseway.simulators.internal.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.simulators.internal.traffic.Rider;
import io.phaseway.solver.internal.guide.Event;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One trip, driven by a van that follows the advice and by its twin, which reports nothing. */
final class Errand {
  private static final long PROGRESS_MS = 20_000;
  private static final long UNFINISHED = -1;
  private static final long GIVEN_UP = Long.MAX_VALUE;

  private final Streets streets;
  private final String van;
  private final String trip;
  private final Event.Start start;
  private boolean departed;
  private Event.@Nullable Progress reported;
  private double promised;
  private long advisedMs = UNFINISHED;
  private long controlMs = UNFINISHED;

  Errand(Streets streets, String van, String trip, Event.Start start) {
    this.streets = streets;
    this.van = van;
    this.trip = trip;
    this.start = start;
    streets.send(van, trip, start);
  }

  void step() {
    long nowMs = streets.traffic.nowMs();
    if (!departed) {
      departIfAdvised();
    } else if (reported != null && !vanIsFree() && nowMs - reported.atMs() >= PROGRESS_MS) {
      report(new Event.Progress(reported.edge(), reported.enteredMs(), nowMs));
    }
  }

  private void report(Event.Progress progress) {
    reported = progress;
    streets.send(van, trip, progress);
  }

  /** Both set off together, once the first advice is in. */
  private void departIfAdvised() {
    JsonNode advice = streets.inbox.advice(van);
    if (advice.path("trip").asText().equals(trip)) {
      departed = true;
      promised = advice.path("on_time_probability").asDouble();
      long nowMs = streets.traffic.nowMs();
      long seed = nowMs + van.hashCode();
      setOff(new Advised(seed), advisedEdge(start.originNode(), -1, nowMs), nowMs);
      setOff(new Control(seed), controlEdge(start.originNode(), -1, nowMs), nowMs);
    }
  }

  private void setOff(Rider rider, int edge, long nowMs) {
    if (edge >= 0) {
      streets.traffic.enter(rider, edge, nowMs);
    }
  }

  boolean vanIsFree() {
    return advisedMs != UNFINISHED;
  }

  /** Adds the pair to the score if both have arrived; false while either still drives. */
  boolean settle(Scoreboard board) {
    if (advisedMs == UNFINISHED || controlMs == UNFINISHED) {
      return false;
    }
    if (advisedMs != GIVEN_UP && controlMs != GIVEN_UP) {
      board.add(start, promised, advisedMs, controlMs);
    }
    return true;
  }

  /** Advice may be a junction or two old; its route says how to go on. */
  private int advisedEdge(int node, int edge, long atMs) {
    if (node == start.destination()) {
      advisedMs = atMs;
      return -1;
    }
    int next =
        Arrays.stream(Inbox.route(streets.inbox.advice(van), streets.network))
            .filter(step -> streets.network.from(step) == node && !streets.traffic.closed(step))
            .findFirst()
            .orElseGet(() -> streets.navigate(node, edge, start.destination()));
    if (next < 0) {
      streets.send(van, trip, new Event.End(atMs));
      advisedMs = GIVEN_UP;
    } else {
      report(new Event.Progress(next, atMs, atMs));
    }
    return next;
  }

  private int controlEdge(int node, int edge, long atMs) {
    int next = streets.navigate(node, edge, start.destination());
    if (next < 0) {
      controlMs = node == start.destination() ? atMs : GIVEN_UP;
    }
    return next;
  }

  private final class Advised extends Rider {
    Advised(long seed) {
      super(seed);
    }

    @Override
    protected int reached(int edge, long enteredAtMs, long exitedMs) {
      streets.send(van, trip, new Event.Traversal(edge, enteredAtMs, exitedMs));
      return advisedEdge(streets.network.to(edge), edge, exitedMs);
    }
  }

  private final class Control extends Rider {
    Control(long seed) {
      super(seed);
    }

    @Override
    protected int reached(int edge, long enteredAtMs, long exitedMs) {
      return controlEdge(streets.network.to(edge), edge, exitedMs);
    }
  }
}
