package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Totals;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The whole service on the grid, with 20,000 trips to 200 destinations, beside the floor on the
 * same broker: a backlog drained, then 2,000 events a second, then jams reported under that load,
 * and last a backlog of GPS positions.
 */
final class StreamBenchmark implements Benchmark {
  private static final int RATE = 2_000;
  private static final int JAMS = 5;

  /** Events at the steady rate: to settle, to be timed, and behind the jams. */
  private static final int SETTLE = 10 * RATE;

  private static final int TIMED = 20 * RATE;
  private static final int BEHIND = 20 * RATE;

  private static final int LOAD_SECONDS = 720;

  @Override
  public String name() {
    return "stream";
  }

  private record Drain(double seconds, double heapMb) {}

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.grid(81);
    Load load = Load.of(graph, Backlogs.DESTINATIONS, 100, LOAD_SECONDS, 0);
    bench
        .broker()
        .lend(
            address -> {
              Rig floorRig = new Rig(address, "floor");
              Answers echoes = new Answers("exited_at");
              double floorS;
              try (StreamsApp unused = Floor.start(floorRig);
                  Follower reader = new Follower(floorRig.cluster, Topic.ADVICE, echoes)) {
                Rig.secondsUntil(reader::caughtUp);
                floorS = Backlogs.echo(floorRig, load, echoes);
                steady(floorRig, load, echoes);
              }
              Drain large =
                  service(bench, new Rig(address, "large"), graph, load, new Answers("at"), echoes);
              double events = Backlogs.DRAINED * load.starts().size();
              bench.report("floor", events / floorS, "records/s");
              bench.report("share of the floor's rate", floorS / large.seconds(), "");
              Drain small =
                  service(
                      bench,
                      new Rig(address, "small"),
                      graph,
                      Load.of(graph, Backlogs.DESTINATIONS, 10, LOAD_SECONDS, 0),
                      new Answers("at"),
                      null);
              bench.report("heap with 20,000 trips", large.heapMb(), "MB");
              bench.report(
                  "20,000 trips against 2,000", large.seconds() / small.seconds(), "x the time");
              bench.report(
                  "20,000 trips against 2,000", large.heapMb() / small.heapMb(), "x the heap");
              double fixesS = positions(new Rig(address, "gps"), graph);
              bench.report(
                  "positions " + Load.FIX_INTERVAL_S + " s apart, matched and answered",
                  events / fixesS,
                  "/s");
              bench.report("positions against traversals", large.seconds() / fixesS, "x the rate");
            });
  }

  /** Latency and jams are measured only if there is a floor to compare with. */
  private static Drain service(
      Bench bench, Rig rig, PhGraph graph, Load load, Answers answers, @Nullable Answers floor) {
    double idleMb = Bench.heapMb();
    try (Pipeline pipeline = rig.service(graph.network())) {
      Totals totals = pipeline.live().totals();
      int trips = load.starts().size();
      double seconds = Backlogs.answer(rig, pipeline, load, Backlogs.teach(pipeline, graph));
      Drain drain = new Drain(seconds, Bench.heapMb() - idleMb);
      bench.report(
          "traversals learned from and answered, " + trips + " trips",
          Backlogs.DRAINED * trips / seconds,
          "/s");
      if (floor != null) {
        try (Follower reader = new Follower(rig.cluster, Topic.ADVICE, answers)) {
          Rig.secondsUntil(reader::caughtUp);
          long solves = totals.get(Count.SOLVES);
          long refits = totals.get(Count.REFITS);
          steady(rig, load, answers);
          bench.report("at 2,000 events/s: median", answers.latencyMs(50), "ms");
          bench.report("at 2,000 events/s: p99", answers.latencyMs(99), "ms");
          bench.report("the floor's p99", floor.latencyMs(99), "ms");
          bench.report("p99 over the floor's", answers.latencyMs(99) / floor.latencyMs(99), "x");
          bench.report("solves meanwhile", (double) (totals.get(Count.SOLVES) - solves), "");
          bench.report("refits meanwhile", (double) (totals.get(Count.REFITS) - refits), "");
          jams(bench, rig, pipeline, load, answers.inbox);
        }
      }
      return drain;
    }
  }

  /** The seconds that the same trips take for as many GPS fixes as the timed traversals. */
  private static double positions(Rig rig, PhGraph graph) {
    Load load = Load.of(graph, Backlogs.DESTINATIONS, 100, 0, Backlogs.WARM + Backlogs.DRAINED);
    try (Pipeline pipeline = rig.service(graph.network())) {
      Totals totals = pipeline.live().totals();
      Backlogs.teach(pipeline, graph);
      int trips = Backlogs.start(rig, pipeline, load);
      return Backlogs.drain(
          rig, load.positions(), trips, sent -> totals.get(Count.ACCEPTED) >= trips + sent);
    }
  }

  private static int drained(Load load) {
    return (Backlogs.WARM + Backlogs.DRAINED) * load.starts().size();
  }

  private static void steady(Rig rig, Load load, Answers answers) {
    int first = drained(load);
    long startNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    for (int k = SETTLE; k < SETTLE + TIMED; k++) {
      answers.expect(
          requireNonNull(load.traversals().get(first + k).key()),
          load.exitsMs()[first + k],
          due(startNanos, k));
    }
    rig.pace(load.traversals().subList(first, first + SETTLE + TIMED), k -> due(startNanos, k));
    Rig.secondsUntil(answers::complete);
  }

  private static long due(long startNanos, int k) {
    return startNanos + TimeUnit.SECONDS.toNanos(k) / RATE;
  }

  private static void jams(Bench bench, Rig rig, Pipeline pipeline, Load load, Inbox inbox) {
    int first = drained(load) + SETTLE + TIMED;
    long startNanos = System.nanoTime();
    CompletableFuture<Void> behind =
        Threads.start(
            "load",
            () ->
                rig.pace(
                    load.traversals().subList(first, first + BEHIND), k -> due(startNanos, k)));
    JamProbe probe = new JamProbe(pipeline, inbox, load.edges());
    double[] seconds = DoubleStream.generate(probe::secondsToTurnAway).limit(JAMS).toArray();
    behind.join();
    bench.report(
        "jam to changed advice under that load: median of " + JAMS,
        Bench.quantile(seconds, 0.5),
        "s");
    bench.report("the slowest", Bench.quantile(seconds, 1), "s");
  }
}
