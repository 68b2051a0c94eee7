package io.phaseway.simulators.internal.bench;

import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.fitting.internal.model.PhGraph;
import java.util.List;

/**
 * The backlog of {@link StreamBenchmark} alone, on a model that has learned and on one that has
 * not. Floor and service take turns, so that a machine whose speed wanders treats both alike.
 */
final class ThroughputBenchmark implements Benchmark {
  private static final int PAIRS = 3;

  @Override
  public String name() {
    return "throughput";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.grid(81);
    Load load = StreamBenchmark.load(graph);
    double events = StreamBenchmark.DRAINED * load.starts().size();
    for (String model : List.of("warm", "cold")) {
      double[] ratios = new double[PAIRS];
      for (int pair = 0; pair < PAIRS; pair++) {
        int at = pair;
        bench
            .broker()
            .lend(
                address -> {
                  double floorS =
                      StreamBenchmark.floor(
                          new Rig(address, "floor"), load, new Answers("exited_at"), () -> {});
                  Rig rig = new Rig(address, model);
                  try (Pipeline pipeline = rig.service(graph.network())) {
                    ratios[at] =
                        StreamBenchmark.serve(rig, pipeline, graph, load, model.equals("warm"))
                            / floorS;
                  }
                  bench.report("floor", events / floorS, "records/s");
                  bench.report(model + " service", events / floorS / ratios[at], "events/s");
                });
      }
      bench.report(
          model + ": median of " + PAIRS + " pairs",
          Bench.quantile(ratios, 0.5),
          "x the floor's time");
    }
  }
}
