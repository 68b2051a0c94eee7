package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.advisor.internal.service.InputProducer;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A fleet's morning: long tours are announced all at once while plain trips drive on in real time.
 * The service is a process of its own, so that an earlier release is timed in the very same way.
 */
final class TourStartBenchmark implements Benchmark {
  private static final int TOURS = 100;
  private static final int STOPS = 150;
  private static final int WARM_UP_TOURS = 5;
  private static final int PLAIN_TRIPS = 300;

  /** The length of each phase: warming up, without the tours, and with them. */
  private static final int PHASE_S = 30;

  /** A tour's stops lie within this drive of its depot. */
  private static final double REACH_S = 600;

  private static final long STOP_EVERY_MS = 180_000;
  private static final long WINDOW_MS = 2 * 3_600_000;

  private record Figures(
      double quietMs, double busyMs, double nextStopS, double chancesS, int unforecast) {}

  @Override
  public String name() {
    return "tour-start";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.city(bench.city());
    Load load = Load.of(graph, PLAIN_TRIPS, 1, 3 * PHASE_S, 0);
    List<int[]> routes = Models.routes(graph, TOURS + WARM_UP_TOURS, STOPS, 30, REACH_S);
    List<InputProducer.Item> tours = new ArrayList<>();
    for (int k = 0; k < TOURS + WARM_UP_TOURS; k++) {
      long atMs = load.exitsMs()[0] + (k < TOURS ? 2000L * PHASE_S : 0);
      Event tour = tour(graph.network(), routes.subList(k * STOPS, (k + 1) * STOPS), atMs);
      tours.add(Messages.of(graph.network(), "tour-" + k, "t", tour));
    }
    Figures own = measure(bench, "", ServiceProcess.ownLauncher(), load, tours);
    Path release = bench.release();
    if (release != null) {
      Figures old = measure(bench, "release: ", release, load, tours);
      bench.report("all chances, over the release's time", own.chancesS / old.chancesS, "x");
    }
  }

  private static Figures measure(
      Bench bench, String side, Path launcher, Load load, List<InputProducer.Item> tours) {
    List<Figures> measured = new ArrayList<>();
    bench
        .broker()
        .lend(
            address -> {
              Rig rig = new Rig(address, "morning");
              try (ServiceProcess unused = new ServiceProcess(launcher, bench.cityFile(), rig)) {
                measured.add(drive(rig, load, tours));
              }
            });
    Figures figures = measured.get(0);
    bench.report(side + "plain trips' p99 without the tours", figures.quietMs, "ms");
    bench.report(side + "plain trips' p99 with them", figures.busyMs, "ms");
    bench.report(side + "p99 with them over without", figures.busyMs / figures.quietMs, "x");
    bench.report(side + "until every tour has its next stop advised", figures.nextStopS, "s");
    bench.report(side + "until every tour has all its chances", figures.chancesS, "s");
    bench.report(side + "tours that never got their chances", figures.unforecast, "");
    return figures;
  }

  private static Figures drive(Rig rig, Load load, List<InputProducer.Item> tours) {
    Subscriber heard = new Subscriber();
    try (Follower reader = new Follower(rig.cluster, Topic.ADVICE, heard)) {
      Rig.secondsUntil(reader::caughtUp);
      rig.release(load.starts());
      rig.release(tours.subList(TOURS, tours.size()));
      Rig.secondsUntilAnswered(() -> WARM_UP_TOURS - heard.chancesNanos.size());
      long startNanos = System.nanoTime();
      IntToLongFunction due = k -> startNanos + 1_000_000 * (load.exitsMs()[k] - load.exitsMs()[0]);
      long phaseNanos = TimeUnit.SECONDS.toNanos(PHASE_S);
      for (int k = 0; k < load.traversals().size(); k++) {
        long phase = (due.applyAsLong(k) - startNanos) / phaseNanos;
        if (phase > 0) {
          (phase == 1 ? heard.quiet : heard.busy)
              .expect(
                  requireNonNull(load.traversals().get(k).key()),
                  load.exitsMs()[k],
                  due.applyAsLong(k));
        }
      }
      CompletableFuture<Void> driving =
          Threads.start("load", () -> rig.pace(load.traversals(), due));
      long announcedNanos = startNanos + 2 * phaseNanos;
      rig.pace(tours.subList(0, TOURS), k -> announcedNanos);
      driving.join();
      Rig.secondsUntilAnswered(() -> tours.size() - heard.chancesNanos.size());
      Rig.secondsUntilAnswered(heard.busy::missing);
      return new Figures(
          heard.quiet.latencyMs(99),
          heard.busy.latencyMs(99),
          (Collections.max(heard.firstNanos.values()) - announcedNanos) / 1e9,
          (Collections.max(heard.chancesNanos.values()) - announcedNanos) / 1e9,
          tours.size() - heard.chancesNanos.size());
    }
  }

  /** From where the routes end to where they begin, always on to the nearest stop. */
  private static Event tour(Network network, List<int[]> routes, long atMs) {
    int depot = network.to(routes.get(0)[routes.get(0).length - 1]);
    List<Waypoint> left = new ArrayList<>();
    routes.forEach(route -> left.add(Waypoint.junction(network.from(route[0]))));
    List<Stop> stops = new ArrayList<>();
    Waypoint origin = Waypoint.junction(depot);
    while (!left.isEmpty()) {
      Waypoint at = stops.isEmpty() ? origin : stops.get(stops.size() - 1).place();
      Waypoint next =
          Collections.min(left, Comparator.comparingDouble(place -> at.metresTo(place, network)));
      left.remove(next);
      long dueMs = atMs + STOP_EVERY_MS * stops.size();
      stops.add(
          Stop.at("stop-" + stops.size(), next)
              .within(dueMs - WINDOW_MS / 2, dueMs + WINDOW_MS / 2)
              .taking(120, Double.NaN));
    }
    return new Event.Start(atMs, origin, null, Stop.NO_DEADLINE, true, new StopList(stops, false));
  }

  /** Times the plain trips' answers, and each tour's first advice and its first complete one. */
  private static final class Subscriber implements Follower.Reader {
    final Answers quiet = new Answers("at");
    final Answers busy = new Answers("at");
    final Map<String, Long> firstNanos = new ConcurrentHashMap<>();
    final Map<String, Long> chancesNanos = new ConcurrentHashMap<>();

    @Override
    public void read(ConsumerRecord<byte[], byte[]> record) {
      String vehicle = Topologies.text(record.key());
      if (!vehicle.startsWith("tour-")) {
        quiet.read(record);
        busy.read(record);
        return;
      }
      String advice = Topologies.text(record.value());
      if (advice.contains("\"next_stop\"")) {
        firstNanos.putIfAbsent(vehicle, System.nanoTime());
      }
      if (advice.contains("\"expected_late_stops\"")) {
        chancesNanos.putIfAbsent(vehicle, System.nanoTime());
      }
    }
  }
}
