package io.phaseway.advisor.internal.trips;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A trip with what the stream must know of it besides. It is stored as two values: the progress,
 * which every event changes and which is small, and the outline with the trip's ends and stops.
 */
final class TripEntry {
  private static final String WHAT = "a stored trip";
  private static final int PROGRESS_KEY = 1;
  private static final int OUTLINE_KEY = 2;
  private static final int PROGRESS_BYTES = 512;

  static final int UNPRICED = -1;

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

  /** The version of the prices at its last review. It is not stored, nor is the plan. */
  int priceVersion = UNPRICED;

  /** The outline as it was last stored; null if it is yet to be. */
  private @Nullable Outline stored;

  /** The time is that which the fingerprint holds, or the largest if that is not known. */
  record Unsettled(long fingerprint, long ownMs, SourceRecord source) {}

  private record Outline(Object trip, boolean geojson, String demandKey) {}

  TripEntry(Trip trip) {
    this.trip = trip;
    key = Bytes.wrap(new ByteWriter(PROGRESS_KEY).text(trip.vehicle()).text(trip.id()).toBytes());
    seen = new EventFingerprints(key.get());
  }

  /** Whether a key is that of an entry, and not of an entry's outline. */
  static boolean isEntry(Bytes key) {
    return key.get()[0] != OUTLINE_KEY;
  }

  static Bytes outlineKey(Bytes key) {
    byte[] outline = key.get().clone();
    outline[0] = OUTLINE_KEY;
    return Bytes.wrap(outline);
  }

  /** Hands over the progress, and the outline if that has changed. */
  void write(Network network, BiConsumer<Bytes, byte[]> store) {
    Outline now = new Outline(trip.outline(), geojson, demandKey);
    ByteWriter outline =
        now.equals(stored) ? null : new ByteWriter(Trip.FORMAT).flag(geojson).text(demandKey);
    ByteWriter out = new ByteWriter(Trip.FORMAT, PROGRESS_BYTES).compact(heardMs);
    trip.write(outline, out, network);
    seen.write(out.whole(heardMs).whole(heardWallMs));
    out.count(unsettled.size());
    unsettled.forEach(each -> each.source.write(out.whole(each.fingerprint)));
    if (outline != null) {
      store.accept(outlineKey(key), outline.toBytes());
      stored = now;
    }
    store.accept(key, out.toBytes());
  }

  /** The entry of a key, without its pages of fingerprints. */
  static TripEntry read(Bytes key, Function<Bytes, byte @Nullable []> store, Network network) {
    byte[] value = requireNonNull(store.apply(key));
    ByteReader in = new ByteReader(value, Trip.FORMAT, WHAT);
    TripEntry entry;
    if (in.version() < 3) {
      // One value: the length of the trip's own encoding, that encoding, and then the rest.
      ByteBuffer whole = Topologies.open(value, Trip.FORMAT, WHAT);
      entry = new TripEntry(Trip.decode(network, Topologies.take(whole, whole.getInt())));
      in = new ByteReader(Topologies.rest(whole), Trip.FORMAT, WHAT);
      entry.geojson = in.flag();
      entry.heardMs = in.whole();
      entry.heardWallMs = in.whole();
      entry.demandKey = in.text();
    } else {
      byte[] bytes = requireNonNullElse(store.apply(outlineKey(key)), new byte[0]);
      ByteReader outline = new ByteReader(bytes, Trip.FORMAT, "the outline of " + WHAT);
      boolean geojson = outline.flag();
      String demandKey = outline.text();
      entry = new TripEntry(Trip.read(outline, in.compact(), network));
      entry.geojson = geojson;
      entry.demandKey = demandKey;
      entry.heardMs = in.whole();
      entry.heardWallMs = in.whole();
    }
    entry.seen.read(in);
    for (int left = in.version() == 1 ? 0 : in.count(); left > 0; left--) {
      entry.unsettled.add(new Unsettled(in.whole(), Long.MAX_VALUE, SourceRecord.read(in)));
    }
    return entry;
  }

  /** Reads an entry by {@code oldIds}, and writes it again. */
  static void withNewIds(
      Bytes key,
      Function<Bytes, byte @Nullable []> stored,
      Network oldIds,
      BiConsumer<Bytes, byte[]> store) {
    if (isEntry(key)) {
      TripEntry entry = read(key, stored, oldIds);
      entry.trip.outdateAdvice();
      entry.write(oldIds, store);
    }
  }
}
