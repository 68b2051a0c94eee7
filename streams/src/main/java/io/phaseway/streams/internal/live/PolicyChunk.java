package io.phaseway.streams.internal.live;

import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A record of the policies topic: one of the {@code count} pieces of a policy's encoding. Its key
 * is {@code INDEX:POLICY_KEY}.
 */
public record PolicyChunk(long version, int index, int count, byte[] piece) {
  /** Well under Kafka's default limit on a record. */
  static final int MOST_BYTES = 200_000;

  private static final int FORMAT = 1;
  private static final int HEADER_BYTES = 17;

  public static List<PolicyChunk> split(long version, byte[] whole) {
    int count = Math.max(1, (whole.length + MOST_BYTES - 1) / MOST_BYTES);
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new PolicyChunk(
                    version,
                    k,
                    count,
                    Arrays.copyOfRange(
                        whole, k * MOST_BYTES, Math.min(whole.length, (k + 1) * MOST_BYTES))))
        .toList();
  }

  public static byte[] recordKey(String policyKey, int index) {
    return Topologies.utf8(index + ":" + policyKey);
  }

  static PolicyChunk decode(byte[] value) {
    ByteBuffer in = Topologies.open(value, FORMAT, "a policy chunk");
    return new PolicyChunk(in.getLong(), in.getInt(), in.getInt(), Topologies.rest(in));
  }

  public byte[] encode() {
    return ByteBuffer.allocate(HEADER_BYTES + piece.length)
        .put((byte) FORMAT)
        .putLong(version)
        .putInt(index)
        .putInt(count)
        .put(piece)
        .array();
  }
}
