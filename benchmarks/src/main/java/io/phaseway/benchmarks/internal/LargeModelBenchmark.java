package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.service.InputProducer;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.status.Count;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Every role and the broker in one process, on a grid of a million edges that have all been driven.
 */
final class LargeModelBenchmark implements Benchmark {
  private static final int SIDE = 501;
  private static final int TRAVERSALS_PER_EDGE = 3;
  private static final int LINES_PER_BATCH = 50;
  private static final int TRIPS = 100;

  /** How far apart a trip's ends are, in rows and in columns. */
  private static final int BLOCKS = 40;

  @Override
  public String name() {
    return "large-model";
  }

  @Override
  public void run(Bench bench) {
    Network network = Models.gridNetwork(SIDE);
    bench
        .broker()
        .lend(
            address -> {
              Rig rig = new Rig(address, "large");
              try (Pipeline pipeline = rig.service(network)) {
                double emptyMb = Bench.heapMb();
                teach(pipeline, network);
                LearnedGraph graph = pipeline.live().graph();
                long driven =
                    IntStream.range(0, network.edgeCount())
                        .filter(edge -> graph.observations(edge) > 0)
                        .count();
                bench.report("driven edges", (double) driven, "");
                bench.report(
                    "heap of learner, stores and model",
                    1000 * (Bench.heapMb() - emptyMb) / driven,
                    "kB an edge");
                rig.release(starts(network));
                bench.report(
                    "until " + TRIPS + " trips have had advice and have policies",
                    Rig.secondsUntil(
                        () ->
                            pipeline.live().totals().get(Count.ACCEPTED) >= TRIPS
                                && pipeline.live().policies().size() >= TRIPS),
                    "s");
                bench.report("heap in use, broker included", Bench.heapMb(), "MB");
                bench.report("heap limit", Runtime.getRuntime().maxMemory() / 1e6, "MB");
              }
            });
  }

  /** Vehicles drive straight along every street, and so over every edge. */
  private static void teach(Pipeline pipeline, Network network) {
    RandomGenerator random = new SplittableRandom(1);
    long firstMs = System.currentTimeMillis() - Duration.ofDays(TRAVERSALS_PER_EDGE + 1).toMillis();
    int streetEdges = network.edgeCount() / SIDE;
    List<InputProducer.Item> batch = new ArrayList<>();
    for (int line = 0; line < SIDE; line++) {
      // The grid numbers a line's edges block by block: east, west, south and north.
      for (int way = 0; way < 4; way++) {
        int first = line * streetEdges + way;
        boolean back = way % 2 == 1;
        int[] street =
            IntStream.range(0, SIDE - 1).map(k -> first + 4 * (back ? SIDE - 2 - k : k)).toArray();
        for (int day = 0; day < TRAVERSALS_PER_EDGE; day++) {
          Fleets.drive(
              network,
              street,
              firstMs
                  + Duration.ofDays(day).toMillis()
                  + random.nextLong(Duration.ofHours(12).toMillis()),
              random,
              lesson ->
                  batch.add(new InputProducer.Item(lesson.key(network), lesson.encode(network))));
        }
      }
      if (line % LINES_PER_BATCH == 0 || line == SIDE - 1) {
        pipeline.inlet().publish(Topic.LESSONS, batch);
        batch.clear();
      }
    }
    Rig.secondsUntil(
        () ->
            pipeline.live().graph().observations()
                >= (long) TRAVERSALS_PER_EDGE * network.edgeCount());
  }

  private static List<InputProducer.Item> starts(Network network) {
    long nowMs = System.currentTimeMillis();
    return IntStream.range(0, TRIPS)
        .mapToObj(
            k ->
                Messages.of(
                    network,
                    "van-" + k,
                    "t",
                    Event.Start.between(
                        nowMs,
                        network.requireNode(4 * k + ".0"),
                        network.requireNode((4 * k + BLOCKS) + "." + BLOCKS),
                        nowMs + Duration.ofMinutes(25).toMillis())))
        .toList();
  }
}
