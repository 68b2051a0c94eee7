package io.phaseway.streams.internal.solver;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.live.PolicyChunk;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Puts each policy on the partitions whose advisor tasks ask for it, and deletes it from the rest.
 * All chunks are in one transaction, so a solver that dies half way has published nothing.
 */
final class PolicyPublisher {
  static final String STORE = "published";
  private static final int FORMAT = 2;

  private final ProcessorContext<byte[], byte[]> context;
  private final KeyValueStore<Bytes, byte[]> store;
  private final Live live;

  /** What the topic holds of one policy. Format 1 left the partition of each chunk to its key. */
  private record Copies(int chunks, Set<Integer> partitions) {
    static final int BY_KEY = -1;
  }

  PolicyPublisher(ProcessorContext<byte[], byte[]> context, Live live) {
    this.context = context;
    this.live = live;
    store = context.getStateStore(STORE);
  }

  /** Adds the store and a sink for each partition to a processor. */
  @SuppressWarnings("removal") // The partitioner's only abstract method is marked so.
  static Topology addTo(Topology topology, String processor, String topic, int partitions) {
    topology
        .addStateStore(Topologies.store(STORE), processor)
        .addSink(sink(Copies.BY_KEY), topic, processor);
    for (int partition = 0; partition < partitions; partition++) {
      Optional<Set<Integer>> only = Optional.of(Set.of(partition));
      StreamPartitioner<byte[], byte[]> fixed = (name, key, value, count) -> only;
      topology.addSink(sink(partition), topic, fixed, processor);
    }
    return topology;
  }

  /**
   * Brings the topic to hold the policy on these partitions alone, and returns the bytes sent. One
   * that is not {@code fresh} goes only where it is missing.
   */
  int publish(String key, Policy policy, boolean fresh, Set<Integer> partitions) {
    Copies before = copies(key);
    List<Integer> missing =
        partitions.stream().filter(each -> fresh || !before.partitions.contains(each)).toList();
    if (missing.isEmpty()) {
      keep(key, before, new Copies(before.chunks, partitions));
      return 0;
    }
    byte[] bytes = policy.encode(live.network());
    List<PolicyChunk> chunks = PolicyChunk.split(policy.version(), bytes);
    keep(key, before, new Copies(chunks.size(), partitions));
    for (int partition : missing) {
      live.policies().expect(partition, key, policy);
      chunks.forEach(chunk -> send(partition, key, chunk.index(), chunk.encode()));
    }
    return missing.size() * bytes.length;
  }

  void delete(String key) {
    keep(key, copies(key), new Copies(0, Set.of()));
  }

  private void keep(String key, Copies before, Copies after) {
    for (int partition : before.partitions) {
      int first = after.partitions.contains(partition) ? after.chunks : 0;
      IntStream.range(first, before.chunks).forEach(index -> send(partition, key, index, null));
    }
    if (!after.equals(before)) {
      ByteWriter out = new ByteWriter(FORMAT).count(after.chunks).count(after.partitions.size());
      after.partitions.forEach(out::count);
      store.put(
          Bytes.wrap(Topologies.utf8(key)), after.partitions.isEmpty() ? null : out.toBytes());
    }
  }

  private Copies copies(String key) {
    byte[] stored = store.get(Bytes.wrap(Topologies.utf8(key)));
    if (stored == null) {
      return new Copies(0, Set.of());
    }
    ByteReader in = new ByteReader(stored, FORMAT, "the copies of a policy");
    return new Copies(
        in.count(),
        in.version() == 1
            ? Set.of(Copies.BY_KEY)
            : Stream.generate(in::count).limit(in.count()).collect(Collectors.toSet()));
  }

  private void send(int partition, String key, int index, byte @Nullable [] value) {
    context.forward(
        new Record<>(PolicyChunk.recordKey(key, index), value, context.currentSystemTimeMs()),
        sink(partition));
  }

  private static String sink(int partition) {
    return Topologies.sink(Topic.POLICIES) + (partition == Copies.BY_KEY ? "" : "-" + partition);
  }
}
