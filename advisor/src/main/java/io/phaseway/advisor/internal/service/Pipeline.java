package io.phaseway.advisor.internal.service;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.phaseway.advisor.internal.trips.AdvisorTask;
import io.phaseway.advisor.internal.trips.Backlog;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.streams.internal.conditions.StandingFeed;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.TelemetryParser;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.LagWatch;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicSetup;
import io.phaseway.streams.internal.learner.LearnerTask;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.solver.SolverPool;
import io.phaseway.streams.internal.solver.SolverTask;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The roles of one process, and the topics that it follows. Making one checks the cluster and
 * begins to follow; the roles then start in two steps, so that history can be learned before the
 * first advice.
 */
public final class Pipeline implements AutoCloseable {
  private static final long POLL_NANOS = 20_000_000;

  private final Cluster cluster;
  private final Settings settings;
  private final Set<Role> roles;
  private final StreamsApp.Host host;
  private final int partitions;
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Live live;
  private final TelemetryParser parser;
  private final Vehicles vehicles;
  private final LagWatch lags;
  private final InputProducer inlet;
  private final SolverPool pool;
  private final Map<Topic, Follower> followers = new ConcurrentHashMap<>();
  private final List<StreamsApp> apps = new CopyOnWriteArrayList<>();
  private volatile boolean started;
  private volatile boolean wasReady;
  private volatile boolean closed;

  /** The {@code instance} name is this process's alone, and the same after a restart. */
  public Pipeline(Network network, Settings settings, Cluster cluster, String instance) {
    this.cluster = cluster;
    this.settings = settings;
    TopicSetup.Layout layout = TopicSetup.ensure(cluster, settings);
    partitions = layout.partitions();
    host = new StreamsApp.Host(cluster, settings, instance, layout.replicas());
    roles = EnumSet.copyOf(settings.list(Setting.ROLE));
    live =
        new Live(
            network,
            LearningSettings.defaults(settings.find(Setting.TIMEZONE).orElse(ZoneOffset.UTC)),
            meters);
    parser =
        new TelemetryParser(network, live.places(), settings.find(Setting.TIMEZONE).orElse(null));
    vehicles = new Vehicles(live.clock(), settings.get(Setting.TRIP_RETENTION));
    lags = new LagWatch(cluster);
    inlet = new InputProducer(cluster);
    pool =
        new SolverPool(
            live,
            settings
                .find(Setting.SOLVER_THREADS)
                .orElse(Math.max(1, Runtime.getRuntime().availableProcessors() - 1)),
            PolicySolver::solve);
    follow(Topic.STATUS, live.totals());
    follow(Topic.MODELS, live.models());
    follow(Topic.STANDING, new StandingFeed(live, settings));
    if (!roles.equals(Set.of(Role.LEARNER))) {
      follow(Topic.POLICIES, live.policies());
    }
    if (roles.contains(Role.ADVISOR)) {
      follow(Topic.ADVICE, vehicles);
    }
    Metrics.register(this);
  }

  /** Starts the learner, if this process has that role. */
  public void startLearning() {
    start(Role.LEARNER, () -> LearnerTask.topology(cluster::name, live));
  }

  /** Starts the other roles, once the model and fleet time of earlier runs have been read. */
  public void startAdvising() {
    awaitFollowers();
    start(Role.SOLVER, () -> SolverTask.topology(cluster::name, live, pool));
    IntFunction<Backlog> backlogs =
        partition -> new Backlog(lags.connected(), lags.telemetry(partition));
    start(
        Role.ADVISOR,
        () ->
            AdvisorTask.topology(
                new AdvisorTask.Setup(
                    cluster::name, settings, live, parser, partitions, backlogs)));
    started = true;
  }

  /** Waits until every topic followed, but for the advice and the policies, has been read. */
  public void awaitFollowers() {
    await(
        () ->
            followers.entrySet().stream()
                .allMatch(
                    each ->
                        each.getKey() == Topic.ADVICE
                            || each.getKey() == Topic.POLICIES
                            || each.getValue().caughtUp()));
  }

  /**
   * Waits for a condition, or until the pipeline is closed or has failed. A failure on the data of
   * a later release is thrown.
   */
  public void await(BooleanSupplier condition) {
    while (running() && !condition.getAsBoolean()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    Stream.concat(
            apps.stream().map(StreamsApp::refusal),
            followers.values().stream().map(Follower::refusal))
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            refusal -> {
              throw refusal;
            });
  }

  /**
   * Reads a topic into {@code reader} from now until the pipeline closes, unless it is read
   * already.
   */
  public synchronized Follower follow(Topic topic, Follower.Reader reader) {
    return followers.computeIfAbsent(topic, unused -> new Follower(cluster, topic, reader));
  }

  private synchronized void start(Role role, Supplier<Topology> topology) {
    if (roles.contains(role) && !closed) {
      apps.add(new StreamsApp(role, topology.get(), host));
    }
  }

  /** Whether it has neither been closed nor failed. */
  public boolean running() {
    return !closed && alive();
  }

  /** False once a role or a follower has failed for good. */
  public boolean alive() {
    return closed
        || (apps.stream().allMatch(StreamsApp::alive)
            && followers.values().stream().allMatch(Follower::alive));
  }

  /** Whether the roles have been started, so that the model is the one that advice comes from. */
  public boolean started() {
    return started;
  }

  /** Why this instance is not ready; empty if it is. */
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    if (closed || !started) {
      problems.add(closed ? "shutting down" : "loading the model");
    }
    if (!lags.connected()) {
      problems.add("Kafka does not answer");
    }
    apps.stream()
        .filter(app -> !app.running())
        .forEach(
            app ->
                problems.add(
                    "the "
                        + app.role().label()
                        + (app.alive() ? " is rebalancing" : " has failed")));
    if (roles.contains(Role.ADVISOR) && vehicles() == null) {
      problems.add("reading recent advice");
    }
    wasReady |= problems.isEmpty();
    return problems;
  }

  /** Whether it has been ready at some time. */
  boolean wasReady() {
    return wasReady;
  }

  /** Null while recent advice is being read, which an instance with no advisor begins only now. */
  public @Nullable Vehicles vehicles() {
    Follower follower =
        closed || followers.containsKey(Topic.ADVICE)
            ? followers.get(Topic.ADVICE)
            : follow(Topic.ADVICE, vehicles);
    return follower != null && follower.caughtUp() ? vehicles : null;
  }

  /**
   * Records that wait for a topic's readers: a role on all instances, or this instance's follower.
   */
  public long lag(Topic topic) {
    Follower follower = followers.get(topic);
    return lags.lag(topic) + (follower == null ? 0 : follower.lag());
  }

  /** When the lag of the roles was last measured, by the wall clock. */
  public long lagMeasuredMs() {
    return lags.askedMs();
  }

  public Set<Role> roles() {
    return roles;
  }

  public Live live() {
    return live;
  }

  public Settings settings() {
    return settings;
  }

  public Cluster cluster() {
    return cluster;
  }

  public TelemetryParser parser() {
    return parser;
  }

  public InputProducer inlet() {
    return inlet;
  }

  public PrometheusMeterRegistry meters() {
    return meters;
  }

  /** Commits what is in flight and leaves the groups. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      inlet.close();
      apps.stream()
          .map(app -> Threads.start("close", app::close))
          .toList()
          .forEach(CompletableFuture::join);
      pool.close();
      followers.values().forEach(Follower::close);
      lags.close();
      meters.close();
    }
  }
}
