package io.phaseway.streams.internal.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records that a topic holds now, and no later ones. */
public final class TopicReader implements AutoCloseable {
  /** An event is dated at most some minutes after the record that tells of it. */
  private static final long CLOCKS_APART_MS = Duration.ofHours(1).toMillis();

  private final KafkaConsumer<byte[], byte[]> consumer;

  public TopicReader(Cluster cluster) {
    consumer = cluster.consumer();
  }

  /** Empty if the topic is missing. */
  List<TopicPartition> partitions(String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }

  /** Hands over the values, but for those written too early to be about this instant or later. */
  public void readAbout(String topic, long fromMs, Consumer<byte[]> values) {
    Map<TopicPartition, Long> times = new HashMap<>();
    partitions(topic).forEach(each -> times.put(each, Math.max(0, fromMs - CLOCKS_APART_MS)));
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    consumer
        .endOffsets(times.keySet())
        .forEach((each, end) -> starts.put(each, new OffsetAndMetadata(end)));
    consumer
        .offsetsForTimes(times)
        .forEach(
            (each, first) -> {
              if (first != null) {
                starts.put(each, new OffsetAndMetadata(first.offset()));
              }
            });
    read(topic, starts, record -> values.accept(record.value()));
  }

  /** A partition with no start is read from its beginning. */
  void read(
      String topic,
      Map<TopicPartition, OffsetAndMetadata> starts,
      Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    List<TopicPartition> partitions = partitions(topic);
    if (partitions.isEmpty()) {
      return;
    }
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
    partitions.stream()
        .filter(each -> starts.get(each) != null)
        .forEach(each -> consumer.seek(each, starts.get(each)));
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      consumer.poll(Duration.ofMillis(20)).forEach(reader);
    }
    consumer.assign(List.of());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
