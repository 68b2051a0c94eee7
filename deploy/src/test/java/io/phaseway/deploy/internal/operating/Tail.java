package io.phaseway.deploy.internal.operating;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A user's consumer, which shares no code with the service that it checks. */
public final class Tail {
  private Tail() {}

  /** Reads the topics whose names match from their beginning, until the rig closes. */
  static void follow(
      Rig rig,
      String kafka,
      String topics,
      IsolationLevel isolation,
      Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    KafkaConsumer<byte[], byte[]> consumer = open(kafka, topics, isolation);
    rig.repeat(
        () -> consumer.poll(Duration.ofMillis(200)).forEach(reader),
        () -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
  }

  /** The committed records that the topics hold now. */
  public static List<ConsumerRecord<byte[], byte[]>> read(String kafka, String topics) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer =
        open(kafka, topics, IsolationLevel.READ_COMMITTED)) {
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        consumer.poll(Duration.ofMillis(100)).forEach(records::add);
      }
    }
    return records;
  }

  private static KafkaConsumer<byte[], byte[]> open(
      String kafka, String topics, IsolationLevel isolation) {
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                kafka,
                "isolation.level",
                isolation.toString(),
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                100),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.listTopics().values().stream()
            .flatMap(List::stream)
            .filter(partition -> partition.topic().matches(topics))
            .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
            .toList());
    return consumer;
  }
}
