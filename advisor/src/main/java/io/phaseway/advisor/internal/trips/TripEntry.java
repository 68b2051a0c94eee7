package io.phaseway.advisor.internal.trips;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A trip with what the stream must know of it besides. */
final class TripEntry {
  private static final int FORMAT = 2;
  private static final int KEY_FORMAT = 1;

  final Trip trip;
  final Bytes key;
  final EventFingerprints seen;
  boolean geojson;

  /**
   * The records that await their verdict, in order. Between events that is at most one, which is
   * held.
   */
  final List<Unsettled> unsettled = new ArrayList<>(0);

  /** The fleet time of its last event, or the event's own time if that is later. */
  long heardMs;

  long heardWallMs;

  /** The policy that the solver was last asked for; empty if none. */
  String demandKey = "";

  @Nullable Demand demandSent;

  /** Whether the store counts it as under way. */
  boolean active;

  boolean forgotten;

  record Unsettled(long fingerprint, SourceRecord source) {}

  TripEntry(Trip trip) {
    this.trip = trip;
    key = Bytes.wrap(new ByteWriter(KEY_FORMAT).text(trip.vehicle()).text(trip.id()).toBytes());
    seen = new EventFingerprints(key.get());
  }

  /** The length of the trip's own encoding, that encoding, and then the rest. */
  byte[] encode(Network network) {
    ByteWriter out =
        new ByteWriter(FORMAT).flag(geojson).whole(heardMs).whole(heardWallMs).text(demandKey);
    seen.write(out);
    out.count(unsettled.size());
    unsettled.forEach(each -> each.source.write(out.whole(each.fingerprint)));
    byte[] own = trip.encode(network);
    byte[] rest = out.toBytes();
    return ByteBuffer.allocate(1 + Integer.BYTES + own.length + rest.length)
        .put((byte) FORMAT)
        .putInt(own.length)
        .put(own)
        .put(rest)
        .array();
  }

  /**
   * A stored value with its trip read by {@code oldIds} and written again, and the rest as it was.
   */
  static byte[] withNewIds(byte[] value, Network oldIds) {
    ByteBuffer whole = Topologies.open(value, FORMAT, "a stored trip");
    byte[] own = Trip.decode(oldIds, Topologies.take(whole, whole.getInt())).encode(oldIds);
    return ByteBuffer.allocate(1 + Integer.BYTES + own.length + whole.remaining())
        .put(value[0])
        .putInt(own.length)
        .put(own)
        .put(whole)
        .array();
  }

  static TripEntry decode(byte[] value, Network network, KeyValueStore<Bytes, byte[]> pages) {
    ByteBuffer whole = Topologies.open(value, FORMAT, "a stored trip");
    TripEntry entry = new TripEntry(Trip.decode(network, Topologies.take(whole, whole.getInt())));
    ByteReader in = new ByteReader(Topologies.rest(whole), FORMAT, "a stored trip");
    entry.geojson = in.flag();
    entry.heardMs = in.whole();
    entry.heardWallMs = in.whole();
    entry.demandKey = in.text();
    entry.seen.read(in, pages);
    for (int left = in.version() == 1 ? 0 : in.count(); left > 0; left--) {
      entry.unsettled.add(new Unsettled(in.whole(), SourceRecord.read(in)));
    }
    return entry;
  }
}
