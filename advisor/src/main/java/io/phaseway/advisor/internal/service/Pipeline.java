package io.phaseway.advisor.internal.service;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.phaseway.advisor.internal.trips.AdvisorTask;
import io.phaseway.advisor.internal.trips.Backlog;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.conditions.StandingFeed;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.TelemetryParser;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.LagWatch;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicSetup;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.migration.MapMigration;
import io.phaseway.streams.internal.migration.MapReport;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts one process's share of the service together. Making one checks the cluster and begins to
 * follow the shared topics; the roles then start in two steps, so that history can be learned
 * before the first advice.
 */
public final class Pipeline implements AutoCloseable {
  private static final long PATIENCE_NANOS = 5_000_000_000L;

  private final Cluster cluster;
  private final Settings settings;
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Live live;
  private final TelemetryParser parser;
  private final Vehicles vehicles;
  private final LagWatch lags;
  private final InputProducer inlet;
  private final Followers followers;
  private final Roles roles;
  private final Health health;
  private final List<String> warnings;
  private final Optional<MapReport> mapChange;

  /** The {@code instance} name is this process's alone, and the same after a restart. */
  public Pipeline(Network network, Settings settings, Cluster cluster, String instance) {
    this.cluster = cluster;
    this.settings = settings;
    List<String> notes = new ArrayList<>(cluster.notes());
    LearningSettings learning = settings.learning(notes::add);
    TopicSetup.Layout layout = TopicSetup.ensure(cluster, settings);
    warnings = Stream.concat(notes.stream(), layout.warnings().stream()).toList();
    Optional<ZoneId> zone = settings.find(Setting.TIMEZONE);
    live = new Live(network, learning, meters);
    mapChange = new MapMigration(cluster, network, live.learning(), AdvisorTask.rewrites()).run();
    parser = new TelemetryParser(network, live.places(), zone.orElse(null));
    vehicles =
        new Vehicles(live, layout.partitions(Topic.ADVICE), settings.get(Setting.TRIP_RETENTION));
    lags = new LagWatch(cluster);
    inlet = new InputProducer(cluster);
    IntFunction<Backlog> backlogs =
        partition -> new Backlog(lags.connected(), lags.telemetry(partition));
    roles =
        new Roles(
            new StreamsApp.Host(cluster, settings, instance, layout),
            live,
            new AdvisorTask.Setup(
                cluster::name,
                settings,
                live,
                parser,
                layout.partitions(Topic.TELEMETRY),
                backlogs));
    followers = new Followers(cluster);
    health = new Health(roles, followers, lags, vehicles);
    followers.follow(Topic.STATUS, live.totals());
    followers.follow(Topic.MODELS, live.models());
    followers.follow(Topic.STANDING, new StandingFeed(live, settings));
    if (roles.wanted().contains(Role.ADVISOR)) {
      followers.follow(Topic.HISTORY, live.history());
      followers.follow(Topic.POLICIES, live.policies());
      followers.follow(Topic.ADVICE, vehicles);
    }
    Metrics.register(this);
  }

  /** Starts the learner, if this process has that role. */
  public void startLearning() {
    roles.start(Role.LEARNER);
  }

  /** Starts the other roles, once the model and fleet time of earlier runs have been read. */
  public void startAdvising() {
    awaitEarlierRuns();
    health.await(() -> !roles.wanted().contains(Role.ADVISOR) || followers.caughtUp(Topic.HISTORY));
    roles.start(Role.ADVISOR);
    roles.start(Role.SOLVER);
    health.markStarted();
  }

  void awaitEarlierRuns() {
    health.await(
        () -> Stream.of(Topic.STATUS, Topic.MODELS, Topic.STANDING).allMatch(followers::caughtUp));
  }

  /**
   * The recent advice, once that of this vehicle has been read, or with null that of all. Null if
   * the reading takes more than a few seconds.
   */
  public @Nullable Vehicles vehicles(@Nullable String vehicle) {
    int[] partitions = vehicles.ask(vehicle);
    followers.follow(Topic.ADVICE, vehicles);
    BooleanSupplier read =
        () -> Arrays.stream(partitions).allMatch(each -> followers.caughtUp(Topic.ADVICE, each));
    long end = System.nanoTime() + PATIENCE_NANOS;
    health.await(() -> read.getAsBoolean() || System.nanoTime() > end);
    return read.getAsBoolean() ? vehicles : null;
  }

  /** What this instance has read of a topic that it follows. */
  long bytesRead(Topic topic) {
    return followers.bytesRead(topic);
  }

  /**
   * Records that wait for a topic's readers: a role on all instances, or this instance's follower.
   */
  public long lag(Topic topic) {
    return lags.lag(topic) + followers.lag(topic);
  }

  /** When the lag of the roles was last measured, by the wall clock. */
  public long lagMeasuredMs() {
    return lags.askedMs();
  }

  /** What the start found that works, but should be mended. */
  public List<String> warnings() {
    return warnings;
  }

  /** What the last change of the network did; empty if there has been none. */
  public Optional<MapReport> mapChange() {
    return mapChange;
  }

  public Health health() {
    return health;
  }

  public Set<Role> roles() {
    return roles.wanted();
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
  public void close() {
    health.markClosed();
    inlet.close();
    roles.close();
    followers.close();
    lags.close();
    meters.close();
  }
}
