package io.phaseway.network.internal.match;

/**
 * The few edges that one search has seen, in an open hash table: boxing cost a quarter of a match.
 */
final class EdgeSet {
  // Each edge plus 1, so that 0 is an empty slot.
  private int[] slots = new int[64];
  private int size;

  int size() {
    return size;
  }

  boolean contains(int edge) {
    return slots[slotOf(edge)] != 0;
  }

  /** Whether the edge is new. */
  boolean add(int edge) {
    if (contains(edge)) {
      return false;
    }
    slots[slotOf(edge)] = edge + 1;
    if (2 * ++size > slots.length) {
      int[] old = slots;
      slots = new int[4 * old.length];
      for (int held : old) {
        if (held != 0) {
          slots[slotOf(held - 1)] = held;
        }
      }
    }
    return true;
  }

  private int slotOf(int edge) {
    int slot = (edge * 0x9E3779B9) >>> 8;
    while (slots[slot & (slots.length - 1)] != 0 && slots[slot & (slots.length - 1)] != edge + 1) {
      slot++;
    }
    return slot & (slots.length - 1);
  }
}
