package io.phaseway.streams.internal.conditions;

import io.phaseway.streams.internal.intake.JsonMessage;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * Passes every record of the conditions topic on to the first partition of the notices, where one
 * task reads them all. It has no store, so the conditions topic may have any number of partitions,
 * and gain more.
 */
public final class ConditionsForwarder extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
  private ConditionsForwarder() {}

  /**
   * Adds the forwarder as a sub-topology of its own, and lets {@code processor}, which holds a
   * {@link ConditionsProcessor}, send notices too.
   */
  @SuppressWarnings(
      "removal") // The one abstract method of StreamPartitioner is the deprecated one.
  public static void addTo(Topology topology, String processor, Function<Topic, String> names) {
    StreamPartitioner<byte[], byte[]> first =
        (topic, key, value, partitions) -> Optional.of(Set.of(0));
    String notices = names.apply(Topic.NOTICES);
    topology
        .addSink(Topologies.sink(Topic.NOTICES), notices, first, processor)
        .addSource(Topologies.SAFE_TIMESTAMP, "conditions", names.apply(Topic.CONDITIONS))
        .addProcessor("forward-conditions", ConditionsForwarder::new, "conditions")
        .addSink("conditions-to-notices", notices, first, "forward-conditions");
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata metadata = context().recordMetadata().orElseThrow();
    byte[] value = record.value() == null ? new byte[0] : record.value();
    // One byte over the limit is enough to be rejected, and always fits in a record.
    byte[] kept = Arrays.copyOf(value, Math.min(value.length, JsonMessage.MOST_BYTES + 1));
    byte[] notice =
        new ForwardedNotice(false, metadata.partition(), metadata.offset(), kept).encode();
    context().forward(new Record<>(new byte[1], notice, context().currentSystemTimeMs()));
  }
}
