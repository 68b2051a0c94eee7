package io.phaseway.simulators.internal.replay;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.TripCutter;
import io.phaseway.streams.internal.intake.TelemetryParser;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Supplier;

/**
 * The telemetry of recorded trips, in order of time. A recording names no junctions, so a trip is
 * announced from the start of its first edge to the end of its last, or from its first fix to its
 * last.
 */
public final class Script implements Iterable<Script.Line> {
  private final TraversalFile recorded;
  private final double slack;
  private final List<Line> edgeLines = new ArrayList<>();
  private int edgeTrips;

  /** The first and last fix of each trip that was recorded as positions. */
  private final Map<List<String>, Span> spans = new HashMap<>();

  private record Span(Fix first, TripCutter.TripFix last) {
    boolean lasts() {
      return last.endMs() > first.atMs();
    }
  }

  /** One event, and when it is due. */
  public record Line(long atMs, String vehicle, Supplier<ObjectNode> json) {}

  /** Each trip's deadline leaves {@code slack} times what it took. */
  public Script(TraversalFile recorded, double slack) {
    this.recorded = recorded;
    this.slack = slack;
    addTraversals(recorded.traversals(), edgeLines);
    TripCutter cutter = new TripCutter();
    for (Fix fix : recorded.fixes()) {
      TripCutter.TripFix named = cutter.cut(fix);
      spans.merge(
          key(named.fix()),
          new Span(named.fix(), named),
          (old, now) ->
              now.first.atMs() > old.last.fix().atMs() ? new Span(old.first, now.last) : old);
    }
  }

  public int trips() {
    return edgeTrips + (int) spans.values().stream().filter(Span::lasts).count();
  }

  public int traversals() {
    return recorded.traversals().size();
  }

  public long positions() {
    return recorded.fixes().size();
  }

  public long events() {
    return edgeLines.size() + positions() + 2L * (trips() - edgeTrips);
  }

  /** Positions are read as they are needed, so they take no memory. */
  @Override
  public Iterator<Line> iterator() {
    TripCutter cutter = new TripCutter();
    Queue<Line> waiting = new ArrayDeque<>(edgeLines);
    Iterator<Fix> fixes = recorded.fixes().iterator();
    Queue<Line> due = new ArrayDeque<>();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !due.isEmpty() || fixes.hasNext() || !waiting.isEmpty();
      }

      @Override
      public Line next() {
        if (due.isEmpty() && fixes.hasNext()) {
          addFix(cutter.cut(fixes.next()).fix(), due);
        }
        boolean edgeFirst =
            due.isEmpty() || (!waiting.isEmpty() && waiting.element().atMs <= due.element().atMs);
        return edgeFirst ? waiting.remove() : due.remove();
      }
    };
  }

  private void addFix(Fix fix, Queue<Line> lines) {
    Span span = requireNonNull(spans.get(key(fix)));
    if (span.lasts() && fix.equals(span.first)) {
      ObjectNode json = announcement(fix.vehicle(), fix.trip(), fix.atMs(), span.last.endMs());
      json.putObject("origin").put("lat", fix.lat()).put("lon", fix.lon());
      json.putObject("destination")
          .put("lat", span.last.fix().lat())
          .put("lon", span.last.fix().lon());
      lines.add(new Line(fix.atMs(), fix.vehicle(), () -> json));
    }
    lines.add(new Line(fix.atMs(), fix.vehicle(), () -> Messages.position(fix)));
    if (span.lasts() && fix.equals(span.last.fix())) {
      lines.add(
          new Line(
              fix.atMs(),
              fix.vehicle(),
              () -> Messages.event("end", fix.vehicle(), fix.trip(), fix.atMs())));
    }
  }

  private static List<String> key(Fix fix) {
    return List.of(fix.vehicle(), fix.trip());
  }

  private void addTraversals(List<Traversal> traversals, List<Line> lines) {
    Map<List<String>, Traversal> lasts = new HashMap<>();
    traversals.forEach(leg -> lasts.put(List.of(leg.vehicle(), leg.trip()), leg));
    for (Traversal leg : traversals) {
      Traversal last = lasts.remove(List.of(leg.vehicle(), leg.trip()));
      if (last != null && !leg.trip().isEmpty()) {
        edgeTrips++;
        lines.add(new Line(leg.enteredMs(), leg.vehicle(), () -> announcement(leg, last)));
      }
      if (leg.pausedMs() > 0 && !leg.trip().isEmpty()) {
        long resumedMs = leg.enteredMs() + leg.pausedMs();
        lines.add(
            new Line(
                leg.enteredMs(),
                leg.vehicle(),
                () -> Messages.event("paused", leg.vehicle(), leg.trip(), leg.enteredMs())));
        lines.add(
            new Line(
                resumedMs,
                leg.vehicle(),
                () -> Messages.event("resumed", leg.vehicle(), leg.trip(), resumedMs)));
      }
      lines.add(
          new Line(
              leg.exitedMs(),
              leg.vehicle(),
              () ->
                  Messages.traversal(
                      leg.vehicle(), leg.trip(), leg.edge(), leg.enteredMs(), leg.exitedMs())));
    }
    lines.sort(Comparator.comparingLong(Line::atMs));
  }

  private ObjectNode announcement(Traversal first, Traversal last) {
    ObjectNode json =
        announcement(first.vehicle(), first.trip(), first.enteredMs(), last.exitedMs());
    json.putObject("origin").put("start_of", first.edge());
    json.putObject("destination").put("edge", last.edge());
    return json;
  }

  private ObjectNode announcement(String vehicle, String trip, long startMs, long endMs) {
    long budgetMs =
        Math.min(Math.round(slack * (endMs - startMs)), TelemetryParser.LONGEST_BUDGET.toMillis());
    return Messages.event("trip", vehicle, trip, startMs)
        .put("deadline", Messages.time(startMs + budgetMs))
        .put("replayed", true);
  }
}
