package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson.Passage;

/**
 * What the vehicles met that entered an edge after slow reports, in cells by the grade of those
 * reports, their age, and the size of the delay that they told of.
 */
public final class JamStats {
  /** The ages that are told apart. Others are shared between the two nearest. */
  private static final double[] AGES_MS = {0, 120_000, 300_000, 600_000, 1_200_000, 2_400_000};

  /** At the last age a jam is forgotten, so nothing is kept for it. */
  public static final int AGES = AGES_MS.length - 1;

  public static final long LONGEST_MS = (long) AGES_MS[AGES];

  /** The sizes of delay that are told apart, each twice the one before. */
  public static final int SIZES = 5;

  public static final int CELLS = SIZES * Jam.GRADES * AGES;

  private static final double SMALLEST_S = 45;

  /** One vehicle that parks must not speak for all. */
  private static final double MOST_SHARE = 4;

  /** By cell: vehicles, the slow ones among them, and their shares of the delay. */
  private final SparseTable cells;

  JamStats() {
    cells = new SparseTable(3);
  }

  JamStats(ByteReader in) {
    cells = in.version() == 1 ? new SparseTable(3) : new SparseTable(3, CELLS, in);
  }

  void write(ByteWriter out) {
    cells.write(out);
  }

  /** The position of an age among those told apart, up to {@link #AGES}. */
  public static double position(long ageMs) {
    for (int k = 0; k < AGES; k++) {
      if (ageMs < AGES_MS[k + 1]) {
        return k + Math.max(0, ageMs - AGES_MS[k]) / (AGES_MS[k + 1] - AGES_MS[k]);
      }
    }
    return AGES;
  }

  public static double ageMs(int position) {
    return AGES_MS[position];
  }

  /** The position of a delay among the sizes, up to the last. */
  public static double size(double delayS) {
    return Math.min(SIZES - 1, Math.log(Math.max(1, delayS / SMALLEST_S)) / Math.log(2));
  }

  public static int cellOf(int size, int grade, int age) {
    return (size * Jam.GRADES + grade) * AGES + age;
  }

  /** Takes a vehicle that entered after {@code jam} was said, and counts for so much. */
  void add(Jam jam, double usualS, Passage passage, boolean slow, double count) {
    double delayS = jam.seconds() - usualS;
    double share = Math.max(-1, Math.min(MOST_SHARE, (passage.seconds() - usualS) / delayS));
    double position = position(passage.enteredMs() - jam.atMs());
    for (int age = (int) position; delayS > 0 && age < Math.min(AGES, position + 1); age++) {
      double weight = count * (1 - Math.abs(position - age));
      int cell = cellOf((int) Math.round(size(delayS)), jam.grade(), age);
      cells.add(cell, 0, weight);
      cells.add(cell, 1, slow ? weight : 0);
      cells.add(cell, 2, weight * share);
    }
  }

  void scale(double factor) {
    cells.scale(factor);
  }

  public int rows() {
    return cells.size();
  }

  /** See {@link #cellOf}. */
  public int cell(int row) {
    return cells.key(row);
  }

  public double vehicles(int row) {
    return cells.value(row, 0);
  }

  public double slowShare(int row) {
    return cells.value(row, 1) / vehicles(row);
  }

  public double delayShare(int row) {
    return cells.value(row, 2) / vehicles(row);
  }
}
