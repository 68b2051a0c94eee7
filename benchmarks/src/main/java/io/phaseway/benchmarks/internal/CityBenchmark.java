package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;

/**
 * Policies on a real map: on time for 20-minute trips, and least expected time against JGraphT's
 * Dijkstra tree.
 */
final class CityBenchmark implements Benchmark {
  private static final int TRIPS = 40;
  private static final int CHECKED = 5;
  private static final double TRIP_S = 1_200;

  @Override
  public String name() {
    return "city";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.city(bench.city());
    List<Demand> trips = Models.trips(graph, TRIPS, TRIP_S);
    List<Policy> fine =
        trips.stream()
            .limit(CHECKED)
            .map(trip -> Models.solve(graph, trip, Effort.EXHAUSTIVE))
            .toList();
    RouteFinder finder = new RouteFinder(Runnable::run);
    graph.network().contraction().hierarchy();
    finder.prepare(graph, Conditions.NONE, 0);
    onTime(
        bench, "query effort", graph, trips, fine, trip -> Models.solve(graph, trip, Effort.QUERY));
    onTime(
        bench,
        "service effort, with no lower bound",
        graph,
        trips,
        fine,
        trip -> Models.solve(graph, trip, Effort.LIVE));
    onTime(
        bench,
        "service effort",
        graph,
        trips,
        fine,
        trip -> Models.solve(graph, trip, Effort.LIVE, finder));

    Graph<Integer, DefaultWeightedEdge> reversed = reversed(graph);
    // Turn about, so that a slow spell of the machine meets both alike.
    double[] oursMs = new double[TRIPS];
    double[] plainMs = new double[TRIPS];
    for (int k = 0; k < TRIPS; k++) {
      int goal = trips.get(k).destination().node();
      oursMs[k] = Bench.medianMs(3, () -> Models.leastExpected(graph, goal));
      plainMs[k] = Bench.medianMs(3, () -> new DijkstraShortestPath<>(reversed).getPaths(goal));
    }
    double ours = Bench.quantile(oursMs, 0.5);
    double plain = Bench.quantile(plainMs, 0.5);
    bench.report("least-expected-time policy, whole map", ours, "ms");
    bench.report("JGraphT's Dijkstra tree over junctions", plain, "ms");
    bench.report("policy over Dijkstra", ours / plain, "x");
  }

  private static void onTime(
      Bench bench,
      String label,
      PhGraph graph,
      List<Demand> trips,
      List<Policy> fine,
      Function<Demand, Policy> solve) {
    double[] timings = timings(trips, solve);
    List<Policy> policies = trips.stream().map(solve).toList();
    bench.report(label + ": 20-minute trip, median", Bench.quantile(timings, 0.5), "ms");
    bench.report(label + ": slowest of " + TRIPS, Bench.quantile(timings, 1), "ms");
    bench.report(
        label + ": encoded",
        policies.stream()
                .mapToInt(policy -> policy.encode(graph.network()).length)
                .average()
                .orElseThrow()
            / 1e3,
        "kB");
    bench.report(
        label + ": largest error at any budget, " + CHECKED + " trips",
        IntStream.range(0, CHECKED)
            .mapToDouble(k -> Models.gap(graph, trips.get(k), policies.get(k), fine.get(k), TRIP_S))
            .max()
            .orElseThrow(),
        "");
  }

  private static double[] timings(List<Demand> trips, Function<Demand, ?> work) {
    return trips.stream().mapToDouble(trip -> Bench.medianMs(3, () -> work.apply(trip))).toArray();
  }

  static Graph<Integer, DefaultWeightedEdge> reversed(PhGraph graph) {
    Network network = graph.network();
    Graph<Integer, DefaultWeightedEdge> reversed =
        new DirectedWeightedPseudograph<>(DefaultWeightedEdge.class);
    IntStream.range(0, network.nodeCount()).forEach(reversed::addVertex);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      reversed.setEdgeWeight(
          reversed.addEdge(network.to(edge), network.from(edge)), graph.meanS(edge, 0));
    }
    return reversed;
  }
}
