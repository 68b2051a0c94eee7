package io.phaseway.solver.internal.search;

import io.phaseway.solver.internal.conditions.Exits;
import java.util.Arrays;

/**
 * The best known way into each state of a search. Clearing takes no time, whatever their number.
 */
final class Labels {
  /** By state: the run that last met it, plus 1 once it is settled. Runs count in twos. */
  private int[] marks;

  private int[] befores;
  private short[] penalties;

  /** At 2 × state the seconds until it is entered, and next the mean of its edge from then. */
  private double[] seconds;

  private int run;
  private int settledCount;

  Labels(int states) {
    marks = new int[states];
    befores = new int[states];
    penalties = new short[states];
    seconds = new double[2 * states];
  }

  /** Makes room for so many states. */
  void allow(int states) {
    if (states > marks.length) {
      int room = states + 64;
      marks = Arrays.copyOf(marks, room);
      befores = Arrays.copyOf(befores, room);
      penalties = Arrays.copyOf(penalties, room);
      seconds = Arrays.copyOf(seconds, 2 * room);
    }
  }

  void clear() {
    if (run > Integer.MAX_VALUE - 4) {
      Arrays.fill(marks, 0);
      run = 0;
    }
    run += 2;
    settledCount = 0;
  }

  /** Takes a way if it is the cheapest so far, or as cheap and from a state of a lower number. */
  boolean improve(int state, int before, double entryS, double meanS, int points) {
    if (marks[state] >= run) {
      double savedS = seconds[2 * state] - entryS + Exits.PENALTY_S * (penalties[state] - points);
      if (marks[state] > run || savedS < 0 || (savedS == 0 && before >= befores[state])) {
        return false;
      }
    }
    marks[state] = run;
    befores[state] = before;
    penalties[state] = (short) points;
    seconds[2 * state] = entryS;
    seconds[2 * state + 1] = meanS;
    return true;
  }

  void settle(int state) {
    marks[state] = run + 1;
    settledCount++;
  }

  boolean isSettled(int state) {
    return marks[state] > run;
  }

  int settledCount() {
    return settledCount;
  }

  int before(int state) {
    return befores[state];
  }

  int penalties(int state) {
    return penalties[state];
  }

  double entryS(int state) {
    return seconds[2 * state];
  }

  double meanS(int state) {
    return seconds[2 * state + 1];
  }
}
