package io.phaseway.streams.internal.kafka;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.text.NewerFormatException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** The parts that the topologies are put together from. Keys and values are plain bytes. */
public final class Topologies {
  /** The store that every task has, for its counts and its {@link InputPositions}. */
  public static final String COUNTERS_STORE = "tally";

  /**
   * A producer may stamp a record with any time at all. The stamp passes on to the changelogs,
   * whose brokers refuse one that is far from their clock, so it is kept within the last minute.
   */
  public static final TimestampExtractor SAFE_TIMESTAMP =
      (record, partitionTime) -> recent(record.timestamp());

  private static final long OLDEST_STAMP_MS = 60_000;

  /**
   * A stamp older than this is the event's time, and says nothing of how long the record waited.
   */
  private static final long LONGEST_WAIT_MS = 3_600_000;

  private Topologies() {}

  private static long recent(long stampMs) {
    long wallMs = System.currentTimeMillis();
    boolean sendingTime = stampMs <= wallMs && stampMs > wallMs - LONGEST_WAIT_MS;
    return sendingTime ? Math.max(stampMs, wallMs - OLDEST_STAMP_MS) : wallMs;
  }

  /** A store in memory with a changelog: there is nothing on disk for a crash to corrupt. */
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  /**
   * Sends to the sink named after {@code topic}, stamped with the wall clock that retention counts
   * from.
   */
  public static void send(
      ProcessorContext<byte[], byte[]> context,
      Topic topic,
      byte @Nullable [] key,
      byte @Nullable [] value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()), sink(topic));
  }

  /** Lets a processor {@link #send} to these topics. */
  public static Topology addSinks(
      Topology topology, String processor, Function<Topic, String> names, Topic... topics) {
    for (Topic topic : topics) {
      topology.addSink(sink(topic), names.apply(topic), processor);
    }
    return topology;
  }

  public static String sink(Topic topic) {
    return topic.sink;
  }

  /** The partition that Kafka's Java producer gives a key. */
  public static int partition(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  public static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  public static String text(byte[] utf8) {
    return new String(utf8, StandardCharsets.UTF_8);
  }

  /**
   * Steps over the format version that opens every stored value, which may be any from 1 to {@code
   * newest}; {@code get(0)} of the result gives it. A later one is a {@link NewerFormatException}.
   */
  public static ByteBuffer open(byte[] value, int newest, String what) {
    ByteBuffer buffer = ByteBuffer.wrap(value);
    if (NewerFormatException.check(what, Byte.toUnsignedInt(buffer.get()), newest) == 0) {
      throw new BadInputException(what + " is damaged: it has no format version");
    }
    return buffer;
  }

  /** The rest of a buffer. */
  public static byte[] rest(ByteBuffer buffer) {
    return take(buffer, buffer.remaining());
  }

  public static byte[] take(ByteBuffer buffer, int length) {
    byte[] bytes = new byte[length];
    buffer.get(bytes);
    return bytes;
  }
}
