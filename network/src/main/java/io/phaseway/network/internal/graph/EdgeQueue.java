package io.phaseway.network.internal.graph;

import java.util.Arrays;

/** A four-way heap of edges by a key of 0 or more, each packed with its key into one long. */
public final class EdgeQueue {
  private long[] heap = new long[256];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
  }

  public double topKey() {
    return Float.intBitsToFloat((int) (heap[0] >>> 32));
  }

  public void push(int edge, double key) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, 2 * size);
    }
    long entry = (long) Float.floatToRawIntBits(key > 0 ? (float) key : 0) << 32 | edge;
    int index = size++;
    while (index > 0 && heap[(index - 1) >> 2] > entry) {
      heap[index] = heap[(index - 1) >> 2];
      index = (index - 1) >> 2;
    }
    heap[index] = entry;
  }

  public int pop() {
    int top = (int) heap[0];
    long entry = heap[--size];
    int index = 0;
    for (int first = 1; first < size; first = 4 * index + 1) {
      int least = first;
      for (int child = first + 1; child < Math.min(first + 4, size); child++) {
        least = heap[child] < heap[least] ? child : least;
      }
      if (heap[least] >= entry) {
        break;
      }
      heap[index] = heap[least];
      index = least;
    }
    heap[index] = entry;
    return top;
  }
}
