package io.phaseway.streams.internal.kafka;

import io.phaseway.network.internal.text.NewerFormatException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the committed records of the partitions of a topic that its reader wants, on a thread of
 * its own.
 */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration POLL = Duration.ofMillis(50);

  private final String topic;
  private final Reader reader;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread thread;
  private final AtomicLong bytesRead = new AtomicLong();
  private List<TopicPartition> partitions = List.of();

  /** The partitions that are being read, each with the end that it had when that began. */
  private final Map<TopicPartition, Long> followed = new HashMap<>();

  private final Set<Integer> current = ConcurrentHashMap.newKeySet();
  private volatile boolean caughtUp;
  private volatile long lag;
  private volatile boolean closing;
  private volatile @Nullable NewerFormatException refusal;

  /** What is done with the records. Called from one thread. */
  public interface Reader {
    /**
     * A record that makes this throw is logged and skipped, but a {@link NewerFormatException} ends
     * the follower.
     */
    void read(ConsumerRecord<byte[], byte[]> record);

    /**
     * Called after each batch, and about every 50 ms when there is none; see {@link
     * Follower#caughtUp}.
     */
    default void settle(boolean caughtUp) {}

    /** Whether to read this one of so many partitions. Asked before each batch. */
    default boolean wants(int partition, int count) {
      return true;
    }

    /** The partition is wanted no more. Should it be again, it is read anew. */
    default void forget(int partition) {}

    /** How many of the topic's last records are worth reading at the start. */
    default long backlog() {
      return Long.MAX_VALUE;
    }
  }

  public Follower(Cluster cluster, Topic topic, Reader reader) {
    this.topic = cluster.name(topic);
    this.reader = reader;
    consumer = cluster.consumer();
    thread = new Thread(this::run, "follow-" + this.topic);
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether it has read all that the wanted partitions held when it began on them. */
  public boolean caughtUp() {
    return caughtUp;
  }

  /** The same for one partition; false if that is not being read. */
  public boolean caughtUp(int partition) {
    return current.contains(partition);
  }

  /** The size of the values read so far, uncompressed. */
  public long bytesRead() {
    return bytesRead.get();
  }

  /** Records known to be waiting. */
  public long lag() {
    return lag;
  }

  public boolean alive() {
    return thread.isAlive();
  }

  /** The record of a later release at which it stopped, if it has. */
  public Optional<NewerFormatException> refusal() {
    return Optional.ofNullable(refusal);
  }

  private void run() {
    try {
      while (!closing) {
        try {
          step();
        } catch (WakeupException | TimeoutException e) {
          LOG.debug("Reading {} was cut short", topic, e);
        } catch (KafkaException e) {
          LOG.warn("Cannot read {}, trying again: {}", topic, Cluster.cause(e));
          LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(2));
        }
      }
    } catch (NewerFormatException e) {
      refusal = e;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void step() {
    assign();
    if (followed.isEmpty()) {
      caughtUp = !partitions.isEmpty();
      lag = 0;
      LockSupport.parkNanos(POLL.toNanos());
      return;
    }
    int skipped = 0;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      bytesRead.addAndGet(Math.max(0, record.serializedValueSize()));
      try {
        reader.read(record);
      } catch (NewerFormatException e) {
        throw e;
      } catch (RuntimeException e) {
        if (skipped++ == 0) {
          LOG.warn("Skipped {} offset {}: {}", topic, record.offset(), e.toString());
        }
      }
    }
    lag = followed.keySet().stream().mapToLong(each -> consumer.currentLag(each).orElse(0)).sum();
    List<Integer> reached =
        followed.entrySet().stream()
            .filter(
                end ->
                    caughtUp(end.getKey().partition())
                        || consumer.position(end.getKey()) >= end.getValue())
            .map(end -> end.getKey().partition())
            .toList();
    boolean there = reached.size() == followed.size();
    try {
      reader.settle(there);
    } catch (NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.warn("Skipped a record of {}: {}", topic, e.toString());
    }
    current.addAll(reached);
    caughtUp = there;
  }

  private void assign() {
    if (partitions.isEmpty()) {
      partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
    }
    Set<TopicPartition> wanted =
        partitions.stream()
            .filter(each -> reader.wants(each.partition(), partitions.size()))
            .collect(Collectors.toSet());
    if (wanted.equals(followed.keySet())) {
      return;
    }
    List<TopicPartition> added =
        wanted.stream().filter(each -> !followed.containsKey(each)).toList();
    caughtUp &= added.isEmpty();
    Map<TopicPartition, Long> firsts = consumer.beginningOffsets(added);
    Map<TopicPartition, Long> ends = consumer.endOffsets(added);
    for (TopicPartition each : partitions) {
      if (!wanted.contains(each) && followed.remove(each) != null) {
        current.remove(each.partition());
        reader.forget(each.partition());
      }
    }
    consumer.assign(wanted);
    ends.forEach(
        (partition, end) ->
            consumer.seek(
                partition,
                Math.max(
                    firsts.getOrDefault(partition, 0L),
                    end - reader.backlog() / partitions.size())));
    followed.putAll(ends);
  }

  @Override
  public void close() {
    closing = true;
    consumer.wakeup();
    LockSupport.unpark(thread);
    try {
      thread.join(TimeUnit.SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
