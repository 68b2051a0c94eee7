package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.RecentStats;
import io.phaseway.network.internal.graph.Network;
import org.jspecify.annotations.Nullable;

/**
 * The newest record of each edge. They are held as the bytes of the models topic, which take a
 * third of the room of their objects, and the ones in use are kept decoded too.
 */
final class EdgeRecords {
  private static final int DECODED = 1 << 15;

  private final Network network;
  private final PagedArray<Encoded> encoded;

  /**
   * One slot for each remainder of an edge's number. All copies share it, and races are harmless.
   */
  private final Decoded[] decoded;

  /** {@code drivenMs} spares decoding where an edge has had no traffic of late. */
  private record Encoded(byte[] bytes, long drivenMs) {}

  private record Decoded(Encoded source, EdgeRecord record) {}

  EdgeRecords(Network network) {
    this(network, new PagedArray<>(network.edgeCount()), new Decoded[DECODED]);
  }

  private EdgeRecords(Network network, PagedArray<Encoded> encoded, Decoded[] decoded) {
    this.network = network;
    this.encoded = encoded;
    this.decoded = decoded;
  }

  @Nullable EdgeRecord get(int edge) {
    Encoded source = encoded.get(edge);
    if (source == null) {
      return null;
    }
    Decoded known = decoded[edge % DECODED];
    if (known == null || !known.source.equals(source)) {
      known = new Decoded(source, decode(edge, source.bytes));
      decoded[edge % DECODED] = known;
    }
    return known.record;
  }

  /** The edge's record if its latest traversals still count at an instant, else null. */
  @Nullable EdgeRecord recent(int edge, long atMs) {
    Encoded source = encoded.get(edge);
    return source == null || Math.abs(atMs - source.drivenMs) > RecentStats.LONGEST_MS
        ? null
        : get(edge);
  }

  byte @Nullable [] bytes(int edge) {
    Encoded source = encoded.get(edge);
    return source == null ? null : source.bytes;
  }

  /** Damaged bytes are bad input. */
  EdgeRecord decode(int edge, byte[] bytes) {
    return new EdgeRecord(
        new ByteReader(
            bytes, EdgeRecord.VERSION, "the record of edge '" + network.edgeId(edge) + "'"),
        network,
        edge);
  }

  void set(int edge, byte[] bytes, EdgeRecord record) {
    decoded[edge % DECODED] =
        new Decoded(encoded.set(edge, new Encoded(bytes, record.recent().atMs())), record);
  }

  /** A copy for reading, which later writes to this one do not reach. */
  EdgeRecords frozen() {
    return new EdgeRecords(network, encoded.frozen(), decoded);
  }
}
