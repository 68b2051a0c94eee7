package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The edges that this vehicle has found blocked. It avoids them at once, before the fleet hears.
 */
final class Blocks {

  private static final int KEPT = 8;

  private List<Event.Blocked> reports = List.of();
  private @Nullable Conditions base;
  private Conditions own = Conditions.NONE;

  void add(Event.Blocked report) {
    keep(
        Stream.concat(
            reports.stream().skip(Math.max(0, reports.size() + 1 - KEPT)), Stream.of(report)));
  }

  /** The vehicle got through after all. */
  void passed(int edge) {
    if (!reports.isEmpty()) {
      keep(reports.stream().filter(report -> report.edge() != edge));
    }
  }

  /**
   * The fleet's conditions with this vehicle's own blocks; the same object until either changes.
   */
  Conditions over(Conditions fleet, long atMs) {
    if (reports.isEmpty()) {
      return fleet;
    }
    keep(reports.stream().filter(report -> !fleet.lifted(report.edge(), report.atMs(), atMs)));
    if (!fleet.equals(base)) {
      base = fleet;
      own = fleet;
      for (Event.Blocked report : reports) {
        own = own.closed(report.edge()) ? own : own.closing(report.edge());
      }
    }
    return own;
  }

  private void keep(Stream<Event.Blocked> remaining) {
    List<Event.Blocked> kept = remaining.toList();
    if (!kept.equals(reports)) {
      reports = kept;
      base = null;
    }
  }

  void write(ByteWriter out, Network network) {
    out.count(reports.size());
    for (Event.Blocked report : reports) {
      out.text(network.edgeId(report.edge())).whole(report.atMs());
    }
  }

  void read(ByteReader in, Network network) {
    for (int left = in.count(); left > 0; left--) {
      Event.Blocked report = new Event.Blocked(in.edge(network), in.whole());
      if (report.edge() >= 0) {
        add(report);
      }
    }
  }
}
