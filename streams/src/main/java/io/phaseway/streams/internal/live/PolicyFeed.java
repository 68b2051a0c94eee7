package io.phaseway.streams.internal.live;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The policies that this process's advisor tasks use. The solver puts a policy on the partition of
 * each task that asks for it, and only those partitions are read. A version replaces the last only
 * when whole.
 */
public final class PolicyFeed implements Follower.Reader {
  private final Network network;
  private final LocalTasks tasks;
  private final Map<Integer, Partition> partitions = new ConcurrentHashMap<>();
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();

  private static final class Partition {
    final Map<String, Policy> policies = new ConcurrentHashMap<>();
    final Map<String, Policy> solvedHere = new ConcurrentHashMap<>();
    final Map<String, Map<Integer, PolicyChunk>> partial = new HashMap<>();
    final Map<String, List<PolicyChunk>> whole = new HashMap<>();
  }

  PolicyFeed(Network network, LocalTasks tasks) {
    this.network = network;
    this.tasks = tasks;
  }

  /** The newest version that any task here has been sent. */
  public @Nullable Policy get(String key) {
    Policy newest = null;
    for (Partition partition : partitions.values()) {
      Policy copy = partition.policies.get(key);
      if (copy != null && (newest == null || copy.version() > newest.version())) {
        newest = copy;
      }
    }
    return newest;
  }

  public int size() {
    return (int)
        partitions.values().stream()
            .flatMap(each -> each.policies.keySet().stream())
            .distinct()
            .count();
  }

  /**
   * Tells {@code listener} the key of each new policy, on the feed's thread, until the result is
   * run.
   */
  public Runnable listen(Consumer<String> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Spares decoding, and a second copy in memory, once this version has come through the topic. */
  public void expect(int partition, String key, Policy policy) {
    Partition followed = partitions.get(partition);
    if (followed != null) {
      followed.solvedHere.put(key, policy);
    }
  }

  @Override
  public boolean wants(int partition, int count) {
    return tasks.need(partition, count);
  }

  @Override
  public void forget(int partition) {
    partitions.remove(partition);
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    Partition partition = partitions.computeIfAbsent(record.partition(), unused -> new Partition());
    String[] name = Topologies.text(record.key()).split(":", 2);
    int index = Integer.parseInt(name[0]);
    String key = name[1];
    Map<Integer, PolicyChunk> pieces =
        partition.partial.computeIfAbsent(key, unused -> new TreeMap<>());
    if (record.value() == null) {
      pieces.remove(index);
      if (index == 0) {
        List.of(partition.policies, partition.solvedHere, partition.whole)
            .forEach(held -> held.remove(key));
      }
    } else {
      PolicyChunk chunk = PolicyChunk.decode(record.value());
      pieces.put(index, chunk);
      List<PolicyChunk> same =
          pieces.values().stream().filter(each -> each.version() == chunk.version()).toList();
      if (same.size() == chunk.count()) {
        partition.whole.put(key, same);
        same.forEach(each -> pieces.remove(each.index()));
      }
    }
    if (pieces.isEmpty()) {
      partition.partial.remove(key);
    }
  }

  @Override
  public void settle(boolean caughtUp) {
    for (Partition partition : caughtUp ? partitions.values() : List.<Partition>of()) {
      for (String key : List.copyOf(partition.whole.keySet())) {
        Policy policy = assemble(partition, key, requireNonNull(partition.whole.remove(key)));
        if (policy == null) {
          partition.policies.remove(key);
        } else {
          partition.policies.put(key, policy);
          listeners.forEach(listener -> listener.accept(key));
        }
      }
    }
  }

  private @Nullable Policy assemble(Partition partition, String key, List<PolicyChunk> chunks) {
    for (Policy known : Arrays.asList(partition.solvedHere.get(key), get(key))) {
      if (known != null && known.version() == chunks.get(0).version()) {
        partition.solvedHere.remove(key, known);
        return known;
      }
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(chunks.stream().mapToInt(chunk -> chunk.piece().length).sum());
    chunks.forEach(chunk -> bytes.put(chunk.piece()));
    return Policy.decode(network, bytes.array());
  }
}
