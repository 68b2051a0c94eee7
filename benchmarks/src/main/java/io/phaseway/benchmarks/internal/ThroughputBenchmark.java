package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Topic;
import java.util.List;

/**
 * The backlog of {@link StreamBenchmark} in alternating runs of the floor and the service, on a
 * model that has a history and on one that has learned nothing.
 */
final class ThroughputBenchmark implements Benchmark {
  private static final int PAIRS = 3;
  private static final int LOAD_SECONDS = 600;

  @Override
  public String name() {
    return "throughput";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.grid(81);
    Load load = Load.of(graph, Backlogs.DESTINATIONS, 100, LOAD_SECONDS, 0);
    for (String model : List.of("warm", "cold")) {
      double[] ratios = new double[PAIRS];
      for (int pair = 0; pair < PAIRS; pair++) {
        int number = pair;
        bench
            .broker()
            .lend(
                address -> {
                  double floorS = floorS(new Rig(address, "floor"), load);
                  Rig rig = new Rig(address, model);
                  try (Pipeline pipeline = rig.service(graph.network())) {
                    long taught = model.equals("warm") ? Backlogs.teach(pipeline, graph) : 0;
                    double seconds = Backlogs.answer(rig, pipeline, load, taught);
                    double events = Backlogs.DRAINED * load.starts().size();
                    bench.report("floor, pair " + (number + 1), events / floorS, "records/s");
                    bench.report(
                        model + " model, pair " + (number + 1), events / seconds, "events/s");
                    ratios[number] = seconds / floorS;
                  }
                });
      }
      bench.report(model + " model, median", Bench.quantile(ratios, 0.5), "x the floor's time");
    }
  }

  private static double floorS(Rig rig, Load load) {
    Answers echoes = new Answers("exited_at");
    try (StreamsApp unused = Floor.start(rig);
        Follower reader = new Follower(rig.cluster, Topic.ADVICE, echoes)) {
      Rig.secondsUntil(reader::caughtUp);
      return Backlogs.echo(rig, load, echoes);
    }
  }
}
