package io.phaseway.solver.internal.policy;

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
     * Values the place from its successors that have values; true if that changed it noticeably.
     */
    boolean evaluate(int place);

    /** Whether a change at the end of the turn in this slot could matter to the place. */
    boolean matters(int place, int slot);
  }

  private Sweeps() {}

  static void run(Corridor corridor, Values values) {
    int size = corridor.size();
    int[] changed = new int[size];
    int[] evaluated = new int[size];
    int clock = 0;
    for (int place = 0; place < size; place++) {
      values.evaluate(place);
      changed[place] = ++clock;
      evaluated[place] = clock - 1;
    }
    boolean moving = true;
    for (int sweep = 1; moving && sweep < Math.max(FEWEST, WORK / Math.max(200, size)); sweep++) {
      moving = false;
      for (int place = 0; place < size; place++) {
        boolean stale = false;
        for (int slot = corridor.turnStart(place);
            !stale && slot < corridor.turnEnd(place);
            slot++) {
          stale = changed[corridor.next(slot)] > evaluated[place] && values.matters(place, slot);
        }
        evaluated[place] = clock;
        if (stale && values.evaluate(place)) {
          changed[place] = ++clock;
          moving = true;
        }
      }
    }
  }
}
