package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.service.Status;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.status.Count;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A delivery fleet on a real map, in real time: every trip takes about 20 minutes and has a
 * destination of its own.
 */
final class FleetBenchmark implements Benchmark {
  private static final int TRIPS = 1_000;
  private static final int SECONDS = 180;

  @Override
  public String name() {
    return "fleet";
  }

  @Override
  public void run(Bench bench) {
    Network network = bench.city();
    Load load = Load.of(Models.city(network), TRIPS, 1, SECONDS, 0);
    bench
        .broker()
        .lend(
            address -> {
              Rig rig = new Rig(address, "fleet");
              Answers answers = new Answers("at");
              try (Pipeline pipeline = rig.service(network);
                  Follower reader = new Follower(rig.cluster, Topic.ADVICE, answers)) {
                Rig.secondsUntil(reader::caughtUp);
                rig.release(load.starts());
                double firstS =
                    Rig.secondsUntil(() -> pipeline.live().totals().get(Count.ACCEPTED) >= TRIPS);
                bench.report("until all trips, announced at once, have had advice", firstS, "s");
                long startNanos = System.nanoTime();
                CompletableFuture<Void> driving = load.drive(rig, answers);
                watch(bench, pipeline, answers.inbox, driving, startNanos);
                Rig.secondsUntil(
                    () ->
                        pipeline.live().totals().get(Count.ACCEPTED)
                                >= TRIPS + load.traversals().size()
                            && reader.lag() == 0);
                bench.report("events", (double) load.traversals().size() / SECONDS, "/s");
                bench.report("event to advice: median", answers.latencyMs(50), "ms");
                bench.report("event to advice: p99", answers.latencyMs(99), "ms");
              }
            });
  }

  private void watch(
      Bench bench, Pipeline pipeline, Inbox inbox, Future<?> driving, long startNanos) {
    Set<String> waiting =
        IntStream.range(0, TRIPS)
            .mapToObj(k -> "van-" + k)
            .collect(Collectors.toCollection(HashSet::new));
    double allOnS = Double.NaN;
    double oldestS = 0;
    while (!driving.isDone()) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      waiting.removeIf(van -> onPolicy(inbox, van));
      allOnS =
          Double.isNaN(allOnS) && waiting.isEmpty()
              ? (System.nanoTime() - startNanos) / 1e9
              : allOnS;
      oldestS = Math.max(oldestS, Status.of(pipeline).policies().ageS());
    }
    Status status = Status.of(pipeline);
    if (waiting.isEmpty()) {
      bench.report("until every trip has had advice from a policy", allOnS, "s");
    }
    bench.report(
        "trips on a policy after " + SECONDS + " s",
        100.0 * IntStream.range(0, TRIPS).filter(k -> onPolicy(inbox, "van-" + k)).count() / TRIPS,
        "%");
    bench.report("oldest policy at any time", oldestS, "s");
    bench.report("solves", (double) status.policies().solves() / SECONDS, "/s");
    bench.report("policy traffic", status.policies().bytes() / 1e6 / SECONDS, "MB/s");
    bench.report("telemetry waiting at the end", (double) status.lag().telemetry(), "events");
    bench.report("heap in use, broker included", Bench.heapMb(), "MB");
    bench.report("heap limit", Runtime.getRuntime().maxMemory() / 1e6, "MB");
  }

  private static boolean onPolicy(Inbox inbox, String van) {
    return inbox.adviceContains(van, "\"basis\":\"policy\"");
  }
}
