package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * The chance of arriving within each budget from entering each edge in each regime.
 *
 * <p>This is the problem of Buchholz and Felko's Algorithm 2, but valued as a real vehicle can
 * achieve it: turns are chosen from the class of the time just seen, never from the phase. Whole
 * curves are computed edge by edge, and only over the band in which they rise. Cell k stands for a
 * budget of k + ½ steps, where a lattice that keeps means agrees with the true distribution to
 * second order.
 */
final class OnTimeCurves implements Sweeps.Values {
  private static final int PROBES = 12;
  private static final int SMALL_CORRIDOR = 64;

  private final Corridor corridor;
  private final double stepS;
  private final Effort effort;
  private final Band[] bands;
  private final TurnChoice choice = new TurnChoice();
  private final Convolution convolution;
  private int[] contenders = new int[8];
  private Band[] onward = new Band[8];

  private OnTimeCurves(Corridor corridor, double stepS, Effort effort) {
    this.corridor = corridor;
    this.stepS = stepS;
    this.effort = effort;
    bands = new Band[corridor.size()];
    convolution = new Convolution(stepS, effort.tolerance());
  }

  /** The band of each index. */
  static Band[] solve(Corridor corridor, double stepS, Effort effort) {
    OnTimeCurves curves = new OnTimeCurves(corridor, stepS, effort);
    Sweeps.run(corridor, curves);
    return curves.bands;
  }

  @Override
  public boolean matters(int index, int slot) {
    return slot == corridor.turnStart(index) || contends(index, slot);
  }

  @Override
  public boolean evaluate(int index) {
    int first = corridor.turnStart(index);
    int end = corridor.turnEnd(index);
    if (contenders.length < end - first) {
      contenders = new int[end - first];
      onward = new Band[end - first];
    }
    int count = 0;
    int low = first == end ? 0 : Integer.MAX_VALUE;
    int high = first == end ? 1 : Integer.MIN_VALUE;
    for (int slot = first; slot < end; slot++) {
      Band band = bands[corridor.next(slot)];
      if (band != null && (slot == first || contends(index, slot))) {
        band = band.shifted(laterCells(first, slot));
        onward[count] = band;
        contenders[count++] = slot;
        low = Math.min(low, band.low());
        high = Math.max(high, band.high());
      }
    }
    Shape shape = corridor.shape(index);
    choice.begin(shape.regimes(), low, high);
    for (int k = 0; k < count; k++) {
      int next = corridor.next(contenders[k]);
      choice.add(onward[k], corridor.shape(next), corridor.transfer(contenders[k]));
    }
    double level = corridor.level(index);
    DiscreteShape discrete = discrete(shape, level, high - low);
    choice.choose(shape, discrete);
    Band before = bands[index];
    double turnS = first == end ? 0 : corridor.turnS(first);
    bands[index] = convolution.apply(discrete, shape.regimes(), level, turnS, choice);
    return before == null || before.distance(bands[index]) > 4 * effort.tolerance();
  }

  /**
   * How much longer a turn takes than the least-mean one, whose time is added with the edge's own
   * so that it costs no second rounding.
   */
  private double laterCells(int first, int slot) {
    return (corridor.turnS(slot) - corridor.turnS(first)) / stepS;
  }

  /**
   * Few points suffice unless the curves that follow are so sharp that single points would show.
   */
  private DiscreteShape discrete(Shape shape, double level, int onwardCells) {
    if (effort.thinning() == 0 && corridor.size() <= SMALL_CORRIDOR) {
      return DiscreteShape.of(shape, onwardCells == 1 ? Resolution.FINE : Resolution.MEDIUM);
    }
    DiscreteShape coarse = DiscreteShape.of(shape, Resolution.COARSE);
    double widest = 0;
    for (int x = 0; x < shape.regimes(); x++) {
      widest = Math.max(widest, coarse.time(x, coarse.points() - 1) - coarse.time(x, 0));
    }
    return level * widest > Math.max(8, onwardCells) * stepS
        ? DiscreteShape.of(shape, Resolution.MEDIUM)
        : coarse;
  }

  /** Whether the turn beats the least-mean turn at some probed budget, in some regime. */
  private boolean contends(int index, int slot) {
    int first = corridor.turnStart(index);
    Band usual = bands[corridor.next(first)];
    Band rival = bands[corridor.next(slot)].shifted(Math.floor(laterCells(first, slot)));
    Shape usualShape = corridor.shape(corridor.next(first));
    Shape rivalShape = corridor.shape(corridor.next(slot));
    double[] usualTransfer = corridor.transfer(first);
    double[] rivalTransfer = corridor.transfer(slot);
    int regimes =
        usualTransfer == null && rivalTransfer == null ? 1 : corridor.shape(index).regimes();
    // Probes are dense where the rival starts to rise, since a quick but risky turn wins only
    // there.
    int widest = Math.max(1, (usual.high() - rival.low()) / PROBES);
    int stride = Math.max(1, widest / 8);
    for (int cell = rival.low() + stride; cell <= usual.high(); cell += stride) {
      for (int x = 0; x < regimes; x++) {
        if (value(rival, rivalShape, rivalTransfer, x, cell)
            > value(usual, usualShape, usualTransfer, x, cell) + effort.tolerance()) {
          return true;
        }
      }
      stride = Math.min(widest, 2 * stride);
    }
    return false;
  }

  private static double value(
      Band band, Shape shape, double @Nullable [] transfer, int x, int cell) {
    int count = shape.regimes();
    double value = 0;
    for (int y = 0; y < count; y++) {
      value += (transfer == null ? shape.weight(y) : transfer[x * count + y]) * band.at(y, cell);
    }
    return value;
  }
}
