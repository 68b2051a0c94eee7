package io.phaseway.simulators.internal.replay;

import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Publishes a script to the telemetry topic. */
public final class Replay {
  private Replay() {}

  /**
   * Returns once Kafka has every event.
   *
   * @param speed recorded seconds for each real one; infinite for no waiting at all
   * @param sent called after each event
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  public static void publish(Script script, Cluster cluster, double speed, Runnable sent) {
    String topic = requireTopic(cluster);
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    try (KafkaProducer<byte[], byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 60_000))) {
      long startNanos = System.nanoTime();
      long firstMs = Long.MAX_VALUE;
      for (Script.Line line : script) {
        firstMs = Math.min(firstMs, line.atMs());
        long dueNanos = (long) (1e6 * (line.atMs() - firstMs) / speed);
        while (System.nanoTime() - startNanos < dueNanos && failure.get() == null) {
          LockSupport.parkNanos(
              Math.min(1_000_000_000, dueNanos - (System.nanoTime() - startNanos)));
        }
        if (failure.get() != null) {
          break;
        }
        producer.send(
            new ProducerRecord<>(
                topic,
                Topologies.utf8(line.vehicle()),
                Topologies.utf8(line.json().get().toString())),
            (unused, error) -> failure.compareAndSet(null, error));
        sent.run();
      }
    }
    Exception error = failure.get();
    if (error != null) {
      throw new KafkaException(
          "Kafka did not take every event, and replaying again is safe: " + Cluster.cause(error),
          error);
    }
  }

  private static String requireTopic(Cluster cluster) {
    cluster.reach();
    String topic = cluster.name(Topic.TELEMETRY);
    try (Admin admin = cluster.admin()) {
      if (!Cluster.await(admin.listTopics().names()).contains(topic)) {
        throw new BadInputException(
            "Kafka at "
                + cluster.address()
                + " has no topic "
                + topic
                + "; start phaseway serve first, or check --topic-prefix");
      }
    }
    return topic;
  }
}
