package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The edges that this vehicle has found blocked. It avoids them at once, before the fleet hears.
 */
final class BlockedEdges {
  private static final int KEPT = 8;

  private final List<Event.Blocked> reports = new ArrayList<>(0);

  void add(Event.Blocked report) {
    if (reports.size() == KEPT) {
      reports.remove(0);
    }
    reports.add(report);
  }

  /** The vehicle got through after all. */
  void passed(int edge) {
    reports.removeIf(report -> report.edge() == edge);
  }

  /** The fleet's conditions with this vehicle's own blocks. */
  Conditions over(Conditions fleet, long atMs) {
    if (reports.isEmpty()) {
      return fleet;
    }
    reports.removeIf(report -> fleet.lifted(report.edge(), report.atMs(), atMs));
    BitSet edges = new BitSet();
    reports.stream()
        .mapToInt(Event.Blocked::edge)
        .filter(edge -> !fleet.closed(edge))
        .forEach(edges::set);
    return fleet.closing(edges);
  }

  void write(ByteWriter out, Network network) {
    out.count(reports.size());
    for (Event.Blocked report : reports) {
      out.edge(network, report.edge()).whole(report.atMs());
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
