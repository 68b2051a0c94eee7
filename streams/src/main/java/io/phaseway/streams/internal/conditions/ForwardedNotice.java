package io.phaseway.streams.internal.conditions;

import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;

/**
 * A record of the notices topic.
 *
 * @param read whether {@code body} is an encoded {@link Entry} (format 1) or a user's message as it
 *     was sent (format 2)
 * @param partition with {@code offset}, its position in the conditions topic; -1 for a vehicle's
 *     report
 */
record ForwardedNotice(boolean read, int partition, long offset, byte[] body) {
  private static final int ENTRY = 1;
  private static final int MESSAGE = 2;

  static ForwardedNotice decode(byte[] value) {
    ByteBuffer in = Topologies.open(value, MESSAGE, "a notice");
    return new ForwardedNotice(in.get(0) == ENTRY, in.getInt(), in.getLong(), Topologies.rest(in));
  }

  byte[] encode() {
    return ByteBuffer.allocate(1 + Integer.BYTES + Long.BYTES + body.length)
        .put((byte) (read ? ENTRY : MESSAGE))
        .putInt(partition)
        .putLong(offset)
        .put(body)
        .array();
  }
}
