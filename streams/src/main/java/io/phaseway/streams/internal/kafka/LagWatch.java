package io.phaseway.streams.internal.kafka;

import static io.phaseway.streams.internal.kafka.Cluster.await;
import static java.util.Objects.requireNonNull;

import io.phaseway.streams.internal.config.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the brokers twice a second how far each role is behind, on all instances together. */
public final class LagWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LagWatch.class);
  private static final int TIMEOUT_MS = 4000;
  private static final long SILENCE_MS = 6000;
  private static final Map<Topic, Role> READERS =
      Map.of(
          Topic.TELEMETRY,
          Role.ADVISOR,
          Topic.REKEYED,
          Role.ADVISOR,
          Topic.LESSONS,
          Role.LEARNER,
          Topic.DEMAND,
          Role.SOLVER);

  private final Cluster cluster;
  private final Admin admin;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("lag-watch"));
  private final List<TopicPartition> watched = new ArrayList<>();
  private volatile Map<TopicPartition, Long> lags = Map.of();

  /** By partition of telemetry, the end offsets not yet committed and when each was first seen. */
  private final Map<TopicPartition, TreeMap<Long, Long>> unanswered = new HashMap<>();

  private volatile long adviceDelayMs;
  private volatile long answeredMs;
  private boolean warned;

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  public LagWatch(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
    timer.scheduleWithFixedDelay(this::ask, 0, 500, TimeUnit.MILLISECONDS);
  }

  /** Whether the brokers have answered in the last few seconds. */
  public boolean connected() {
    return System.currentTimeMillis() - answeredMs < SILENCE_MS;
  }

  /** When the latest answered question was put, by the wall clock. */
  public long askedMs() {
    return answeredMs;
  }

  /** Offsets that the topic's readers have yet to commit. */
  public long lag(Topic topic) {
    String name = cluster.name(topic);
    return lags.entrySet().stream()
        .filter(lag -> lag.getKey().topic().equals(name))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** Offsets of telemetry that wait for the task of this partition. */
  public long telemetry(int partition) {
    return Stream.of(Topic.TELEMETRY, Topic.REKEYED)
        .mapToLong(
            topic -> lags.getOrDefault(new TopicPartition(cluster.name(topic), partition), 0L))
        .sum();
  }

  /**
   * How long the oldest telemetry without committed advice had waited at the last measurement. It
   * goes by offsets alone, so it holds while an advisor is stuck, and whatever producers stamp.
   */
  public long adviceDelayMs() {
    return adviceDelayMs;
  }

  private void ask() {
    try {
      long askedMs = System.currentTimeMillis();
      lags = measure();
      answeredMs = askedMs;
      warned = false;
    } catch (KafkaException e) {
      if (answeredMs > 0 && !connected() && !warned && !timer.isShutdown()) {
        warned = true;
        LOG.warn("Kafka at {} does not answer; waiting for it", cluster.address());
      }
    }
  }

  private Map<TopicPartition, Long> measure() {
    if (watched.isEmpty()) {
      await(
              admin
                  .describeTopics(READERS.keySet().stream().map(cluster::name).toList())
                  .allTopicNames())
          .forEach(
              (name, topic) ->
                  topic
                      .partitions()
                      .forEach(each -> watched.add(new TopicPartition(name, each.partition()))));
    }
    Map<TopicPartition, ListOffsetsResultInfo> ends = offsets(watched, OffsetSpec.latest());
    Map<TopicPartition, Long> done = new HashMap<>();
    for (Role role : Role.values()) {
      ListConsumerGroupOffsetsOptions options =
          new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MS);
      Map<TopicPartition, OffsetAndMetadata> committed =
          await(
              admin
                  .listConsumerGroupOffsets(cluster.id(role.label()), options)
                  .partitionsToOffsetAndMetadata());
      committed.forEach(
          (partition, offset) -> done.put(partition, offset == null ? 0 : offset.offset()));
    }
    offsets(watched, OffsetSpec.earliest())
        .forEach((partition, first) -> done.merge(partition, first.offset(), Math::max));
    Map<TopicPartition, Long> measured = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          long lag = Math.max(0, end.offset() - done.getOrDefault(partition, 0L));
          // A transaction's closing marker takes an offset that a reader need not commit.
          measured.put(
              partition,
              lag == 1 && !partition.topic().equals(cluster.name(Topic.TELEMETRY)) ? 0 : lag);
        });
    adviceDelayMs =
        ends.keySet().stream()
            .filter(partition -> isTelemetry(partition.topic()))
            .mapToLong(
                partition ->
                    waitMs(
                        unanswered.computeIfAbsent(partition, unused -> new TreeMap<>()),
                        requireNonNull(ends.get(partition)).offset(),
                        measured.getOrDefault(partition, 0L)))
            .max()
            .orElse(0);
    return measured;
  }

  private boolean isTelemetry(String topic) {
    return topic.equals(cluster.name(Topic.TELEMETRY)) || topic.equals(cluster.name(Topic.REKEYED));
  }

  private static long waitMs(NavigableMap<Long, Long> seenMs, long end, long lag) {
    long nowMs = System.nanoTime() / 1_000_000;
    seenMs.putIfAbsent(end, nowMs);
    // The last offset may be only a transaction's marker.
    seenMs.headMap(end - lag + 1, true).clear();
    return seenMs.isEmpty() ? 0 : nowMs - seenMs.firstEntry().getValue();
  }

  private Map<TopicPartition, ListOffsetsResultInfo> offsets(
      List<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, which));
    return await(admin.listOffsets(wanted, new ListOffsetsOptions().timeoutMs(TIMEOUT_MS)).all());
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
