package io.phaseway.fitting.internal.snapshot;

/**
 * A cache of numbers by column and index, made in pages on first use; 0 means not yet known.
 * Threads share it without a lock: a race loses an entry at worst.
 */
final class FloatCache {
  private static final int BITS = 6;
  private static final int MASK = (1 << BITS) - 1;

  private final float[][][] columns;
  private final int size;

  FloatCache(int columns, int size) {
    this.columns = new float[columns][][];
    this.size = size;
  }

  /** As {@link PagedArray#without}, for ascending indices, keeping only some of the columns. */
  FloatCache without(int[] indices, int[] keptColumns) {
    FloatCache kept = new FloatCache(columns.length, size);
    for (int column : keptColumns) {
      if (columns[column] != null) {
        float[][] pages = columns[column].clone();
        for (int k = 0; k < indices.length; k++) {
          int page = indices[k] >> BITS;
          if (pages[page] != null) {
            pages[page] =
                k > 0 && indices[k - 1] >> BITS == page ? pages[page] : pages[page].clone();
            pages[page][indices[k] & MASK] = 0;
          }
        }
        kept.columns[column] = pages;
      }
    }
    return kept;
  }

  float get(int column, int index) {
    float[][] pages = columns[column];
    float[] page = pages == null ? null : pages[index >> BITS];
    return page == null ? 0 : page[index & MASK];
  }

  /** Returns the value as it is stored, so that the first caller sees what later ones do. */
  float set(int column, int index, double value) {
    float[][] pages = columns[column];
    if (pages == null) {
      pages = new float[(size >> BITS) + 1][];
      columns[column] = pages;
    }
    float[] page = pages[index >> BITS];
    if (page == null) {
      page = new float[MASK + 1];
      pages[index >> BITS] = page;
    }
    page[index & MASK] = (float) value;
    return (float) value;
  }
}
