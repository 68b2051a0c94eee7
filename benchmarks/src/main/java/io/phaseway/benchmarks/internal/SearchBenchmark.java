package io.phaseway.benchmarks.internal;

import com.graphhopper.GHRequest;
import com.graphhopper.GraphHopper;
import com.graphhopper.config.CHProfile;
import com.graphhopper.util.TurnCostsConfig;
import io.phaseway.deploy.internal.cli.ScratchFolder;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Components;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import io.phaseway.solver.internal.search.SearchInput;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jspecify.annotations.Nullable;

/**
 * Least-mean routes with their edges between random junctions of a real map, on a learned model,
 * against JGraphT's Dijkstra and, for an OpenStreetMap file, GraphHopper's hierarchy.
 */
final class SearchBenchmark implements Benchmark {
  private static final int PAIRS = 1000;

  /** JGraphT is timed on the first so many. */
  private static final int PLAIN_PAIRS = 100;

  private static final int ROUNDS = 5;
  private static final long QUIET_MS = Models.RUSH_BUILDS_MS + 4 * 3_600_000;

  @Override
  public String name() {
    return "search";
  }

  static @Nullable FoundRoute find(
      RouteFinder finder, PhGraph graph, Exits exits, int from, int to, long atMs) {
    SearchInput.Start start =
        new SearchInput.Start(Approach.START, List.of(), exits.from(from, -1));
    return finder.find(new SearchInput(graph, exits, List.of(start), atMs), Waypoint.junction(to));
  }

  @Override
  public void run(Bench bench) {
    Network network = bench.city();
    PhGraph model = Models.learnedCity(network);
    Components parts = new Components(network, network::isOpenTurn);
    int[] nodes =
        new SplittableRandom(1)
            .ints(0, network.edgeCount())
            .filter(edge -> parts.sizeAround(edge) == parts.largestSize())
            .map(network::to)
            .limit(2 * PAIRS)
            .toArray();
    bench.report(
        "ordering the edges, once for a map", Bench.onceMs(network.contraction()::order), "ms");
    bench.report(
        "contracting them, at each start",
        Bench.onceMs(() -> Optional.ofNullable(network.contraction().hierarchy())),
        "ms");
    Graph<Integer, DefaultWeightedEdge> reversed = CityBenchmark.reversed(model);
    DoubleSupplier plainMs =
        () ->
            eachMs(
                PLAIN_PAIRS,
                k ->
                    new DijkstraShortestPath<>(reversed)
                        .getPath(nodes[PAIRS + k], nodes[k])
                        .getEdgeList());
    try (ScratchFolder folder = new ScratchFolder()) {
      GraphHopper hopper =
          bench.cityFile().toString().endsWith(".pbf") ? hopper(bench, folder) : null;
      DoubleSupplier hopperMs =
          () ->
              hopper == null
                  ? Double.NaN
                  : eachMs(PAIRS, k -> hopper.route(request(network, nodes[k], nodes[PAIRS + k])));
      compare(bench, "at a quiet hour", model, QUIET_MS, nodes, plainMs, hopperMs);
      compare(bench, "as the rush builds", model, Models.RUSH_BUILDS_MS, nodes, plainMs, hopperMs);
      Optional.ofNullable(hopper).ifPresent(GraphHopper::close);
    }
  }

  private static void compare(
      Bench bench,
      String when,
      PhGraph model,
      long atMs,
      int[] nodes,
      DoubleSupplier plainMs,
      DoubleSupplier hopperMs) {
    Network network = model.network();
    RouteFinder finder = new RouteFinder(Runnable::run);
    Conditions roads = Conditions.NONE.forKind(network, network.rules().car(), atMs);
    Exits exits = Exits.of(network, roads);
    long startNanos = System.nanoTime();
    finder.prepare(model, Conditions.NONE, atMs);
    bench.report(
        when + ": laying out prices and customizing", (System.nanoTime() - startNanos) / 1e6, "ms");
    DoubleSupplier oursMs =
        () ->
            eachMs(
                PAIRS,
                k -> find(finder, roads.priced(model), exits, nodes[k], nodes[PAIRS + k], atMs));
    // Turn about, so that a slow spell of the machine meets all alike.
    double[][] timingsMs = new double[3][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      timingsMs[0][round] = oursMs.getAsDouble();
      timingsMs[1][round] = plainMs.getAsDouble();
      timingsMs[2][round] = hopperMs.getAsDouble();
    }
    double ours = Bench.quantile(timingsMs[0], 0.5);
    bench.report(when + ": a route", ours, "ms");
    bench.report(
        when + ": JGraphT's time over that", Bench.quantile(timingsMs[1], 0.5) / ours, "x");
    bench.report(when + ": the same in the first round", timingsMs[1][0] / timingsMs[0][0], "x");
    if (!Double.isNaN(timingsMs[2][0])) {
      bench.report(
          when + ": GraphHopper's time over it", Bench.quantile(timingsMs[2], 0.5) / ours, "x");
    }
  }

  private static double eachMs(int pairs, IntFunction<@Nullable Object> search) {
    return Bench.onceMs(
            () -> IntStream.range(0, pairs).filter(k -> search.apply(k) != null).count())
        / pairs;
  }

  /** With contraction hierarchies and turn costs, on its own fixed speeds. */
  private static GraphHopper hopper(Bench bench, ScratchFolder folder) {
    GraphHopper hopper = new GraphHopper();
    hopper.setEncodedValuesString("car_access, car_average_speed");
    hopper.setProfiles(GraphHopperMatchBenchmark.car().setTurnCostsConfig(TurnCostsConfig.car()));
    hopper.getCHPreparationHandler().setCHProfiles(new CHProfile("car"));
    hopper.setOSMFile(bench.cityFile().toString());
    return hopper.setGraphHopperLocation(folder.path().toString()).importOrLoad();
  }

  private static GHRequest request(Network network, int from, int to) {
    return new GHRequest(network.y(from), network.x(from), network.y(to), network.x(to))
        .setProfile("car")
        .putHint("instructions", false)
        .putHint("calc_points", false);
  }
}
