package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Joins the parts of one drive along an edge. A vehicle that pulls into a lay-by or a yard leaves
 * the map, or seems to turn round, and then goes on where it was. The time between is a pause.
 */
final class EdgeJoiner {
  /** A vehicle that goes further back, or along other roads, has driven somewhere else. */
  private static final double ASIDE_M = 300;

  private static final int MOST_HELD = 8;

  /** The start of an edge, and the short parts of edges since. */
  final List<MatchedEdge> held = new ArrayList<>(0);

  /** Takes the edges in the order driven, and hands them on in that order. */
  void add(MatchedEdge next, Network network, Consumer<MatchedEdge> settled) {
    MatchedEdge driven = next;
    if (!held.isEmpty() && !next.whole()) {
      MatchedEdge start = held.get(0);
      double skipped = next.from() - start.to();
      double skippedM = skipped * network.spatialIndex().lengthM(start.edge());
      if (next.edge() == start.edge()
          && next.from() > 0
          && (skipped < 0.5 || skippedM < ASIDE_M)
          && skippedM > -ASIDE_M) {
        held.clear();
        driven = joined(start, next);
      } else if (next.to() < 1
          && held.size() < MOST_HELD
          && (next.to() - next.from()) * network.spatialIndex().lengthM(next.edge()) < ASIDE_M) {
        held.add(next);
        return;
      }
    }
    flush(settled);
    if (driven.from() == 0 && !driven.whole() && driven.to() > 0) {
      held.add(driven);
    } else {
      settled.accept(driven);
    }
  }

  void flush(Consumer<MatchedEdge> settled) {
    held.forEach(settled);
    held.clear();
  }

  /** What no fix shows of the edge is taken to have been driven at the pace of the rest. */
  private static MatchedEdge joined(MatchedEdge start, MatchedEdge end) {
    double seen = start.to() + end.to() - end.from();
    long drivenMs =
        start.exitedMs()
            - start.enteredMs()
            - start.pausedMs()
            + end.exitedMs()
            - end.enteredMs()
            - end.pausedMs();
    long tookMs = end.exitedMs() - start.enteredMs();
    return new MatchedEdge(
        start.edge(),
        0,
        end.to(),
        start.enteredMs(),
        end.exitedMs(),
        Math.max(0, tookMs - Math.round(drivenMs * end.to() / seen)),
        Math.max(start.fixIntervalMs(), end.fixIntervalMs()),
        end.to() == 1);
  }
}
