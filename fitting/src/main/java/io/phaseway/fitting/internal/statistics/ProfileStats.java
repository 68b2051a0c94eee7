package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;

/** An edge's decayed count and total time in each slot of the day. */
public final class ProfileStats {
  public static final double SHORTEST_MEAN_S = 0.05;

  public static final double USUAL_LIKENESS = 0.15;

  /** By slot: the weight of the traversals, and their weighted seconds. */
  private final SparseTable slots;

  private double weight;
  private double seconds;
  private double squares;
  private float pairs;
  private float likeness;

  ProfileStats() {
    slots = new SparseTable(2);
  }

  ProfileStats(ByteReader in) {
    weight = in.exact();
    seconds = in.exact();
    squares = in.exact();
    pairs = in.real();
    likeness = in.real();
    slots = new SparseTable(2, DayClock.SLOTS, in);
  }

  void write(ByteWriter out) {
    out.exact(weight).exact(seconds).exact(squares).real(pairs).real(likeness);
    slots.write(out);
  }

  void add(int slot, double time, double share) {
    slots.add(slot, 0, share);
    slots.add(slot, 1, share * time);
    weight += share;
    seconds += share * time;
    squares += share * time * time;
    measureLikeness();
  }

  /** Multiplies every time. */
  void stretch(double factor) {
    for (int row = 0; row < slots.size(); row++) {
      slots.add(slots.key(row), 1, (factor - 1) * slots.value(row, 1));
    }
    seconds *= factor;
    squares *= factor * factor;
  }

  void scale(double factor) {
    slots.scale(factor);
    weight *= factor;
    seconds *= factor;
    squares *= factor;
  }

  /** The number of slots with a traversal. Each has a row, in the order of the day. */
  public int rows() {
    return slots.size();
  }

  /** The first row whose slot is this one or a later one. */
  public int firstRowFrom(int slot) {
    return slots.from(slot);
  }

  public int slot(int row) {
    return slots.key(row);
  }

  public double seconds(int row) {
    return slots.value(row, 1);
  }

  public double weight(int row) {
    return slots.value(row, 0);
  }

  public double weight() {
    return weight;
  }

  public double meanS() {
    return weight > 0 ? Math.max(SHORTEST_MEAN_S, seconds / weight) : SHORTEST_MEAN_S;
  }

  public double variance() {
    return weight > 0 ? Math.max(0, squares / weight - meanS() * meanS()) : 0;
  }

  /** The share of the variance of the edge's time that the hour explains, as measured. */
  public double likeness() {
    return likeness;
  }

  /** The number of pairs of traversals on which that rests. */
  public double pairs() {
    return pairs;
  }

  /** The weight of the wider figure against traversals near a time of day. */
  public double inertia(double usualLikeness) {
    return Correlations.inertia(pairs, likeness, usualLikeness);
  }

  /** The mean near a slot from this edge's data alone. */
  double localMeanS(int slot) {
    double count = inertia(USUAL_LIKENESS);
    double total = count * meanS();
    int lastKey = SlotKernel.NARROW.last(slot);
    for (int row = slots.from(SlotKernel.NARROW.first(slot));
        row < slots.size() && slots.key(row) <= lastKey;
        row++) {
      double near = SlotKernel.NARROW.weight(slot, slots.key(row));
      count += near * slots.value(row, 0);
      total += near * slots.value(row, 1);
    }
    return Math.max(SHORTEST_MEAN_S, total / count);
  }

  // The correlation of two traversals in neighbouring slots. Pairs within a slot are left out:
  // vehicles that waited at the same red light are alike for another reason.
  private void measureLikeness() {
    double mean = seconds / weight;
    double variance = squares / weight - mean * mean;
    double count = 0;
    double products = 0;
    for (int row = 1; row < slots.size(); row++) {
      for (int other = row - 1; other >= 0 && slots.key(row) - slots.key(other) <= 2; other--) {
        count += slots.value(row, 0) * slots.value(other, 0);
        products +=
            (slots.value(row, 1) - mean * slots.value(row, 0))
                * (slots.value(other, 1) - mean * slots.value(other, 0));
      }
    }
    // Fitting the mean takes 1/weight out of every correlation.
    boolean varies = count > 0 && variance > 1e-9 * squares / weight;
    pairs = (float) count;
    likeness =
        varies ? (float) Math.max(-1, Math.min(1, products / variance / count + 1 / weight)) : 0;
  }
}
