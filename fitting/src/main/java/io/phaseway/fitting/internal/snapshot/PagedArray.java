package io.phaseway.fitting.internal.snapshot;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * An array in pages that are made on first use, so that an empty or shared one costs little. Used
 * as a cache between threads it needs no lock if its values have only final fields: a race loses an
 * entry at worst.
 */
final class PagedArray<T> {
  private static final int BITS = 6;
  private static final int MASK = (1 << BITS) - 1;

  private final Object[][] pages;
  private final BitSet shared = new BitSet();

  PagedArray(int size) {
    pages = new Object[(size >> BITS) + 1][];
  }

  private PagedArray(Object[][] pages) {
    this.pages = pages;
  }

  @SuppressWarnings("unchecked") // Only put writes, and it takes a T.
  @Nullable T get(int index) {
    Object[] page = pages[index >> BITS];
    return page == null ? null : (T) page[index & MASK];
  }

  T set(int index, T value) {
    put(index, value);
    return value;
  }

  void put(int index, @Nullable T value) {
    Object[] page = pages[index >> BITS];
    if (page == null) {
      page = new Object[MASK + 1];
    } else if (shared.get(index >> BITS)) {
      page = page.clone();
      shared.clear(index >> BITS);
    }
    page[index & MASK] = value;
    pages[index >> BITS] = page;
  }

  /**
   * A cache that has forgotten some entries. Both go on filling the pages that they share, so they
   * must agree on every other entry.
   */
  PagedArray<T> without(BitSet indices) {
    Object[][] kept = pages.clone();
    BitSet own = new BitSet();
    for (int index = indices.nextSetBit(0); index >= 0; index = indices.nextSetBit(index + 1)) {
      int page = index >> BITS;
      if (kept[page] != null) {
        kept[page] = own.get(page) ? kept[page] : kept[page].clone();
        own.set(page);
        kept[page][index & MASK] = null;
      }
    }
    return new PagedArray<>(kept);
  }

  /** A copy for reading, which later writes to this one do not reach. */
  PagedArray<T> frozen() {
    shared.set(0, pages.length);
    return new PagedArray<>(pages.clone());
  }
}
