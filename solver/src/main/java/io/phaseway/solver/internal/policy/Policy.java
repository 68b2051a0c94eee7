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
    int index = edge < 0 ? -1 : index(edge);
    boolean inside =
        (index >= 0 && turns(index) > 0) || Arrays.binarySearch(table.origins(), node) >= 0;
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
    for (int index = 0; index < size(); index++) {
      double changeS = changeS(graph, index, nowMs);
      drift = Math.max(drift, share(changeS, index));
      totalS += meanS(index);
      totalChangeS += changeS;
    }
    return Math.max(drift, Math.abs(totalChangeS) / Math.max(LEAST_TO_GO_S, totalS))
        + DRIFT_PER_MS * Math.abs(nowMs - solvedAtMs);
  }

  /** The drift that is due to one edge; 0 outside the corridor. */
  public double drift(PhGraph graph, int edge, long nowMs) {
    int index = index(edge);
    return index < 0 ? 0 : share(changeS(graph, index, nowMs), index);
  }

  private double changeS(PhGraph graph, int index, long nowMs) {
    if (destination < 0 && turns(index) == 0) {
      // Only a part of this edge is driven, and the policy does not keep which.
      return 0;
    }
    long atMs = Math.max(nowMs, arrivalMs - (long) (1000 * (fixedS(index) - meanS(index))));
    return graph.meanS(edge(index), atMs) - meanS(index);
  }

  private double share(double changeS, int index) {
    return Math.abs(changeS) / Math.max(LEAST_TO_GO_S, fixedS(index));
  }

  /** The edge's index, or a negative number if it is outside the corridor. */
  public int index(int edge) {
    return Arrays.binarySearch(table.edges(), edge);
  }

  public int edge(int index) {
    return table.edges()[index];
  }

  /** The number of turns out of an index; 0 at the destination. */
  public int turns(int index) {
    return table.turnStart()[index + 1] - table.turnStart()[index];
  }

  /** The index that a turn leads to. Turn 0 is the least-mean one. */
  public int next(int index, int turn) {
    return table.next()[table.turnStart()[index] + turn];
  }

  public double meanS(int index) {
    return table.meansS()[index];
  }

  /**
   * How often, by their weights, the way on from an edge turns round or enters a road for local
   * traffic.
   */
  public int penalties(int index) {
    return table.penalties()[index];
  }

  /** The mean of the least-mean route that starts with the edge. */
  public double fixedS(int index) {
    return table.fixedS()[index];
  }

  /** The edge's regimes as they were at the solve. */
  public int regimes(int index) {
    return table.regimeStart()[index + 1] - table.regimeStart()[index];
  }

  public double expectedS(int index, int regime) {
    return table.expectedS()[table.regimeStart()[index] + regime];
  }

  /** The least expected time from entering the edge with nothing known of its regime. */
  public double expectedS(int index) {
    double sum = 0;
    for (int r = 0; r < regimes(index); r++) {
      sum += weight(index, r) * expectedS(index, r);
    }
    return sum;
  }

  public double onTime(int index, int regime, double budgetS) {
    return curves.at(index, regime, budgetS);
  }

  /** The on-time chance from entering the edge with nothing known of its regime. */
  public double onTime(int index, double budgetS) {
    double sum = 0;
    for (int r = 0; r < regimes(index); r++) {
      sum += weight(index, r) * onTime(index, r, budgetS);
    }
    return sum;
  }

  public double weight(int index, int regime) {
    return table.weights()[table.regimeStart()[index] + regime];
  }
}
