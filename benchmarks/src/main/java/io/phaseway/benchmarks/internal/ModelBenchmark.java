package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * What the learned model costs to keep and to read, on a grid and on one of ten times the edges.
 */
final class ModelBenchmark implements Benchmark {
  private static final Planner PLANNER = new Planner();
  private static final int ROUTE_EDGES = 100;
  private static final int TRAVERSALS_PER_EDGE = 10;
  private static final int REPEATS = 2000;
  private static final long MORNING_MS = Duration.ofHours(4).toMillis();

  @Override
  public String name() {
    return "model";
  }

  @Override
  public void run(Bench bench) {
    measure(bench, Models.gridNetwork(87));
    measure(bench, Models.gridNetwork(275));
  }

  private static void measure(Bench bench, Network network) {
    String size = ", " + network.edgeCount() + " edges";
    RandomGenerator random = new SplittableRandom(1);
    double emptyMb = Bench.heapMb();
    OfflineModel model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    int trips = TRAVERSALS_PER_EDGE * network.edgeCount() / ROUTE_EDGES;
    double learnMs =
        Bench.onceMs(
            () -> {
              for (int trip = 0; trip < trips; trip++) {
                Fleets.drive(
                    network,
                    Fleets.walk(network, ROUTE_EDGES, random),
                    MORNING_MS * trip / trips,
                    random,
                    model::learn);
              }
              return model.refresh();
            });
    bench.report("learn a traversal" + size, 1000 * learnMs / trips / ROUTE_EDGES, "µs");
    bench.report("heap of learner and model" + size, Bench.heapMb() - emptyMb, "MB");

    bench.report(
        "every level for the first time" + size, Bench.onceMs(() -> levels(model.current())), "ms");

    int[] route = Fleets.walk(network, ROUTE_EDGES, random);
    Supplier<PhGraph> snapshot =
        () -> {
          Fleets.drive(network, new int[] {route[0]}, MORNING_MS, random, model::learn);
          return model.refresh();
        };
    bench.report("new snapshot" + size, Bench.medianMs(REPEATS, snapshot), "ms");
    bench.report(
        "every level of the next snapshot" + size,
        Bench.medianMs(9, () -> levels(snapshot.get())),
        "ms");
    PhGraph graph = snapshot.get();
    bench.report(
        "a level read again" + size,
        1e6 * Bench.medianMs(20, () -> levels(graph)) / network.edgeCount(),
        "ns");
    bench.report(
        "forecast of 100 edges" + size,
        1000 * Bench.medianMs(10 * REPEATS, () -> chance(graph, route)),
        "µs");
  }

  private static double levels(PhGraph graph) {
    double sum = 0;
    for (int edge = 0; edge < graph.network().edgeCount(); edge++) {
      sum += graph.level(edge, MORNING_MS);
    }
    return sum;
  }

  private static double chance(PhGraph graph, int[] route) {
    Request request = Request.along(graph.network(), -1, route, MORNING_MS).within(2000);
    return PLANNER.plan(request, Situation.of(graph, MORNING_MS)).probability();
  }
}
