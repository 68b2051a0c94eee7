package io.phaseway.streams.internal.live;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Wiring;
import java.nio.ByteBuffer;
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
 * The policies in use, read from the policies topic. A version replaces the last only when whole.
 */
public final class PolicyFeed implements Follower.Reader {
  private final Network network;
  private final Map<String, Policy> policies = new ConcurrentHashMap<>();
  private final Map<String, Policy> solvedHere = new ConcurrentHashMap<>();
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();
  private final Map<String, Map<Integer, PolicyChunk>> partial = new HashMap<>();
  private final Map<String, List<PolicyChunk>> whole = new HashMap<>();

  PolicyFeed(Network network) {
    this.network = network;
  }

  public @Nullable Policy get(String key) {
    return policies.get(key);
  }

  public int size() {
    return policies.size();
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
  public void expect(String key, Policy policy) {
    solvedHere.put(key, policy);
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    String[] name = Wiring.text(record.key()).split(":", 2);
    int index = Integer.parseInt(name[0]);
    String key = name[1];
    // The pieces lie on several partitions, so only those of one index come in order.
    Map<Integer, PolicyChunk> pieces = partial.computeIfAbsent(key, unused -> new TreeMap<>());
    if (record.value() == null) {
      pieces.remove(index);
      if (index == 0) {
        List.of(policies, solvedHere, whole).forEach(held -> held.remove(key));
      }
    } else {
      PolicyChunk chunk = PolicyChunk.decode(record.value());
      pieces.put(index, chunk);
      List<PolicyChunk> same =
          pieces.values().stream().filter(each -> each.version() == chunk.version()).toList();
      if (same.size() == chunk.count()) {
        whole.put(key, same);
        same.forEach(each -> pieces.remove(each.index()));
      }
    }
    if (pieces.isEmpty()) {
      partial.remove(key);
    }
  }

  @Override
  public void settle(boolean caughtUp) {
    for (String key : caughtUp ? List.copyOf(whole.keySet()) : List.<String>of()) {
      Policy policy = assemble(key, requireNonNull(whole.remove(key)));
      if (policy == null) {
        policies.remove(key);
      } else {
        policies.put(key, policy);
        listeners.forEach(listener -> listener.accept(key));
      }
    }
  }

  private @Nullable Policy assemble(String key, List<PolicyChunk> chunks) {
    Policy known = solvedHere.get(key);
    if (known != null && known.version() == chunks.get(0).version()) {
      solvedHere.remove(key, known);
      return known;
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(chunks.stream().mapToInt(chunk -> chunk.piece().length).sum());
    chunks.forEach(chunk -> bytes.put(chunk.piece()));
    return Policy.decode(network, bytes.array());
  }
}
