package io.phaseway.solver.internal.policy;

import io.phaseway.network.internal.graph.Cancellation;

/**
 * Gauss-Seidel iteration over a corridor. The first sweep values every edge from those nearer the
 * destination, which already gives a sound policy. Later sweeps bring in the turns that lead away
 * first, and revisit only the edges that a change can reach.
 */
final class Sweeps {
  /** Small graphs are swept until they settle; large ones stop after a few sweeps. */
  private static final int WORK = 20_000;

  private static final int FEWEST = 3;

  /** The values being iterated. */
  interface Values {
    /**
     * Values the index from its successors that have values; true if that changed it noticeably.
     */
    boolean evaluate(int index);

    /** Whether a change at the end of the turn in this slot could matter to the index. */
    boolean matters(int index, int slot);
  }

  private Sweeps() {}

  static void run(Corridor corridor, Values values) {
    int size = corridor.size();
    int[] changed = new int[size];
    int[] evaluated = new int[size];
    int clock = 0;
    for (int index = 0; index < size; index++) {
      values.evaluate(index);
      changed[index] = ++clock;
      evaluated[index] = clock - 1;
    }
    boolean moving = true;
    for (int sweep = 1; moving && sweep < Math.max(FEWEST, WORK / Math.max(200, size)); sweep++) {
      Cancellation.check();
      moving = false;
      for (int index = 0; index < size; index++) {
        boolean stale = false;
        for (int slot = corridor.turnStart(index);
            !stale && slot < corridor.turnEnd(index);
            slot++) {
          stale = changed[corridor.next(slot)] > evaluated[index] && values.matters(index, slot);
        }
        evaluated[index] = clock;
        if (stale && values.evaluate(index)) {
          changed[index] = ++clock;
          moving = true;
        }
      }
    }
  }
}
