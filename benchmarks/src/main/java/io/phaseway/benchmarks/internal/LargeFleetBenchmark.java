package io.phaseway.benchmarks.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Ten thousand trips of about 20 minutes on a real map, each to a destination of its own, announced
 * at once to a service that has learned nothing. They then drive in real time. The service is a
 * process of its own, so that an earlier release is timed in the very same way.
 */
final class LargeFleetBenchmark implements Benchmark {
  private static final int TRIPS = 10_000;
  private static final int SECONDS = 90;
  private static final int POLICIES_AFTER_S = 60;

  private record Figures(double firstS, double p99Ms) {}

  @Override
  public String name() {
    return "large-fleet";
  }

  @Override
  public void run(Bench bench) {
    Load load = Load.of(Models.city(bench.city()), TRIPS, 1, SECONDS, 0);
    Figures own = measure(bench, "", ServiceProcess.ownLauncher(), load);
    Path release = bench.release();
    if (release != null) {
      Figures old = measure(bench, "release: ", release, load);
      bench.report("all first advice, over the release's time", own.firstS / old.firstS, "x");
      bench.report("p99, over the release's", own.p99Ms / old.p99Ms, "x");
    }
  }

  private static Figures measure(Bench bench, String side, Path launcher, Load load) {
    List<Figures> measured = new ArrayList<>();
    bench
        .broker()
        .lend(
            address -> {
              Rig rig = new Rig(address, "fleet");
              Answers answers = new Answers("at");
              try (ServiceProcess unused = new ServiceProcess(launcher, bench.cityFile(), rig);
                  Follower reader = new Follower(rig.cluster, Topic.ADVICE, answers)) {
                Rig.secondsUntil(reader::caughtUp);
                rig.release(load.starts());
                double firstS = Rig.secondsUntilAnswered(() -> TRIPS - answers.inbox.size());
                bench.report(side + "until all have had their first advice", firstS, "s");
                bench.report(side + "trips left out of that", TRIPS - answers.inbox.size(), "");
                CompletableFuture<Void> driving = load.drive(rig, answers);
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(POLICIES_AFTER_S));
                Inbox then = answers.inbox.copy();
                driving.join();
                Rig.secondsUntilAnswered(answers::missing);
                bench.report(side + "events never answered", answers.missing(), "");
                reportPolicies(bench, side, then);
                bench.report(side + "event to advice: median", answers.latencyMs(50), "ms");
                bench.report(side + "event to advice: p99", answers.latencyMs(99), "ms");
                measured.add(new Figures(firstS, answers.latencyMs(99)));
              }
            });
    return measured.get(0);
  }

  private static void reportPolicies(Bench bench, String side, Inbox inbox) {
    List<JsonNode> inDoubt =
        IntStream.range(0, TRIPS)
            .mapToObj(k -> inbox.advice("van-" + k))
            .filter(advice -> Math.abs(advice.path("on_time_probability").asDouble() - 0.5) <= 0.45)
            .toList();
    bench.report(side + "trips with a chance between 5 and 95% after a minute", inDoubt.size(), "");
    bench.report(
        side + "of those, on a policy",
        100.0
            * inDoubt.stream().filter(advice -> advice.has("policy_version")).count()
            / inDoubt.size(),
        "%");
  }
}
