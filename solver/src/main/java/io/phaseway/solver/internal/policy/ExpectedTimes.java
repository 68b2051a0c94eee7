package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Resolution;
import java.util.Arrays;

/**
 * The least expected time to the destination from entering each edge in each regime.
 *
 * <p>This is the problem of Buchholz and Felko's Algorithm 1, for a vehicle that sees its time on
 * an edge and not its phase: the turn is chosen for each class of that time, and valued for each
 * true regime. O(turns × regimes²) a sweep.
 */
public final class ExpectedTimes implements Sweeps.Values {
  private static final double TOLERANCE = 1e-4;

  private final Corridor corridor;
  private final int[] start;
  private final double[] seconds;

  /** The edge's own mean in each regime, gathered first, so that the sweeps touch few shapes. */
  private final double[] ownS;

  /** By index: the least value of its regimes, and the most that is left at its end. */
  private final double[] least;

  private final double[] mostBeyond;
  private int valued;
  private double[] onward = new double[64];
  private double[] beyond = new double[8];

  private ExpectedTimes(Corridor corridor) {
    this.corridor = corridor;
    start = new int[corridor.size() + 1];
    for (int index = 0; index < corridor.size(); index++) {
      start[index + 1] = start[index] + corridor.shape(index).regimes();
    }
    seconds = new double[start[corridor.size()]];
    ownS = new double[seconds.length];
    for (int index = 0; index < corridor.size(); index++) {
      Shape shape = corridor.shape(index);
      double level = corridor.meanS(index) / shape.mean();
      for (int x = 0; x < shape.regimes(); x++) {
        ownS[start[index] + x] = level * shape.moment(x, 1);
      }
    }
    least = new double[corridor.size()];
    mostBeyond = new double[corridor.size()];
  }

  public static ExpectedTimes solve(Corridor corridor) {
    ExpectedTimes times = new ExpectedTimes(corridor);
    Sweeps.run(corridor, times);
    return times;
  }

  public double seconds(int index, int regime) {
    return seconds[start[index] + regime];
  }

  @Override
  public boolean matters(int index, int slot) {
    return slot == corridor.turnStart(index)
        || least[corridor.next(slot)] + corridor.turnS(slot) < mostBeyond[index];
  }

  @Override
  public boolean evaluate(int index) {
    int regimes = start[index + 1] - start[index];
    int most = regimes * Math.max(1, corridor.turnEnd(index) - corridor.turnStart(index));
    if (onward.length < most || beyond.length < regimes) {
      onward = new double[2 * most];
      beyond = new double[2 * regimes];
    }
    int options = contenders(index, regimes);
    int winner = options > 1 ? bestInEveryRegime(options, regimes) : 0;
    if (winner < 0) {
      chooseByClass(corridor.shape(index), options);
    } else {
      for (int x = 0; x < regimes; x++) {
        beyond[x] = options == 0 ? 0 : onward[winner * regimes + x];
      }
    }
    boolean changed = false;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int x = 0; x < regimes; x++) {
      double value = ownS[start[index] + x] + beyond[x];
      changed |= Math.abs(value - seconds[start[index] + x]) > TOLERANCE * Math.abs(value);
      seconds[start[index] + x] = value;
      lowest = value < lowest ? value : lowest;
      highest = beyond[x] > highest ? beyond[x] : highest;
    }
    least[index] = lowest;
    mostBeyond[index] = highest;
    valued = Math.max(valued, index + 1);
    return changed;
  }

  /**
   * Fills {@code onward} with each turn's value by regime, leaving out turns that the first beats
   * in all.
   */
  private int contenders(int index, int regimes) {
    int options = 0;
    double worst = Double.POSITIVE_INFINITY;
    for (int slot = corridor.turnStart(index); slot < corridor.turnEnd(index); slot++) {
      int next = corridor.next(slot);
      if (next >= valued || least[next] + corridor.turnS(slot) >= worst) {
        continue;
      }
      valueTurn(slot, regimes, options * regimes);
      boolean contends = options == 0;
      double highest = Double.NEGATIVE_INFINITY;
      for (int x = 0; x < regimes; x++) {
        contends |= onward[options * regimes + x] < onward[x];
        highest = Math.max(highest, onward[x]);
      }
      worst = highest;
      options += contends ? 1 : 0;
    }
    return options;
  }

  /** The option that needs no look at the time seen, or -1. */
  private int bestInEveryRegime(int options, int regimes) {
    int winner = 0;
    for (int x = 0; x < regimes; x++) {
      int best = winner;
      for (int option = 0; option < options; option++) {
        best = onward[option * regimes + x] < onward[best * regimes + x] ? option : best;
      }
      if (x > 0 && best != winner) {
        return -1;
      }
      winner = best;
    }
    return winner;
  }

  private void valueTurn(int slot, int regimes, int offset) {
    int next = corridor.next(slot);
    int first = start[next];
    int count = start[next + 1] - first;
    double[] transfer = corridor.transfer(slot);
    if (transfer == null) {
      Shape shape = corridor.shape(next);
      double value = corridor.turnS(slot);
      for (int y = 0; y < count; y++) {
        value += shape.weight(y) * seconds[first + y];
      }
      Arrays.fill(onward, offset, offset + regimes, value);
      return;
    }
    for (int x = 0; x < regimes; x++) {
      double value = corridor.turnS(slot);
      for (int y = 0; y < count; y++) {
        value += transfer[x * count + y] * seconds[first + y];
      }
      onward[offset + x] = value;
    }
  }

  private void chooseByClass(Shape shape, int options) {
    int regimes = shape.regimes();
    DiscreteShape discrete = DiscreteShape.of(shape, Resolution.COARSE);
    Arrays.fill(beyond, 0, regimes, 0);
    for (int timeClass = 0; timeClass < DiscreteShape.CLASSES; timeClass++) {
      int choice = 0;
      double best = Double.POSITIVE_INFINITY;
      for (int option = 0; option < options; option++) {
        double score = 0;
        for (int x = 0; x < regimes; x++) {
          score +=
              shape.weight(x) * discrete.chanceOfClass(timeClass, x) * onward[option * regimes + x];
        }
        if (score < best) {
          best = score;
          choice = option;
        }
      }
      // Differences from the first turn, so that rounding in the class chances cannot build up.
      for (int x = 0; x < regimes; x++) {
        beyond[x] +=
            discrete.chanceOfClass(timeClass, x) * (onward[choice * regimes + x] - onward[x]);
      }
    }
    for (int x = 0; x < regimes; x++) {
      beyond[x] += onward[x];
    }
  }
}
