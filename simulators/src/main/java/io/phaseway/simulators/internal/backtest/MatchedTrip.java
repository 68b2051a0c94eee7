package io.phaseway.simulators.internal.backtest;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.file.SortedFixes;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.FleetMatcher;
import io.phaseway.network.internal.match.MatchedEdge;
import io.phaseway.network.internal.match.Trace;
import io.phaseway.network.internal.match.TripCutter;
import io.phaseway.solver.internal.plan.Request;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trip that was recorded as positions: its matched route from the first fix to the last.
 *
 * @param from how far along the first edge it began
 * @param to how far along the last edge it ended
 */
record MatchedTrip(
    String vehicle, String trip, long startMs, long endMs, int[] edges, double from, double to) {
  /** The trips that matched any road, in order of their start. */
  static List<MatchedTrip> of(SortedFixes fixes, Network network, Runnable step) {
    Map<List<String>, Collector> trips = new LinkedHashMap<>();
    FleetMatcher matcher =
        new FleetMatcher(
            network,
            first ->
                trips.computeIfAbsent(
                    List.of(first.vehicle(), first.trip()), unused -> new Collector(first)));
    for (Fix fix : fixes) {
      matcher.add(fix);
      step.run();
    }
    matcher.endSilentAt(Long.MAX_VALUE);
    return trips.values().stream()
        .filter(trip -> trip.last != null && trip.endMs > trip.first.atMs())
        .map(Collector::build)
        .toList();
  }

  double tookS() {
    return (endMs - startMs) / 1000.0;
  }

  Request request() {
    return Request.along(
        Waypoint.on(edges[0], from),
        Arrays.copyOfRange(edges, 1, edges.length),
        Waypoint.on(edges[edges.length - 1], to),
        startMs);
  }

  private static final class Collector implements FleetMatcher.Listener {
    private final Fix first;
    private final IntStream.Builder edges = IntStream.builder();
    private long endMs;
    private boolean isFirst;
    private double from = Double.NaN;
    private @Nullable MatchedEdge last;

    Collector(Fix first) {
      this.first = first;
    }

    @Override
    public void fix(TripCutter.TripFix fix, Trace.Use use, Trace trace) {
      endMs = fix.endMs();
    }

    /**
     * A route holds whole edges between its ends, so a part of one there counts if it is the most.
     */
    @Override
    public void edge(MatchedEdge driven) {
      if (last == null) {
        from = driven.from();
        edges.add(driven.edge());
      } else if (!isFirst && last.to() - last.from() >= 0.5) {
        edges.add(last.edge());
      }
      isFirst = last == null;
      last = driven;
    }

    MatchedTrip build() {
      MatchedEdge end = requireNonNull(last);
      if (!isFirst) {
        edges.add(end.edge());
      }
      return new MatchedTrip(
          first.vehicle(),
          first.trip(),
          first.atMs(),
          endMs,
          edges.build().toArray(),
          from,
          end.to());
    }
  }
}
