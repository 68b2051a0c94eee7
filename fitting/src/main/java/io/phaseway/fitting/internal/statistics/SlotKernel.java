package io.phaseway.fitting.internal.statistics;

/** Gaussian weights over the slots near a time of day, 1 at its centre. */
public final class SlotKernel {
  public static final SlotKernel NARROW = new SlotKernel(1.5);
  public static final SlotKernel WIDE = new SlotKernel(5);

  private final int reach;
  private final double[] weights = new double[DayClock.PER_DAY];

  private SlotKernel(double deviationSlots) {
    reach = (int) Math.ceil(2.5 * deviationSlots);
    for (int distance = 0; distance <= reach; distance++) {
      weights[distance] = Math.exp(-0.5 * Math.pow(distance / deviationSlots, 2));
      weights[(DayClock.PER_DAY - distance) % DayClock.PER_DAY] = weights[distance];
    }
  }

  public int reach() {
    return reach;
  }

  /** The weight between two slots of the same kind of day. */
  public double weight(int slot, int other) {
    return weights[Math.abs(slot - other)];
  }

  /** The first slot that can be within reach. */
  public int first(int slot) {
    return wraps(slot) ? slot - slot % DayClock.PER_DAY : slot - reach;
  }

  /** The last slot that can be within reach. */
  public int last(int slot) {
    return wraps(slot) ? first(slot) + DayClock.PER_DAY - 1 : slot + reach;
  }

  private boolean wraps(int slot) {
    return slot % DayClock.PER_DAY < reach || slot % DayClock.PER_DAY + reach >= DayClock.PER_DAY;
  }
}
