package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import java.util.Arrays;

/** The last edges that a trip has taught, from measured times and from fixes. It is not stored. */
final class RecentPassages {
  /** About an hour of driving, for a device that uploads one form in batches. */
  private static final int KEPT = 256;

  /** Fixes a minute apart may misplace an edge's entry by this much. */
  private static final int SAME_ENTRY_S = 60;

  /** Whether the last edge had been learned from another trip or from a history. */
  boolean repeating;

  /** Pairs of an edge and the second of its entry, which may wrap round. */
  private final int[][] byForm = {{}, {}};

  private final int[] counts = new int[2];

  void add(Lesson.Passage passage) {
    int form = form(passage);
    int at = 2 * (counts[form]++ % KEPT);
    if (at == byForm[form].length) {
      byForm[form] = Arrays.copyOf(byForm[form], Math.max(16, 2 * at));
    }
    byForm[form][at] = passage.edge();
    byForm[form][at + 1] = second(passage);
  }

  boolean holdsInOtherForm(Lesson.Passage passage) {
    int other = 1 - form(passage);
    int[] pairs = byForm[other];
    for (int at = 0; at < 2 * Math.min(KEPT, counts[other]); at += 2) {
      if (pairs[at] == passage.edge()
          && Math.abs(pairs[at + 1] - second(passage)) <= SAME_ENTRY_S) {
        return true;
      }
    }
    return false;
  }

  private static int form(Lesson.Passage passage) {
    return passage.fixIntervalS() > 0 ? 1 : 0;
  }

  private static int second(Lesson.Passage passage) {
    return (int) (passage.enteredMs() / 1000);
  }
}
