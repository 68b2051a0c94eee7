package io.phaseway.network.internal.graph;

import java.util.Arrays;

/** Items grouped by a key in compressed rows: the items of key k are at start[k]..start[k+1]. */
record Adjacency(int[] start, int[] items) {
  /** Groups the indices of {@code keys} by their value, keeping their order. */
  static Adjacency byKey(int[] keys, int keyCount) {
    int[] start = new int[keyCount + 1];
    for (int key : keys) {
      start[key + 1]++;
    }
    Arrays.parallelPrefix(start, Integer::sum);
    int[] next = Arrays.copyOf(start, keyCount);
    int[] items = new int[keys.length];
    for (int item = 0; item < keys.length; item++) {
      items[next[keys[item]]++] = item;
    }
    return new Adjacency(start, items);
  }
}
