package io.phaseway.solver.internal.tour;

import io.phaseway.network.internal.graph.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Finds a cheap order of stops by iterated local search. A descent moves runs of up to three stops
 * and reverses runs, looking again only at stops whose neighbours have changed. A kick then moves a
 * few nearby stops at random, and the search goes on from the result if it is no worse than the
 * best by much. The effort is counted in legs driven, so the same problem always gives the same
 * order.
 */
final class OrderSearch {
  private static final int LONGEST_RUN = 3;
  private static final int KICK_REACH = 12;
  private static final int MOST_KICK_MOVES = 4;

  /**
   * How much dearer than the best an order may be, as a share of one leg's cost, to go on from it.
   */
  private static final double ACCEPTED_LEGS = 0.3;

  private final int stops;

  private final OrderCost present;
  private final int[] trial;
  private final BitSet unsettled = new BitSet();
  private final RandomGenerator random = new SplittableRandom(1);

  private OrderSearch(OrderProblem problem) {
    stops = problem.stops();
    trial = IntStream.rangeClosed(0, stops).toArray();
    present = new OrderCost(problem, trial);
    double givenS = present.costS();
    present.adopt(byWindow(problem), 0);
    if (givenS <= present.costS()) {
      present.adopt(trial, 0);
    }
  }

  /**
   * The stops' numbers in the best order found. In the order of their numbers they must keep every
   * {@code after}.
   *
   * @param effort 1 for a full search, and less to improve an order that is good already
   */
  static int[] best(OrderProblem problem, double effort) {
    return new OrderSearch(problem).search(problem.startS().length, effort);
  }

  private int[] search(int days, double effort) {
    TourTuning tuning = TourTuning.TOURS;
    // A short tour is searched on so many days that its few orders must not count as effort.
    long mostSteps =
        (long) (effort * tuning.searchEffort() * stops) / Math.min(days, 2 * tuning.searchDays());
    unsettled.set(0, stops);
    descend(mostSteps);
    int[] best = present.order().clone();
    int[] base = best;
    double bestS = present.costS();
    for (int idle = 0;
        stops > 2
            && idle < effort * tuning.idleKicksPerStop() * stops
            && present.steps() < mostSteps;
        idle++) {
      kick();
      descend(mostSteps);
      if (present.costS() < bestS - 1e-3) {
        best = present.order().clone();
        bestS = present.costS();
        idle = 0;
      }
      if (present.costS() <= bestS * (1 + ACCEPTED_LEGS / stops)) {
        base = present.order().clone();
      } else {
        present.adopt(base, Arrays.mismatch(base, present.order()));
      }
    }
    return Arrays.copyOf(best, stops);
  }

  /** By deadline and then opening, as far as {@code after} allows. */
  private int[] byWindow(OrderProblem problem) {
    Comparator<Integer> urgency =
        Comparator.<Integer>comparingDouble(stop -> problem.deadlineS()[stop])
            .thenComparingDouble(stop -> problem.earliestS()[stop]);
    int[] sorted =
        Arrays.copyOf(
            Stops.keepingAfter(
                IntStream.range(0, stops).boxed().sorted(urgency).toList(), problem.after()),
            stops + 1);
    sorted[stops] = stops;
    return sorted;
  }

  private void descend(long mostSteps) {
    for (int stop = unsettled.nextSetBit(0); stop >= 0 && present.steps() < mostSteps; ) {
      Cancellation.check();
      unsettled.clear(stop);
      improveAt(present.position(stop));
      int next = unsettled.nextSetBit(stop + 1);
      stop = next >= 0 ? next : unsettled.nextSetBit(0);
    }
  }

  /** Makes the first move that gains, trying the nearest positions first. */
  private void improveAt(int position) {
    System.arraycopy(present.order(), 0, trial, 0, trial.length);
    for (int distance = 1; distance < stops; distance++) {
      for (int length = 1; length <= LONGEST_RUN; length++) {
        int end = position + length;
        if (tryMove(position, end, end + distance) || tryMove(position - distance, position, end)) {
          return;
        }
      }
      if (distance > 1
          && (tryReversal(position, position + distance)
              || tryReversal(position - distance, position))) {
        return;
      }
    }
  }

  private boolean tryMove(int first, int middle, int end) {
    if (first < 0 || end > stops) {
      return false;
    }
    swapRuns(first, middle, end);
    boolean gains = present.improves(trial, first, end - 1);
    return settle(gains, first, first + end - middle, end);
  }

  private boolean tryReversal(int first, int last) {
    if (first < 0 || last >= stops) {
      return false;
    }
    for (int p = first; p <= last; p++) {
      trial[p] = present.order()[first + last - p];
    }
    return settle(present.improves(trial, first, last), first, first, last + 1);
  }

  private void kick() {
    System.arraycopy(present.order(), 0, trial, 0, trial.length);
    int low = random.nextInt(stops - 1);
    int high = Math.min(stops, low + KICK_REACH);
    low = Math.max(0, high - KICK_REACH);
    for (int moves = random.nextInt(MOST_KICK_MOVES); moves >= 0; moves--) {
      int first = random.nextInt(low, high - 1);
      // Now and then the run goes anywhere later, or a far stop could never change sides.
      int end = random.nextInt(first + 2, (random.nextInt(4) == 0 ? stops : high) + 1);
      int middle = random.nextInt(first + 1, end);
      swapRuns(first, middle, end);
      settle(present.allows(trial, first, end - 1), first, first + end - middle, end);
    }
  }

  /** Puts the run from {@code middle} to {@code end} before that from {@code first} to it. */
  private void swapRuns(int first, int middle, int end) {
    System.arraycopy(present.order(), middle, trial, first, end - middle);
    System.arraycopy(present.order(), first, trial, first + end - middle, middle - first);
  }

  /** Adopts the trial and marks the stops beside its three seams, or takes it back. */
  private boolean settle(boolean adopted, int first, int seam, int end) {
    if (adopted) {
      present.adopt(trial, first);
      for (int position : new int[] {first - 1, first, seam - 1, seam, end - 1, end}) {
        if (position >= 0 && position < stops) {
          unsettled.set(trial[position]);
        }
      }
    } else {
      System.arraycopy(present.order(), first, trial, first, end - first);
    }
    return adopted;
  }
}
