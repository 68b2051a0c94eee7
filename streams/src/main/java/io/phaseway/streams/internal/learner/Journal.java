package io.phaseway.streams.internal.learner;

import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The lessons since the last checkpoint, in pages. An edge's state is too large to store after each
 * lesson, and Streams may commit after any record; with the journal, what is stored is complete at
 * every commit. The store's cache writes a growing page once for each commit.
 */
final class Journal {
  private static final int FORMAT = 1;
  private static final int PAGE_BYTES = 2048;

  private final KeyValueStore<Bytes, byte[]> store;
  private byte[] page = {FORMAT};
  private int pages;
  private int length;

  Journal(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  /** Gives back, in order, the lessons that an earlier run left. */
  void replay(Consumer<byte[]> lessons) {
    for (byte[] stored = store.get(key(0)); stored != null; stored = store.get(key(++pages))) {
      length += read(stored, lessons);
    }
  }

  /** Gives the lessons of one page, and their number. */
  static int read(byte[] page, Consumer<byte[]> lessons) {
    int count = 0;
    for (ByteBuffer in = Topologies.open(page, FORMAT, "the learner's journal");
        in.hasRemaining();
        count++) {
      lessons.accept(Topologies.take(in, in.getInt()));
    }
    return count;
  }

  void append(byte[] lesson) {
    pages += page.length == 1 ? 1 : 0;
    page =
        ByteBuffer.allocate(page.length + Integer.BYTES + lesson.length)
            .put(page)
            .putInt(lesson.length)
            .put(lesson)
            .array();
    store.put(key(pages - 1), page);
    length++;
    if (page.length >= PAGE_BYTES) {
      page = new byte[] {FORMAT};
    }
  }

  /** The number of lessons held. */
  int length() {
    return length;
  }

  void clear() {
    while (pages > 0) {
      store.put(key(--pages), null);
    }
    page = new byte[] {FORMAT};
    length = 0;
  }

  private static Bytes key(int page) {
    return Bytes.wrap(ByteBuffer.allocate(Integer.BYTES).putInt(page).array());
  }
}
