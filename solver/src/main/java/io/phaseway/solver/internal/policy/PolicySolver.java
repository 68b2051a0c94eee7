package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.search.RouteFinder;
import io.phaseway.solver.internal.search.SearchInput;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Solves the policy for the trips that share a key. Solves share nothing, so they run in parallel.
 */
public final class PolicySolver {
  /** A corridor this small is cheap, so its lattice is made finer in proportion. */
  private static final double SMALL_CORRIDOR = 400;

  private PolicySolver() {}

  /** As the service solves it, with no lower bound at hand. */
  public static Policy solve(
      PhGraph graph, Conditions conditions, Collection<Demand> demands, long nowMs) {
    return solve(graph, conditions, demands, nowMs, Effort.LIVE, new RouteFinder(never -> {}));
  }

  /**
   * Edges are priced for the trip that arrives first, since it reaches them first and the others
   * will see a later solve. A trip with no way to the destination is left uncovered. The finder's
   * lower bound only saves work.
   */
  public static Policy solve(
      PhGraph graph,
      Conditions conditions,
      Collection<Demand> demands,
      long nowMs,
      Effort effort,
      RouteFinder finder) {
    Waypoint destination = demands.iterator().next().destination();
    long arrivalMs = demands.stream().mapToLong(Demand::arrivalMs).min().orElse(nowMs);
    Conditions roads = conditions.forKind(graph.network(), demands.iterator().next().kind(), nowMs);
    Exits exits = Exits.of(graph.network(), roads);
    List<SearchInput.Start> starts =
        demands.stream()
            .map(
                demand ->
                    new SearchInput.Start(Approach.START, List.of(), exits.from(demand.node(), -1)))
            .toList();
    SearchInput input = new SearchInput(roads.priced(graph), exits, starts, nowMs);
    MeanTree tree =
        new MeanTree(
            input.graph(),
            exits,
            destination,
            nowMs,
            arrivalMs,
            finder.leastTimesTo(input, Math.max(nowMs, arrivalMs)));
    CorridorSearch search = new CorridorSearch(tree, effort);
    Set<Long> seen = new HashSet<>();
    IntStream.Builder origins = IntStream.builder();
    for (Demand demand : demands) {
      boolean fresh = seen.add(((long) demand.edge() << 32) | demand.node());
      if (fresh && search.add(demand.node(), demand.edge())) {
        origins.add(demand.node());
      }
    }
    Corridor corridor = search.corridor();
    int[] order = byEdge(corridor);
    PolicyTable table =
        PolicyTable.of(
            corridor,
            order,
            origins.build().distinct().sorted().toArray(),
            ExpectedTimes.solve(corridor));
    Curves curves = Curves.NONE;
    if (demands.stream().anyMatch(Demand::hasDeadline)) {
      double stepS = stepS(search, corridor, effort);
      Band[] bands = OnTimeCurves.solve(corridor, stepS, effort);
      curves =
          Curves.of(
              Arrays.stream(order).mapToObj(index -> bands[index]).toArray(Band[]::new),
              stepS,
              effort.thinning());
    }
    return new Policy(destination.node(), nowMs, arrivalMs, 0, table, curves);
  }

  /** Splitting a time between two cells adds step²/6 to its variance, on average. */
  private static double stepS(CorridorSearch search, Corridor corridor, Effort effort) {
    double variance = search.variancePerEdge();
    double refinement =
        Math.min(
            effort.thinning() == 0 ? 40 : 3,
            Math.max(1, SMALL_CORRIDOR / Math.max(1, corridor.size())));
    return Math.max(
        1e-6 + search.longestS() * 1e-6,
        Math.sqrt(6 * effort.addedVariance() * variance) / refinement);
  }

  private static int[] byEdge(Corridor corridor) {
    long[] keys = new long[corridor.size()];
    Arrays.setAll(keys, index -> ((long) corridor.edge(index) << 32) | index);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }
}
