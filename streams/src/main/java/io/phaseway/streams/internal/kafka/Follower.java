package io.phaseway.streams.internal.kafka;

import io.phaseway.network.internal.text.NewerFormatException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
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

/** Reads the committed records of every partition of a topic, for good, on a thread of its own. */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration POLL = Duration.ofMillis(50);

  private final String topic;
  private final Reader reader;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread thread;
  private List<TopicPartition> partitions = List.of();
  private Map<TopicPartition, Long> endsAtStart = Map.of();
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

  /** Whether it has read all that the topic held when it started. */
  public boolean caughtUp() {
    return caughtUp;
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
    if (partitions.isEmpty()) {
      assign();
      return;
    }
    int skipped = 0;
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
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
    lag = partitions.stream().mapToLong(each -> consumer.currentLag(each).orElse(0)).sum();
    boolean there =
        caughtUp
            || endsAtStart.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    try {
      reader.settle(there);
    } catch (NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.warn("Skipped a record of {}: {}", topic, e.toString());
    }
    caughtUp = there;
  }

  private void assign() {
    List<TopicPartition> found =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (found.isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      return;
    }
    consumer.assign(found);
    Map<TopicPartition, Long> firsts = consumer.beginningOffsets(found);
    endsAtStart = consumer.endOffsets(found);
    endsAtStart.forEach(
        (partition, end) ->
            consumer.seek(
                partition,
                Math.max(
                    firsts.getOrDefault(partition, 0L), end - reader.backlog() / found.size())));
    partitions = found;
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
