package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import java.util.Arrays;

/** Rows of sums under small sorted keys. Most edges fill a handful of their bins and slots. */
final class SparseTable {
  private final int width;
  private char[] keys;
  private float[] values;
  private int size;

  SparseTable(int width) {
    this.width = width;
    keys = new char[2];
    values = new float[2 * width];
  }

  /** Reads a table whose keys must be below {@code keyLimit}. */
  SparseTable(int width, int keyLimit, ByteReader in) {
    this.width = width;
    size = in.below(keyLimit + 1);
    keys = new char[size];
    values = new float[size * width];
    for (int row = 0, key = 0; row < size; row++) {
      key += in.below(keyLimit - key);
      keys[row] = (char) key;
      for (int column = 0; column < width; column++) {
        values[row * width + column] = in.amount();
      }
    }
  }

  void write(ByteWriter out) {
    out.count(size);
    for (int row = 0; row < size; row++) {
      out.count(keys[row] - (row == 0 ? 0 : keys[row - 1]));
      for (int column = 0; column < width; column++) {
        out.amount(value(row, column));
      }
    }
  }

  int size() {
    return size;
  }

  int key(int row) {
    return keys[row];
  }

  float value(int row, int column) {
    return values[row * width + column];
  }

  /** The first row whose key is at least this. */
  int from(int key) {
    int found = Arrays.binarySearch(keys, 0, size, (char) key);
    return found < 0 ? -found - 1 : found;
  }

  void add(int key, int column, double amount) {
    int row = from(key);
    if (row == size || keys[row] != key) {
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, size + size / 2 + 2);
        values = Arrays.copyOf(values, keys.length * width);
      }
      System.arraycopy(keys, row, keys, row + 1, size - row);
      System.arraycopy(values, row * width, values, (row + 1) * width, (size - row) * width);
      Arrays.fill(values, row * width, (row + 1) * width, 0);
      keys[row] = (char) key;
      size++;
    }
    values[row * width + column] += (float) amount;
  }

  /** Multiplies every sum, and drops the rows whose first has become negligible. */
  void scale(double factor) {
    int kept = 0;
    for (int row = 0; row < size; row++) {
      if (value(row, 0) * factor > 0.01) {
        keys[kept] = keys[row];
        for (int column = 0; column < width; column++) {
          values[kept * width + column] = (float) (value(row, column) * factor);
        }
        kept++;
      }
    }
    size = kept;
  }
}
