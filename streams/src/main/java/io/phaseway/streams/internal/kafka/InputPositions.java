package io.phaseway.streams.internal.kafka;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * How far a task has read each input, stored in the transaction of the work itself. Brokers forget
 * a group's offsets after a week without members, and would then have every record that is still
 * retained processed a second time.
 */
public final class InputPositions {
  /** The Streams property that holds {@link TopicSetup.Layout#topicIds}. */
  static final String TOPIC_IDS = "phaseway.topic.ids";

  private static final int FORMAT = 1;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Map<?, ?> topicIds;
  private final Map<TopicPartition, Input> inputs = new HashMap<>();

  private static final class Input {
    final Bytes key;

    /** The last offset that an earlier run processed, until a later one has come. */
    long readUpTo;

    Input(Bytes key, byte @Nullable [] stored) {
      this.key = key;
      readUpTo =
          stored == null ? -1 : Topologies.open(stored, FORMAT, "a position in a topic").getLong();
    }
  }

  /** The positions share the store of the task's counters. */
  public InputPositions(ProcessorContext<?, ?> context) {
    store = context.getStateStore(Topologies.COUNTERS_STORE);
    topicIds = context.appConfigs().get(TOPIC_IDS) instanceof Map<?, ?> ids ? ids : Map.of();
  }

  /** Notes a record as processed, and says whether it had not been before. */
  public boolean advance(RecordMetadata metadata) {
    return advance(metadata.topic(), metadata.partition(), metadata.offset());
  }

  /** The same for a record that was passed on from there. */
  public boolean advance(String topic, int partition, long offset) {
    Input input = inputs.computeIfAbsent(new TopicPartition(topic, partition), this::load);
    if (offset <= input.readUpTo) {
      return false;
    }
    input.readUpTo = -1;
    store.put(
        input.key, ByteBuffer.allocate(1 + Long.BYTES).put((byte) FORMAT).putLong(offset).array());
    return true;
  }

  /** A topic that was deleted and made again has a new id, and so is read from its start. */
  private Input load(TopicPartition input) {
    long topicId = topicIds.get(input.topic()) instanceof Long id ? id : input.topic().hashCode();
    Bytes key =
        Bytes.wrap(
            ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
                .putLong(topicId)
                .putInt(input.partition())
                .array());
    return new Input(key, store.get(key));
  }
}
