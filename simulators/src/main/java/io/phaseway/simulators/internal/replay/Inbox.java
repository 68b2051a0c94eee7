package io.phaseway.simulators.internal.replay;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.http.Json;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Each vehicle's latest advice, as a subscriber to the topic has it. Safe for several threads. */
public final class Inbox implements Follower.Reader {
  private final Map<String, byte[]> latest = new ConcurrentHashMap<>();

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    latest.put(Topologies.text(record.key()), record.value());
  }

  /** How many vehicles have had advice. */
  public int size() {
    return latest.size();
  }

  public Inbox copy() {
    Inbox copy = new Inbox();
    copy.latest.putAll(latest);
    return copy;
  }

  /** An object with no fields if there is none. */
  public JsonNode advice(String vehicle) {
    try {
      return Json.MAPPER.readTree(latest.getOrDefault(vehicle, Topologies.utf8("{}")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Looks for a text in the vehicle's advice, which is much quicker than parsing it. */
  public boolean adviceContains(String vehicle, String text) {
    byte[] advice = latest.get(vehicle);
    return advice != null && Topologies.text(advice).contains(text);
  }

  public static int[] route(JsonNode advice, Network network) {
    return advice
        .path("route")
        .valueStream()
        .mapToInt(id -> network.edgeIndex(id.asText()))
        .toArray();
  }
}
