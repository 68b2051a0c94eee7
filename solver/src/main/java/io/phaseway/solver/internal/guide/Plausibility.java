package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;

import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import java.util.HashSet;
import java.util.Set;

/** Holds a report against the road, and against where and when the vehicle was seen before it. */
final class Plausibility {
  /** A search that passes so many junctions has had time enough to reach any. */
  private static final int MOST_JUNCTIONS = 20_000;

  private static final double COARSEST_CLOCK_S = 60;

  private Plausibility() {}

  /** Whether a traversal is quicker than its edge can be driven. */
  static boolean tooFast(Event.OnEdge report, Network network) {
    return report instanceof Event.Traversal
        && network.isTooFast(report.edge(), (report.atMs() - report.enteredMs()) / 1000.0);
  }

  /** Whether that is more than a clock that counts whole minutes explains. */
  static boolean impossible(Event.OnEdge report, Network network) {
    return tooFast(report, network)
        && (report.atMs() > report.enteredMs()
            || network.typicalS(report.edge()) > COARSEST_CLOCK_S);
  }

  /**
   * Whether the vehicle can have got from a position to where a newer report puts it. One that
   * would end the trip is given no benefit of the doubt.
   */
  static boolean reachable(Position from, Event.OnEdge report, boolean endsTrip, Network network) {
    int edge = report.edge();
    boolean whole = report instanceof Event.Traversal;
    double seconds = (report.atMs() - from.seenMs) / 1000.0;
    if (from.isOn(edge)) {
      return !impossible(report, network)
          || !network.isTooFast(edge, seconds / (1 - from.fractionOn(edge)));
    }
    if (from.leadsTo(edge, network)) {
      // It may have turned round on its edge, but it cannot have skipped the rest of it.
      boolean ahead =
          from.onEdge() && !from.partial && network.to(edge) != network.from(from.edge());
      return !(ahead
              && network.isTooFast(from.edge(), seconds / (1 - from.fractionOn(from.edge()))))
          && !(impossible(report, network) && network.isTooFast(edge, seconds));
    }
    double leftS =
        (report.atMs() - from.atMs) / 1000.0
            + (endsTrip ? 0 : TUNING.jumpSlackS())
            - (whole ? briskS(network, edge) : 0);
    return leadsWithin(from, network.from(edge), leftS, network);
  }

  /**
   * Dijkstra's algorithm over the junctions that the time allows. It ignores turn rules, as drivers
   * do.
   */
  private static boolean leadsWithin(Position from, int target, double limitS, Network network) {
    EdgeQueue queue = new EdgeQueue();
    queue.push(from.node(network), 0);
    if (from.onEdge()) {
      queue.push(network.from(from.edge()), 0);
    }
    Set<Integer> reached = new HashSet<>();
    while (!queue.isEmpty() && queue.topKey() <= limitS) {
      double seconds = queue.topKey();
      int node = queue.pop();
      if (node == target || reached.size() > MOST_JUNCTIONS) {
        return true;
      }
      for (int k = reached.add(node) ? network.outStart(node) : network.outEnd(node);
          k < network.outEnd(node);
          k++) {
        queue.push(network.to(network.outEdge(k)), seconds + briskS(network, network.outEdge(k)));
      }
    }
    return false;
  }

  private static double briskS(Network network, int edge) {
    return network.typicalS(edge) / TUNING.jumpSpeedup();
  }

  /** Whether a report is dated in the future, and far later than its edge accounts for. */
  static boolean ahead(Position from, Event.OnEdge report, long wallMs, Network network) {
    double usualS =
        network.typicalS(report.edge())
            + (from.onEdge() && !from.isOn(report.edge()) ? network.typicalS(from.edge()) : 0);
    return report.atMs() - TUNING.aheadMs() > wallMs
        && report.atMs() - from.atMs > TUNING.aheadMs() + 1000 * TUNING.jumpSpeedup() * usualS;
  }

  /** Whether a report goes on from an earlier one, in time and on the road. */
  static boolean follows(Event.OnEdge earlier, Event.OnEdge report, Network network) {
    Position there = new Position();
    there.move(earlier);
    long fromMs = there.isOn(report.edge()) ? report.atMs() : report.enteredMs();
    return fromMs >= earlier.atMs() - TUNING.consecutiveMs()
        && reachable(there, report, false, network);
  }
}
