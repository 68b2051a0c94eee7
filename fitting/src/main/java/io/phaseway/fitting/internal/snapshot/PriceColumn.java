package io.phaseway.fitting.internal.snapshot;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One figure of a snapshot for every edge or turn. Until the column is filled each figure is worked
 * out whenever it is read, which suits a snapshot that is asked little. Filling changes no figure.
 * Safe for several threads.
 */
final class PriceColumn {
  private final int size;
  private final IntToDoubleFunction estimate;
  private volatile float @Nullable [] values;

  /** Null once the column is filled, and where there is nothing to take over. */
  private volatile @Nullable Earlier earlier;

  /** The figures of an earlier snapshot, which still hold but for the changed ones. */
  private record Earlier(float[] values, BitSet changed) {}

  PriceColumn(int size, IntToDoubleFunction estimate) {
    this.size = size;
    this.estimate = estimate;
  }

  /** The column of a later snapshot, in which only the {@code changed} figures differ. */
  PriceColumn next(BitSet changed, IntToDoubleFunction nextEstimate) {
    PriceColumn next = new PriceColumn(size, nextEstimate);
    Earlier older = earlier;
    float[] filled = values;
    if (filled != null) {
      next.earlier = new Earlier(filled, changed);
    } else if (older != null) {
      BitSet all = (BitSet) changed.clone();
      all.or(older.changed);
      next.earlier = new Earlier(older.values, all);
    }
    return next;
  }

  float get(int index) {
    float[] filled = values;
    return filled != null ? filled[index] : (float) estimate.applyAsDouble(index);
  }

  synchronized void fill() {
    if (values != null) {
      return;
    }
    Earlier older = earlier;
    float[] filled = older == null ? new float[size] : older.values.clone();
    for (int index = 0; index < size; index++) {
      if (older == null || older.changed.get(index)) {
        filled[index] = (float) estimate.applyAsDouble(index);
      }
    }
    values = filled;
    earlier = null;
  }
}
