package io.phaseway.advisor.internal.trips;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The fingerprints of a trip's events. The last few are stored with the trip and the rest in pages
 * that are written once, so the cost of an event does not grow with the trip.
 */
final class EventFingerprints {
  private static final int FORMAT = 1;
  private static final int PAGE = 12;
  private static final int MOST_PAGES = 5000;

  private final byte[] tripKey;
  private final Deque<Page> pages = new ArrayDeque<>(2);
  private long[] open = new long[0];
  private int firstPage;

  /** No event is dated later, of all and of those in pages. Most events are, and need no search. */
  private long newestMs = Long.MIN_VALUE;

  private long pagedMs = Long.MIN_VALUE;
  private int storedPages;

  private record Page(long[] fingerprints, long closedMs) {}

  EventFingerprints(byte[] tripKey) {
    this.tripKey = tripKey;
  }

  /** {@code ownMs} is the time that the fingerprint holds. */
  boolean contains(long fingerprint, long ownMs) {
    return ownMs <= newestMs
        && (contains(open, fingerprint)
            || (ownMs <= pagedMs
                && pages.stream().anyMatch(page -> contains(page.fingerprints, fingerprint))));
  }

  /**
   * Adds one, and forgets the pages that were closed more than {@code windowMs} of fleet time ago.
   */
  void add(
      long fingerprint, long ownMs, long nowMs, long windowMs, KeyValueStore<Bytes, byte[]> store) {
    newestMs = Math.max(newestMs, ownMs);
    open = Arrays.copyOf(open, open.length + 1);
    open[open.length - 1] = fingerprint;
    if (open.length == PAGE) {
      store.put(
          key(firstPage + pages.size()),
          write(new ByteWriter(FORMAT), open).whole(nowMs).toBytes());
      pages.add(new Page(open, nowMs));
      pagedMs = newestMs;
      open = new long[0];
      while (pages.size() > MOST_PAGES || nowMs - pages.element().closedMs > windowMs) {
        dropFirst(store);
      }
    }
  }

  void clear(KeyValueStore<Bytes, byte[]> store) {
    while (!pages.isEmpty()) {
      dropFirst(store);
    }
  }

  void write(ByteWriter out) {
    write(out, open).count(firstPage).count(pages.size() + storedPages).whole(newestMs);
  }

  void read(ByteReader in) {
    open = fingerprints(in);
    firstPage = in.count();
    storedPages = in.count();
    newestMs = in.version() < 3 ? Long.MAX_VALUE : in.whole();
    pagedMs = newestMs;
  }

  /** Follows {@link #read}. */
  void readPages(KeyValueStore<Bytes, byte[]> store) {
    for (; storedPages > 0; storedPages--) {
      ByteReader page =
          new ByteReader(
              store.get(key(firstPage + pages.size())), FORMAT, "a page of fingerprints");
      pages.add(new Page(fingerprints(page), page.whole()));
    }
  }

  private void dropFirst(KeyValueStore<Bytes, byte[]> store) {
    pages.remove();
    store.put(key(firstPage++), null);
  }

  private Bytes key(int page) {
    return Bytes.wrap(
        ByteBuffer.allocate(tripKey.length + Integer.BYTES).put(tripKey).putInt(page).array());
  }

  private static boolean contains(long[] fingerprints, long wanted) {
    for (long fingerprint : fingerprints) {
      if (fingerprint == wanted) {
        return true;
      }
    }
    return false;
  }

  private static ByteWriter write(ByteWriter out, long[] fingerprints) {
    out.count(fingerprints.length);
    for (long fingerprint : fingerprints) {
      out.whole(fingerprint);
    }
    return out;
  }

  private static long[] fingerprints(ByteReader in) {
    long[] fingerprints = new long[in.count()];
    Arrays.setAll(fingerprints, unused -> in.whole());
    return fingerprints;
  }
}
