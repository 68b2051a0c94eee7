package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;

/**
 * What the vehicles met that entered an edge after slow reports, by the grade of those reports and
 * their age.
 */
public final class JamStats {
  /** The ages that are told apart. Others are shared between the two nearest. */
  private static final double[] AGES_MS = {0, 120_000, 300_000, 600_000, 1_200_000, 2_400_000};

  /** At the last age a jam is forgotten, so nothing is kept for it. */
  public static final int AGES = AGES_MS.length - 1;

  public static final long LONGEST_MS = (long) AGES_MS[AGES];

  /** One vehicle that parks must not speak for all. */
  private static final double MOST_SHARE = 4;

  /** By grade and age: vehicles, the slow ones among them, and their shares of the delay. */
  private final SparseTable cells;

  JamStats() {
    cells = new SparseTable(3);
  }

  JamStats(ByteReader in) {
    cells = in.version() == 1 ? new SparseTable(3) : new SparseTable(3, Jam.GRADES * AGES, in);
  }

  void write(ByteWriter out) {
    cells.write(out);
  }

  /** The place of an age among those told apart, up to {@link #AGES}. */
  public static double place(long ageMs) {
    for (int k = 0; k < AGES; k++) {
      if (ageMs < AGES_MS[k + 1]) {
        return k + Math.max(0, ageMs - AGES_MS[k]) / (AGES_MS[k + 1] - AGES_MS[k]);
      }
    }
    return AGES;
  }

  public static double ageMs(int place) {
    return AGES_MS[place];
  }

  /** Takes a vehicle that met so large a share of the delay that had been reported. */
  void add(Jam jam, long enteredMs, boolean slow, double share) {
    double place = place(enteredMs - jam.atMs());
    for (int age = (int) place; age < Math.min(AGES, place + 1); age++) {
      double weight = 1 - Math.abs(place - age);
      int cell = jam.grade() * AGES + age;
      cells.add(cell, 0, weight);
      cells.add(cell, 1, slow ? weight : 0);
      cells.add(cell, 2, weight * Math.max(-1, Math.min(MOST_SHARE, share)));
    }
  }

  void scale(double factor) {
    cells.scale(factor);
  }

  public int rows() {
    return cells.size();
  }

  /** The row's grade times {@link #AGES}, plus its age. */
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
