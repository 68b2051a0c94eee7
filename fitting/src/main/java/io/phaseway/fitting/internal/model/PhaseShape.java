package io.phaseway.fitting.internal.model;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A fixed delay plus a general phase-type time. A regime is a pair of an entry phase and an exit
 * phase that has positive probability.
 *
 * <p>With M the inverse of −D and d the exit rates, the pair (i, j) has probability π(i) M(i,j)
 * d(j). Given it, the density is exp(Dx)(i,j) / M(i,j), and the k-th moment k! Mᵏ⁺¹(i,j) / M(i,j).
 */
public final class PhaseShape implements Shape {
  private static final double NEGLIGIBLE = 1e-13;

  private final PhaseType phases;
  private final double shift;
  private final int[] entries;
  private final int[] exits;
  private final double[] weights;
  private final double[] moments;
  private final double[][] timeIn;

  public PhaseShape(PhaseType phases, double shift) {
    this.phases = phases;
    this.shift = shift;
    int order = phases.order();
    timeIn = new double[order][];
    double[][][] powers = new double[order][4][];
    for (int exit = 0; exit < order; exit++) {
      if (phases.exitRate(exit) > 0) {
        double[] column = new double[order];
        column[exit] = 1;
        for (int k = 0; k < 4; k++) {
          column = phases.solve(column);
          powers[exit][k] = column;
        }
        timeIn[exit] = powers[exit][0];
      }
    }
    int[] pairs =
        IntStream.range(0, order * order)
            .filter(pair -> phases.initial(pair / order) > 0 && phases.exitRate(pair % order) > 0)
            .filter(pair -> exitChance(pair / order, pair % order) > NEGLIGIBLE)
            .toArray();
    entries = Arrays.stream(pairs).map(pair -> pair / order).toArray();
    exits = Arrays.stream(pairs).map(pair -> pair % order).toArray();
    weights = new double[pairs.length];
    moments = new double[3 * pairs.length];
    for (int r = 0; r < pairs.length; r++) {
      double[][] power = powers[exits[r]];
      int entry = entries[r];
      double first = power[1][entry] / power[0][entry];
      double second = 2 * power[2][entry] / power[0][entry];
      double third = 6 * power[3][entry] / power[0][entry];
      weights[r] = phases.initial(entry) * exitChance(entry, exits[r]);
      Shapes.shifted(shift, first, second, third, moments, 3 * r);
    }
  }

  /** The distribution without the fixed delay. */
  public PhaseType phases() {
    return phases;
  }

  public int entryPhase(int regime) {
    return entries[regime];
  }

  public int exitPhase(int regime) {
    return exits[regime];
  }

  /** A transfer matrix H into the next edge, as the regime-to-regime chances of a PhGraph. */
  public double[] transferTo(PhaseShape next, double[][] rates) {
    int columns = next.regimes();
    double[] transfer = new double[regimes() * columns];
    for (int x = 0; x < regimes(); x++) {
      double[] row = new double[columns];
      for (int y = 0; y < columns; y++) {
        row[y] = rates[exits[x]][next.entries[y]] * next.exitChance(next.entries[y], next.exits[y]);
      }
      double total = PhaseType.sum(row);
      for (int y = 0; y < columns; y++) {
        transfer[x * columns + y] = total > 0 ? row[y] / total : next.weights[y];
      }
    }
    return transfer;
  }

  @Override
  public int regimes() {
    return weights.length;
  }

  @Override
  public double weight(int regime) {
    return weights[regime];
  }

  @Override
  public double moment(int regime, int order) {
    return moments[3 * regime + order - 1];
  }

  @Override
  public double shift() {
    return shift;
  }

  @Override
  public double cdf(int regime, double x) {
    return Math.max(0, -Math.expm1(logSurvival(regime, x)));
  }

  @Override
  public double logDensity(int regime, double x) {
    if (x < shift) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] at = entered(regime);
    double logMass = phases.advance(at, x - shift);
    return logMass + Math.log(at[exits[regime]] / timeIn[exits[regime]][entries[regime]]);
  }

  @Override
  public double logSurvival(int regime, double x) {
    if (x <= shift) {
      return 0;
    }
    double[] at = entered(regime);
    double logMass = phases.advance(at, x - shift);
    double[] time = timeIn[exits[regime]];
    return logMass + Math.log(Math.max(0, PhaseType.dot(at, time)) / time[entries[regime]]);
  }

  /**
   * For each regime, the chance of each cell between ascending times beyond the fixed delay, of
   * which the first is 0. It is quickest when each cell is as wide as the last, or twice that.
   */
  public double[][] cellMasses(double[] bounds) {
    double[][] cells = new double[regimes()][bounds.length - 1];
    double[][] at = new double[phases.order()][];
    double[] left = new double[regimes()];
    for (int r = 0; r < regimes(); r++) {
      at[entries[r]] = entered(r);
      left[r] = 1;
    }
    PhaseStep step = new PhaseStep(phases);
    for (int c = 0; c + 1 < bounds.length; c++) {
      step.resize(bounds[c + 1] - bounds[c]);
      for (int r = 0; r < left.length; r++) {
        if (r == 0 || entries[r] != entries[r - 1]) {
          step.apply(at[entries[r]]);
        }
        double[] time = timeIn[exits[r]];
        double survival = PhaseType.dot(at[entries[r]], time) / time[entries[r]];
        cells[r][c] = Math.max(0, left[r] - survival);
        left[r] = survival;
      }
    }
    return cells;
  }

  /** Walks the chain with each jump weighted by the chance of the regime's exit after it. */
  @Override
  public double sample(int regime, RandomGenerator random) {
    double[] reach = timeIn[exits[regime]];
    double time = shift;
    int phase = entries[regime];
    while (phase >= 0) {
      time -= random.nextExponential() / phases.rate(phase, phase);
      int[] successors = phases.successors(phase);
      double[] chances = new double[successors.length + 1];
      for (int k = 0; k < successors.length; k++) {
        chances[k] = phases.rate(phase, successors[k]) * reach[successors[k]];
      }
      chances[successors.length] = phase == exits[regime] ? 1 : 0;
      int k = PhaseType.pick(chances, random.nextDouble() * PhaseType.sum(chances));
      phase = k == successors.length ? -1 : successors[k];
    }
    return time;
  }

  private double exitChance(int entry, int exit) {
    return timeIn[exit][entry] * phases.exitRate(exit);
  }

  private double[] entered(int regime) {
    double[] at = new double[phases.order()];
    at[entries[regime]] = 1;
    return at;
  }
}
