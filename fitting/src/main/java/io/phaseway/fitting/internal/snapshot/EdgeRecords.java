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
  private final PagedArray<byte[]> encoded;

  /**
   * One slot for each remainder of an edge's number. All copies share it, and races are harmless.
   */
  private final Decoded[] decoded;

  private record Decoded(byte[] source, EdgeRecord record) {}

  EdgeRecords(Network network) {
    this(network, new PagedArray<>(network.edgeCount()), new Decoded[DECODED]);
  }

  private EdgeRecords(Network network, PagedArray<byte[]> encoded, Decoded[] decoded) {
    this.network = network;
    this.encoded = encoded;
    this.decoded = decoded;
  }

  @Nullable EdgeRecord get(int edge) {
    byte[] source = encoded.get(edge);
    if (source == null) {
      return null;
    }
    Decoded known = decoded[edge % DECODED];
    if (known == null || known.source != source) {
      known = new Decoded(source, decode(edge, source));
      decoded[edge % DECODED] = known;
    }
    return known.record;
  }

  /** The edge's record if its latest traversals still count at an instant, else null. */
  @Nullable EdgeRecord recent(int edge, long atMs) {
    byte[] source = encoded.get(edge);
    if (source == null || EdgeRecord.newestMs(source) < atMs - RecentStats.LONGEST_MS) {
      return null;
    }
    EdgeRecord record = get(edge);
    return record == null || Math.abs(atMs - record.recent().atMs()) > RecentStats.LONGEST_MS
        ? null
        : record;
  }

  byte @Nullable [] bytes(int edge) {
    return encoded.get(edge);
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
    decoded[edge % DECODED] = new Decoded(encoded.set(edge, bytes), record);
  }

  /** A copy for reading, which later writes to this one do not reach. */
  EdgeRecords frozen() {
    return new EdgeRecords(network, encoded.frozen(), decoded);
  }
}
