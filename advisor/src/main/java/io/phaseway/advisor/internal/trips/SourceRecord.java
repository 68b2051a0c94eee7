package io.phaseway.advisor.internal.trips;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.streams.internal.intake.Rejection;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A telemetry record as its producer wrote it, which a rejection names and quotes.
 *
 * @param partition that of the telemetry topic, even if the record came round by the rekeyed topic
 */
record SourceRecord(int partition, long offset, byte @Nullable [] value) {
  /** One more than a rejection quotes, so that it still knows the value to be cut. */
  private static final int STORED_BYTES = Rejection.ORIGINAL_BYTES + 1;

  void write(ByteWriter out) {
    byte[] whole = value == null ? new byte[0] : value;
    out.count(partition).count(offset);
    out.text(
        new String(whole, 0, Math.min(whole.length, STORED_BYTES), StandardCharsets.ISO_8859_1));
  }

  static SourceRecord read(ByteReader in) {
    return new SourceRecord(
        in.count(), in.longCount(), in.text().getBytes(StandardCharsets.ISO_8859_1));
  }
}
