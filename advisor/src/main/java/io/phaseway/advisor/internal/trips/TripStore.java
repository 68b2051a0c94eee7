package io.phaseway.advisor.internal.trips;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.streams.internal.intake.VehicleEvent;
import io.phaseway.streams.internal.status.Level;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One task's trips: as objects for speed, and in its stores for a crash. */
final class TripStore {
  static final String TRIPS = "trips";
  static final String SEEN = "seen";

  private final Network network;
  private final KeyValueStore<Bytes, byte[]> store;
  private final KeyValueStore<Bytes, byte[]> pages;
  private final Map<Name, TripEntry> entries = new HashMap<>();
  private final Set<TripEntry> active = new LinkedHashSet<>();
  private final Map<String, Integer> activeByVehicle = new HashMap<>();

  /** By vehicle, the trip that has placed it last. */
  private final Map<String, Trip> lastPlaced = new HashMap<>();

  private final Map<String, Set<TripEntry>> byPolicy = new HashMap<>();

  private record Name(String vehicle, String trip) {
    Name(Trip trip) {
      this(trip.vehicle(), trip.id());
    }
  }

  TripStore(ProcessorContext<byte[], byte[]> context, Network network) {
    this.network = network;
    store = context.getStateStore(TRIPS);
    pages = context.getStateStore(SEEN);
    try (KeyValueIterator<Bytes, byte[]> stored = store.all()) {
      int unread = 0;
      while (stored.hasNext()) {
        try {
          load(stored.next().value);
        } catch (BadInputException e) {
          // One trip must not stop a partition's fleet. Its record stays, until its next event.
          if (unread++ == 0) {
            LoggerFactory.getLogger(TripStore.class)
                .warn("Left out stored trips that cannot be read; the first: {}", e.getMessage());
          }
        }
      }
    }
  }

  /** The trip's entry; a new one is kept once it is saved. */
  TripEntry open(String vehicle, String trip) {
    return entries.computeIfAbsent(
        new Name(vehicle, trip), unused -> new TripEntry(new Trip(vehicle, trip)));
  }

  boolean hasSeen(VehicleEvent report) {
    TripEntry entry = entries.get(new Name(report.vehicle(), report.trip()));
    return entry != null
        && (entry.seen.contains(report.fingerprint())
            || (!entry.unsettled.isEmpty()
                && entry.unsettled.get(0).fingerprint() == report.fingerprint()));
  }

  /** Where a vehicle was last seen on any trip that is still kept, or null. */
  @Nullable Waypoint lastPlace(String vehicle) {
    Trip trip = lastPlaced.get(vehicle);
    return trip == null ? null : trip.place();
  }

  private void index(TripEntry entry) {
    Trip trip = entry.trip;
    setActive(entry, trip.underWay());
    if (trip.place() != null) {
      lastPlaced.merge(
          trip.vehicle(), trip, (old, now) -> old.placedMs() > now.placedMs() ? old : now);
    }
  }

  void noteSeen(TripEntry entry, long fingerprint, long windowMs) {
    entry.seen.add(fingerprint, entry.heardMs, windowMs, pages);
  }

  void save(TripEntry entry) {
    store.put(entry.key, entry.encode(network));
    index(entry);
  }

  /** Notes which policy the trip now asks for. */
  void demand(TripEntry entry, String key) {
    Set<TripEntry> sharing = byPolicy.get(entry.demandKey);
    if (sharing != null && sharing.remove(entry) && sharing.isEmpty()) {
      byPolicy.remove(entry.demandKey);
    }
    entry.demandKey = key;
    if (!key.isEmpty()) {
      byPolicy.computeIfAbsent(key, unused -> new HashSet<>()).add(entry);
    }
  }

  /** Takes a trip back to what is stored, after a failure that may have left it half changed. */
  void revert(TripEntry entry) {
    unload(entry);
    byte[] stored = store.get(entry.key);
    if (stored != null && entry.heardWallMs != 0) {
      load(stored);
    }
  }

  void forget(TripEntry entry) {
    unload(entry);
    entry.seen.clear(pages);
    store.put(entry.key, null);
  }

  Collection<TripEntry> all() {
    return entries.values();
  }

  Collection<TripEntry> active() {
    return active;
  }

  Collection<TripEntry> following(String policyKey) {
    return byPolicy.getOrDefault(policyKey, Set.of());
  }

  Map<Level, Integer> levels() {
    return Map.of(
        Level.ACTIVE_TRIPS,
        active.size(),
        Level.ACTIVE_VEHICLES,
        activeByVehicle.size(),
        Level.STORED_TRIPS,
        entries.size());
  }

  private void load(byte[] stored) {
    TripEntry entry = TripEntry.decode(stored, network, pages);
    entries.put(new Name(entry.trip), entry);
    index(entry);
    demand(entry, entry.demandKey);
  }

  private void unload(TripEntry entry) {
    entries.remove(new Name(entry.trip));
    lastPlaced.remove(entry.trip.vehicle(), entry.trip);
    setActive(entry, false);
    demand(entry, "");
    entry.forgotten = true;
  }

  private void setActive(TripEntry entry, boolean now) {
    if (entry.active != now) {
      entry.active = now;
      if (now) {
        active.add(entry);
      } else {
        active.remove(entry);
      }
      activeByVehicle.merge(
          entry.trip.vehicle(),
          now ? 1 : -1,
          (count, more) -> count + more == 0 ? null : count + more);
    }
  }
}
