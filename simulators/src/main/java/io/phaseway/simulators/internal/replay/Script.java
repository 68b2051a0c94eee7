package io.phaseway.simulators.internal.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.streams.internal.intake.TelemetryParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The telemetry of recorded trips, in order of time. A recording names no junctions, so a trip is
 * announced from the start of its first edge to the end of its last.
 */
public record Script(List<Line> lines, int trips, int traversals) {
  /** One event, and when it is due. */
  public record Line(long atMs, String vehicle, Supplier<ObjectNode> json) {}

  /**
   * From traversals in order of exit. Each trip's deadline leaves {@code slack} times what it took.
   */
  public static Script of(List<Traversal> traversals, double slack) {
    Map<List<String>, Traversal> lasts = new HashMap<>();
    traversals.forEach(leg -> lasts.put(List.of(leg.vehicle(), leg.trip()), leg));
    List<Line> lines = new ArrayList<>();
    int trips = 0;
    for (Traversal leg : traversals) {
      Traversal last = lasts.remove(List.of(leg.vehicle(), leg.trip()));
      if (last != null && !leg.trip().isEmpty()) {
        trips++;
        lines.add(new Line(leg.enteredMs(), leg.vehicle(), () -> announcement(leg, last, slack)));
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
    return new Script(lines, trips, traversals.size());
  }

  private static ObjectNode announcement(Traversal first, Traversal last, double slack) {
    long budgetMs =
        Math.min(
            Math.round(slack * (last.exitedMs() - first.enteredMs())),
            TelemetryParser.LONGEST_BUDGET.toMillis());
    ObjectNode json = Messages.event("trip", first.vehicle(), first.trip(), first.enteredMs());
    json.putObject("origin").put("start_of", first.edge());
    json.putObject("destination").put("edge", last.edge());
    return json.put("deadline", Messages.time(first.enteredMs() + budgetMs)).put("replayed", true);
  }
}
