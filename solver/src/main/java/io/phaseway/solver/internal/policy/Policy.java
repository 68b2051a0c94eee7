package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one destination from the edges of a corridor: for each edge and regime the expected
 * time to go and, if any trip had a deadline, the on-time chance for every budget. It holds values,
 * not choices, so that each vehicle decides by its own belief. Immutable.
 */
public final class Policy {
  /** A detour outside the corridor may have become better even if nothing inside has changed. */
  private static final double DRIFT_PER_MS = 0.02 / 300_000;

  private static final double LEAST_TO_GO_S = 60;

  final PolicyTable table;
  final Curves curves;
  private final int destination;
  private final long solvedAtMs;
  private final long arrivalMs;
  private final long version;

  Policy(
      int destination,
      long solvedAtMs,
      long arrivalMs,
      long version,
      PolicyTable table,
      Curves curves) {
    this.destination = destination;
    this.solvedAtMs = solvedAtMs;
    this.arrivalMs = arrivalMs;
    this.version = version;
    this.table = table;
    this.curves = curves;
  }

  public Policy withVersion(long newVersion) {
    return new Policy(destination, solvedAtMs, arrivalMs, newVersion, table, curves);
  }

  public byte[] encode(Network network) {
    return PolicyCodec.encode(this, network);
  }

  /** The policy, or null if it was solved on another network. */
  public static @Nullable Policy decode(Network network, byte[] bytes) {
    return PolicyCodec.decode(bytes, network);
  }

  /** The junction at which it ends, or -1 for a point on an edge. */
  int destination() {
    return destination;
  }

  /** The fleet time for which it was solved. */
  public long solvedAtMs() {
    return solvedAtMs;
  }

  long arrivalMs() {
    return arrivalMs;
  }

  public long version() {
    return version;
  }

  /** The number of edges covered. */
  public int size() {
    return table.edges().length;
  }

  public boolean covers(Demand demand) {
    return covers(demand.node(), demand.edge(), demand.hasDeadline());
  }

  /**
   * Whether it can advise a vehicle that reaches {@code node} by {@code edge}, or starts there if
   * that is -1.
   */
  public boolean covers(int node, int edge, boolean deadline) {
    int place = edge < 0 ? -1 : place(edge);
    boolean inside =
        (place >= 0 && turns(place) > 0) || Arrays.binarySearch(table.origins(), node) >= 0;
    return inside && (!deadline || curves.stepS() > 0);
  }

  /**
   * How far the model has moved since the solve: the largest change in any edge's mean, as a share
   * of the time to go from that edge (of a minute at least), or the change in the sum of all, plus
   * 0.02 for every five minutes of age. Solve again from about 0.02. O(size).
   */
  public double drift(PhGraph graph, long nowMs) {
    double drift = 0;
    double totalS = 0;
    double totalChangeS = 0;
    for (int place = 0; place < size(); place++) {
      double changeS = changeS(graph, place, nowMs);
      drift = Math.max(drift, share(changeS, place));
      totalS += meanS(place);
      totalChangeS += changeS;
    }
    return Math.max(drift, Math.abs(totalChangeS) / Math.max(LEAST_TO_GO_S, totalS))
        + DRIFT_PER_MS * Math.abs(nowMs - solvedAtMs);
  }

  /** The drift that is due to one edge; 0 outside the corridor. */
  public double drift(PhGraph graph, int edge, long nowMs) {
    int place = place(edge);
    return place < 0 ? 0 : share(changeS(graph, place, nowMs), place);
  }

  private double changeS(PhGraph graph, int place, long nowMs) {
    if (destination < 0 && turns(place) == 0) {
      // Only a part of this edge is driven, and the policy does not keep which.
      return 0;
    }
    long atMs = Math.max(nowMs, arrivalMs - (long) (1000 * (fixedS(place) - meanS(place))));
    return graph.meanS(edge(place), atMs) - meanS(place);
  }

  private double share(double changeS, int place) {
    return Math.abs(changeS) / Math.max(LEAST_TO_GO_S, fixedS(place));
  }

  /** The edge's place, or a negative number if it is outside the corridor. */
  public int place(int edge) {
    return Arrays.binarySearch(table.edges(), edge);
  }

  public int edge(int place) {
    return table.edges()[place];
  }

  /** The number of turns out of a place; 0 at the destination. */
  public int turns(int place) {
    return table.turnStart()[place + 1] - table.turnStart()[place];
  }

  /** The place that a turn leads to. Turn 0 is the least-mean one. */
  public int next(int place, int turn) {
    return table.next()[table.turnStart()[place] + turn];
  }

  public double meanS(int place) {
    return table.meansS()[place];
  }

  /**
   * How often, by their weights, the way on from an edge turns round or enters a road for local
   * traffic.
   */
  public int penalties(int place) {
    return table.penalties()[place];
  }

  /** The mean of the least-mean route that starts with the edge. */
  public double fixedS(int place) {
    return table.fixedS()[place];
  }

  /** The edge's regimes as they were at the solve. */
  public int regimes(int place) {
    return table.regimeStart()[place + 1] - table.regimeStart()[place];
  }

  public double expectedS(int place, int regime) {
    return table.expectedS()[table.regimeStart()[place] + regime];
  }

  /** The least expected time from entering the edge with nothing known of its regime. */
  public double expectedS(int place) {
    double sum = 0;
    for (int r = 0; r < regimes(place); r++) {
      sum += weight(place, r) * expectedS(place, r);
    }
    return sum;
  }

  public double onTime(int place, int regime, double budgetS) {
    return curves.at(place, regime, budgetS);
  }

  /** The on-time chance from entering the edge with nothing known of its regime. */
  public double onTime(int place, double budgetS) {
    double sum = 0;
    for (int r = 0; r < regimes(place); r++) {
      sum += weight(place, r) * onTime(place, r, budgetS);
    }
    return sum;
  }

  public double weight(int place, int regime) {
    return table.weights()[table.regimeStart()[place] + regime];
  }
}
