package io.phaseway.streams.internal.kafka;

import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One role's topology, running with exactly-once processing.
 *
 * <pre>
 * created → rebalancing ⇄ running → closed       alive throughout, ready only when running
 *                └───────────┴────→ failed       after too many thread deaths in a row
 * </pre>
 */
public final class StreamsApp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsApp.class);
  private static final int MOST_DEATHS = 4;

  /** The learner and the solver commit no oftener, as each commit costs the broker many writes. */
  private static final long BACKGROUND_COMMIT_MS = 250;

  /**
   * Each replacement waits out a session and restores its stores, so deaths may be a minute apart.
   */
  private static final long DEATH_WINDOW_MS = 600_000;

  private final Role role;
  private final KafkaStreams streams;
  private final Deque<Long> deaths = new ArrayDeque<>();
  private volatile @Nullable NewerFormatException refusal;

  /** What the applications of one process have in common. */
  public record Host(
      Cluster cluster, Settings settings, String instance, TopicSetup.Layout layout) {}

  public StreamsApp(Role role, Topology topology, Host host) {
    this.role = role;
    Properties properties = new Properties();
    properties.putAll(properties(host));
    streams = new KafkaStreams(topology, properties);
    streams.setUncaughtExceptionHandler(this::onDeath);
    streams.start();
  }

  private Map<String, Object> properties(Host host) {
    Map<String, Object> defaults = new HashMap<>();
    defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
    defaults.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 60_000);
    defaults.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
    // Nothing can be read before the commit, which sends it all. Each earlier send costs a flush.
    defaults.put(ProducerConfig.LINGER_MS_CONFIG, BACKGROUND_COMMIT_MS);
    defaults.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    defaults.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 10_000);
    defaults.put(StreamsConfig.POLL_MS_CONFIG, 10);
    // Stores restore in seconds, so work is shared at once rather than after a warm-up.
    defaults.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);
    Settings settings = host.settings();
    TopicConfigs.compaction(settings)
        .forEach((name, value) -> defaults.put(StreamsConfig.topicPrefix(name), value));
    Map<String, Object> properties = host.cluster().properties(defaults);
    properties.put(InputPositions.TOPIC_IDS, host.layout().topicIds());
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, host.cluster().id(role.label()));
    properties.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, host.instance());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(
        StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
        role == Role.ADVISOR
            ? CommitTimer.backlogIntervalMs(settings.get(Setting.COMMIT_INTERVAL))
            : BACKGROUND_COMMIT_MS);
    properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.get(Setting.STREAM_THREADS));
    properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, host.layout().replicas());
    properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    properties.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    properties.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    return properties;
  }

  private synchronized StreamThreadExceptionResponse onDeath(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof NewerFormatException newer) {
        refusal = newer;
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
    }
    long nowMs = System.currentTimeMillis();
    deaths.removeIf(atMs -> nowMs - atMs > DEATH_WINDOW_MS);
    deaths.add(nowMs);
    LOG.debug("A {} thread died", role.label(), failure);
    if (deaths.size() > MOST_DEATHS) {
      LOG.error("The {} keeps failing and has stopped: {}", role.label(), Cluster.cause(failure));
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn("Replacing a failed {} thread: {}", role.label(), Cluster.cause(failure));
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  /** The stored value of a later release at which it stopped, if it has. */
  public Optional<NewerFormatException> refusal() {
    return Optional.ofNullable(refusal);
  }

  public Role role() {
    return role;
  }

  public boolean running() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  public boolean alive() {
    KafkaStreams.State state = streams.state();
    return state == KafkaStreams.State.CREATED || state.isRunningOrRebalancing();
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.timeout(Duration.ofSeconds(8))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
