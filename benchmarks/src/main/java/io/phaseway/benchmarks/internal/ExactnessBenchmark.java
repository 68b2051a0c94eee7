package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * The search against a plain Dijkstra on random pairs of a real map: for every kind of vehicle in
 * turn, through a morning's rush, with one edge in 200 closed.
 */
final class ExactnessBenchmark implements Benchmark {
  private static final int PAIRS = 10_000;
  private static final int DEPARTURES = 10;
  private static final long BETWEEN_DEPARTURES_MS = 17 * 60_000;

  @Override
  public String name() {
    return "exactness";
  }

  @Override
  public void run(Bench bench) {
    Network network = bench.city();
    PhGraph model = Models.learnedCity(network);
    RandomGenerator random = new SplittableRandom(1);
    BitSet closed = new BitSet();
    random.ints(network.edgeCount() / 200, 0, network.edgeCount()).forEach(closed::set);
    Conditions conditions = Conditions.NONE.closing(closed);
    List<VehicleKind> kinds = List.copyOf(network.rules().kinds());
    RouteFinder finder = new RouteFinder(Runnable::run);
    network.contraction().hierarchy();
    int differing = 0;
    int unreachable = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
      long atMs = Models.RUSH_BUILDS_MS + BETWEEN_DEPARTURES_MS * (pair * DEPARTURES / PAIRS - 2);
      finder.prepare(model, conditions, atMs);
      Conditions roads = conditions.forKind(network, kinds.get(pair % kinds.size()), atMs);
      PhGraph graph = roads.priced(model);
      Exits exits = Exits.of(network, roads);
      int from = random.nextInt(network.nodeCount());
      int to = random.nextInt(network.nodeCount());
      FoundRoute found = SearchBenchmark.find(finder, graph, exits, from, to, atMs);
      double plainS = PlainDijkstra.costS(graph, exits, from, to, atMs);
      unreachable += found == null ? 1 : 0;
      boolean same =
          found == null ? Double.isInfinite(plainS) : Math.abs(found.costS() - plainS) < 0.001;
      differing += same ? 0 : 1;
    }
    bench.report("pairs, among " + kinds.size() + " kinds", PAIRS, "");
    bench.report("pairs with no way", unreachable, "");
    bench.report("pairs whose cost differs by a millisecond or more", differing, "");
  }
}
