package io.phaseway.solver.internal.search;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.MeanRange;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.hierarchy.Hierarchy;
import io.phaseway.network.internal.hierarchy.Potentials;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The hierarchy under the least prices of a span of time, for one kind of vehicle. It leaves open
 * whatever is closed by an announcement or by the hour, so it holds under any closures.
 *
 * @param metric null for a network with no hierarchy, where the bound is 0
 * @param leastS by edge, its least mean in that span
 */
record LowerBound(Hierarchy.@Nullable Metric metric, double[] leastS, long fromMs, long toMs) {
  static LowerBound of(PhGraph graph, Exits exits, long fromMs, long toMs) {
    Network network = graph.network();
    MeanRange range = graph.meanRange(fromMs, toMs);
    Hierarchy hierarchy = network.contraction().hierarchy();
    Hierarchy.Metric metric =
        hierarchy == null
            ? null
            : hierarchy.customize(
                turn -> {
                  double beforeS = range.leastS()[network.turnFrom(turn)];
                  int next = network.turnTo(turn);
                  // A turn may save more the slower the edge after it is.
                  return beforeS
                      + Math.min(
                          graph.turnS(turn, beforeS, range.leastS()[next]),
                          graph.turnS(turn, beforeS, range.mostS()[next]))
                      + exits.leastPenaltyS(turn);
                });
    return new LowerBound(metric, range.leastS(), fromMs, toMs);
  }

  boolean covers(long firstMs, long lastMs) {
    return fromMs <= firstMs && lastMs <= toMs;
  }

  /** Makes the potentials the least costs from a search's first edges. */
  void aimBack(Potentials potentials, SearchInput input) {
    int[] edges =
        input.starts().stream().flatMapToInt(start -> Arrays.stream(start.edges())).toArray();
    potentials.aim(
        requireNonNull(metric).reversed(), edges, new double[edges.length], edges.length);
  }

  /** By destination, about the least that a route to it can cost. */
  double[] costsS(Potentials potentials, SearchInput input, Arrivals arrivals) {
    aimBack(potentials, input);
    double[] costsS = new double[arrivals.count()];
    Arrays.fill(costsS, Double.POSITIVE_INFINITY);
    for (Arrivals.End end : arrivals.ends()) {
      double costS = potentials.secondsFrom(end.edge()) + end.share() * leastS[end.edge()];
      costsS[end.destination()] = Math.min(costsS[end.destination()], costS);
    }
    return costsS;
  }

  /**
   * Aims at the destinations that are still open, each with its offset. The seeds are the edges
   * before a destination's own, since that one is priced only in part.
   */
  void aim(Potentials potentials, SearchInput input, Arrivals arrivals) {
    PhGraph graph = input.graph();
    Network network = graph.network();
    int most = 0;
    for (Arrivals.End end : arrivals.ends()) {
      most += network.turnInEnd(end.edge()) - network.turnInStart(end.edge());
    }
    int[] edges = new int[most];
    double[] seconds = new double[most];
    int count = 0;
    for (Arrivals.End end : arrivals.ends()) {
      double lastS = end.share() * leastS[end.edge()];
      for (int k = network.turnInStart(end.edge()); k < network.turnInEnd(end.edge()); k++) {
        int turn = network.turnIn(k);
        if (arrivals.isOpen(end.destination()) && input.exits().allows(turn)) {
          edges[count] = network.turnFrom(turn);
          double beforeS = leastS[edges[count]];
          seconds[count++] =
              beforeS
                  + graph.turnS(turn, beforeS, lastS)
                  + lastS
                  + Exits.PENALTY_S * input.exits().penalty(turn)
                  + arrivals.offsetS(end.destination());
        }
      }
    }
    potentials.aim(requireNonNull(metric), edges, seconds, count);
  }
}
