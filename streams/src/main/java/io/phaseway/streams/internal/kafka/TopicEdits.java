package io.phaseway.streams.internal.kafka;

import io.phaseway.streams.internal.config.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole topics and changelogs, and gathers writes to them for one transaction. Stores live in
 * memory and are restored from their changelogs, so this edits the state of roles that are stopped.
 */
public final class TopicEdits implements AutoCloseable {
  private final Cluster cluster;
  private final TopicReader reader;
  private final List<ProducerRecord<byte[], byte[]>> writes = new ArrayList<>();
  private final Map<Role, Map<TopicPartition, OffsetAndMetadata>> consumed =
      new EnumMap<>(Role.class);

  public TopicEdits(Cluster cluster) {
    this.cluster = cluster;
    reader = new TopicReader(cluster);
  }

  public Cluster cluster() {
    return cluster;
  }

  public boolean exists(String topic) {
    return !reader.partitions(topic).isEmpty();
  }

  /**
   * The newest record of each key and partition that is not deleted; none if the topic is missing.
   */
  public Collection<ConsumerRecord<byte[], byte[]>> latest(String topic) {
    Map<Map.Entry<Integer, Bytes>, ConsumerRecord<byte[], byte[]>> latest = new LinkedHashMap<>();
    reader.read(
        topic,
        Map.of(),
        record ->
            latest.compute(
                Map.entry(record.partition(), Bytes.wrap(record.key())),
                (key, older) -> record.value() == null ? null : record));
    return latest.values();
  }

  /** The same by key, for a topic whose keys are text. */
  public Map<String, byte[]> table(String topic) {
    Map<String, byte[]> table = new TreeMap<>();
    latest(topic).stream()
        .sorted(Comparator.comparingLong(ConsumerRecord::timestamp))
        .forEach(record -> table.put(Topologies.text(record.key()), record.value()));
    return table;
  }

  /** Takes the records that wait for a role, which will not be given them once this commits. */
  public void consume(Role role, Topic topic, Consumer<byte[]> values) {
    Map<TopicPartition, OffsetAndMetadata> committed;
    try (Admin admin = cluster.admin()) {
      committed =
          Cluster.await(
              admin
                  .listConsumerGroupOffsets(cluster.id(role.label()))
                  .partitionsToOffsetAndMetadata());
    }
    // Where offsets have expired, only the role knows what it has read.
    reader.read(
        cluster.name(topic),
        committed,
        record -> {
          TopicPartition partition = new TopicPartition(record.topic(), record.partition());
          if (committed.get(partition) != null) {
            values.accept(record.value());
            consumed
                .computeIfAbsent(role, unused -> new HashMap<>())
                .put(partition, new OffsetAndMetadata(record.offset() + 1));
          }
        });
  }

  /** A null partition is the key's own, and a null value deletes the key. */
  public void put(String topic, @Nullable Integer partition, byte[] key, byte @Nullable [] value) {
    writes.add(new ProducerRecord<>(topic, partition, key, value));
  }

  /** Turns a table that holds {@code before} into {@code after}. */
  public void replace(
      String topic,
      @Nullable Integer partition,
      Map<String, byte[]> before,
      Map<String, byte[]> after) {
    before.keySet().stream()
        .filter(key -> !after.containsKey(key))
        .forEach(key -> put(topic, partition, Topologies.utf8(key), null));
    after.forEach(
        (key, value) -> {
          if (!Arrays.equals(before.get(key), value)) {
            put(topic, partition, Topologies.utf8(key), value);
          }
        });
  }

  /** Forgets the writes gathered so far. */
  public void discard() {
    writes.clear();
    consumed.clear();
  }

  // A send that fails makes the commit fail. Only a group's own members have its metadata.
  @SuppressWarnings({"FutureReturnValueIgnored", "removal"})
  public void commit(KafkaProducer<byte[], byte[]> producer) {
    producer.beginTransaction();
    writes.forEach(producer::send);
    consumed.forEach(
        (role, offsets) ->
            producer.sendOffsetsToTransaction(
                offsets, new ConsumerGroupMetadata(cluster.id(role.label()))));
    producer.commitTransaction();
  }

  @Override
  public void close() {
    reader.close();
  }
}
