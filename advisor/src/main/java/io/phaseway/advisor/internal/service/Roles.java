package io.phaseway.advisor.internal.service;

import io.phaseway.advisor.internal.trips.AdvisorTask;
import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.learner.LearnerTask;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.solver.SolverPool;
import io.phaseway.streams.internal.solver.SolverTask;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.streams.Topology;

/** The Kafka Streams applications of this process: one for each role that it has. */
final class Roles implements AutoCloseable {
  private final Set<Role> wanted;
  private final StreamsApp.Host host;
  private final Live live;
  private final AdvisorTask.Setup advisor;
  private final SolverPool pool;
  private final List<StreamsApp> apps = new CopyOnWriteArrayList<>();
  private boolean closed;

  Roles(StreamsApp.Host host, Live live, AdvisorTask.Setup advisor) {
    this.host = host;
    this.live = live;
    this.advisor = advisor;
    wanted = EnumSet.copyOf(host.settings().list(Setting.ROLE));
    int spareCores = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
    pool =
        new SolverPool(
            live,
            host.settings().find(Setting.SOLVER_THREADS).orElse(spareCores),
            live.planner()::solve);
  }

  Set<Role> wanted() {
    return wanted;
  }

  /** Starts a role, if this process has it. */
  synchronized void start(Role role) {
    if (wanted.contains(role) && !closed) {
      Topology topology =
          switch (role) {
            case LEARNER -> LearnerTask.topology(host.cluster()::name, live);
            case SOLVER ->
                SolverTask.topology(
                    host.cluster()::name, host.layout().partitions(Topic.POLICIES), live, pool);
            case ADVISOR -> AdvisorTask.topology(advisor);
          };
      apps.add(new StreamsApp(role, topology, host));
    }
  }

  /** A phrase for each role that was started and is not at work. */
  List<String> problems() {
    return apps.stream()
        .filter(app -> !app.running())
        .map(app -> "the " + app.role().label() + (app.alive() ? " is rebalancing" : " has failed"))
        .toList();
  }

  boolean alive() {
    return apps.stream().allMatch(StreamsApp::alive);
  }

  Optional<NewerFormatException> refusal() {
    return apps.stream().flatMap(app -> app.refusal().stream()).findFirst();
  }

  /** Commits what is in flight and leaves the groups, all at once. */
  @Override
  public synchronized void close() {
    closed = true;
    apps.stream()
        .map(app -> Threads.start("close", app::close))
        .toList()
        .forEach(CompletableFuture::join);
    pool.close();
  }
}
