package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Components;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;

/**
 * A table between random points of a real map, on a learned model, against JGraphT's one-to-all
 * searches.
 */
final class TableBenchmark implements Benchmark {
  private static final int SIZE = 200;
  private static final int CHECKED_COLUMNS = 25;
  private static final int ROUNDS = 3;
  private static final long DEPARTURE_MS = Models.RUSH_BUILDS_MS;

  @Override
  public String name() {
    return "table";
  }

  @Override
  public void run(Bench bench) {
    Network network = bench.city();
    Situation situation = Situation.of(Models.learnedCity(network), DEPARTURE_MS);
    List<Waypoint> places = places(network);
    Graph<Integer, DefaultWeightedEdge> plain = CityBenchmark.reversed(situation.graph());
    ToDoubleFunction<Forecast> safe = forecast -> forecast.quantile(0.8);
    double[][] timingsMs = new double[3][ROUNDS];
    // Turn about after one round to warm up, so that a slow spell of the machine meets all alike.
    for (int round = -1; round < ROUNDS; round++) {
      timingsMs[0][Math.max(0, round)] =
          Bench.onceMs(() -> table(places, situation, Forecast::meanS));
      timingsMs[1][Math.max(0, round)] = Bench.onceMs(() -> table(places, situation, safe));
      timingsMs[2][Math.max(0, round)] =
          Bench.onceMs(
              () ->
                  places.stream()
                      .mapToInt(place -> network.to(requireNonNull(place.snap()).edge()))
                      .mapToDouble(
                          node -> new DijkstraShortestPath<>(plain).getPaths(node).getWeight(0))
                      .sum());
    }
    double plainMs = Bench.quantile(timingsMs[2], 0.5);
    bench.report(SIZE + " one-to-all searches by JGraphT", plainMs, "ms");
    List<ToDoubleFunction<Forecast>> durations = List.of(Forecast::meanS, safe);
    for (int k = 0; k < durations.size(); k++) {
      String label = SIZE + " x " + SIZE + (k == 0 ? " means" : " 80% quantiles");
      double[] errors = errors(places, situation, durations.get(k));
      bench.report(label, Bench.quantile(timingsMs[k], 0.5), "ms");
      bench.report(label + " over JGraphT", Bench.quantile(timingsMs[k], 0.5) / plainMs, "x");
      bench.report(
          label + ": largest difference from route, " + errors.length + " cells",
          100 * Bench.quantile(errors, 1),
          "%");
      bench.report(
          label + ": cells more than 2% from route",
          (double) Arrays.stream(errors).filter(error -> error > 0.02).count(),
          "");
    }
  }

  private static double[][] table(
      List<Waypoint> places, Situation situation, ToDoubleFunction<Forecast> duration) {
    double[][] table = new double[SIZE][SIZE];
    new Planner()
        .table(
            places,
            places,
            TableBenchmark::request,
            situation,
            (from, to, path, forecast) -> table[from][to] = duration.applyAsDouble(forecast));
    return table;
  }

  private static double[] errors(
      List<Waypoint> places, Situation situation, ToDoubleFunction<Forecast> duration) {
    double[][] table = table(places, situation, duration);
    Planner planner = new Planner();
    return IntStream.range(0, CHECKED_COLUMNS * SIZE)
        .mapToDouble(
            cell -> {
              Plan plan =
                  planner.plan(
                      request(places.get(cell % SIZE), places.get(cell / SIZE)), situation);
              double routeS = plan.reachable() ? duration.applyAsDouble(plan.forecast()) : 0;
              return Math.abs(table[cell % SIZE][cell / SIZE] - routeS) / Math.max(1, routeS);
            })
        .toArray();
  }

  private static Request request(Waypoint from, Waypoint to) {
    return Request.between(from, to, DEPARTURE_MS, Request.Method.LEAST_MEAN);
  }

  private static List<Waypoint> places(Network network) {
    if (!network.geographic()) {
      throw new BadInputException("bench table needs a network with latitudes and longitudes");
    }
    Places places = new Places(network);
    SpatialIndex index = network.spatialIndex();
    Components parts = new Components(network, network::isOpenTurn);
    RandomGenerator random = new SplittableRandom(1);
    return random
        .ints(0, network.edgeCount())
        .filter(edge -> index.covers(edge) && parts.sizeAround(edge) == parts.largestSize())
        .limit(SIZE)
        .mapToObj(edge -> index.pointAtFraction(edge, random.nextDouble()))
        .map(point -> places.locate(point.lat(), point.lon(), Double.NaN))
        .toList();
  }
}
