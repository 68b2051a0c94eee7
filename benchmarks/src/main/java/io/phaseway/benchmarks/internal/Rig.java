package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.advisor.internal.service.InputProducer;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The ways in which a benchmark feeds the telemetry topic of one service, which has topics of its
 * own.
 */
final class Rig {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration SILENCE = Duration.ofSeconds(20);
  private static final long POLL_NANOS = 10_000_000;

  final Settings settings;
  final Cluster cluster;

  Rig(String address, String name) {
    settings = Settings.defaults().with(Setting.TOPIC_PREFIX, name + ".");
    cluster = new Cluster(address, settings);
  }

  /** Every role with default settings, ready. */
  Pipeline service(Network network) {
    Pipeline pipeline = new Pipeline(network, settings, cluster, "bench");
    pipeline.startLearning();
    pipeline.startAdvising();
    secondsUntil(() -> pipeline.health().problems().isEmpty());
    return pipeline;
  }

  /** Writes the items in one transaction, so that they become visible at once as this returns. */
  void release(List<InputProducer.Item> items) {
    try (KafkaProducer<byte[], byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.id("load")))) {
      producer.initTransactions();
      producer.beginTransaction();
      items.forEach(item -> send(producer, item));
      producer.commitTransaction();
    }
  }

  /**
   * Sends item k at {@code dueNanos(k)} on {@link System#nanoTime}'s scale, however far behind the
   * service is.
   */
  void pace(List<InputProducer.Item> items, IntToLongFunction dueNanos) {
    try (KafkaProducer<byte[], byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.LINGER_MS_CONFIG, 5))) {
      for (int k = 0; k < items.size() && !Thread.currentThread().isInterrupted(); k++) {
        long earlyNanos = dueNanos.applyAsLong(k) - System.nanoTime();
        if (earlyNanos > 0) {
          LockSupport.parkNanos(Math.max(earlyNanos, 2_000_000));
        }
        send(producer, items.get(k));
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a wait that never ends.
  private void send(KafkaProducer<byte[], byte[]> producer, InputProducer.Item item) {
    producer.send(
        new ProducerRecord<>(
            cluster.name(Topic.TELEMETRY),
            Topologies.utf8(requireNonNull(item.key())),
            item.value()));
  }

  /**
   * The seconds until a count of missing answers is 0, or last fell. On a real map a few reports
   * are doubted, and another release may lack a road, so some are never answered.
   */
  static double secondsUntilAnswered(IntSupplier missing) {
    long before = System.nanoTime();
    long fellNanos = before;
    int least = Integer.MAX_VALUE;
    while (least > 0 && System.nanoTime() - fellNanos < SILENCE.toNanos()) {
      LockSupport.parkNanos(POLL_NANOS);
      int now = missing.getAsInt();
      fellNanos = now < least ? System.nanoTime() : fellNanos;
      least = now;
    }
    return (fellNanos - before) / 1e9;
  }

  static double secondsUntil(BooleanSupplier done) {
    long before = System.nanoTime();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - before > PATIENCE.toNanos()) {
        throw new IllegalStateException(
            "the service did not answer within " + PATIENCE.toMinutes() + " minutes");
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return (System.nanoTime() - before) / 1e9;
  }
}
