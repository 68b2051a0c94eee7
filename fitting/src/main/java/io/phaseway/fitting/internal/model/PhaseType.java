package io.phaseway.fitting.internal.model;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The time until a Markov chain leaves its phases: an initial vector π and a generator D, as in
 * section 3 of Buchholz and Felko (2015). Immutable. Rows are held sparsely, so a chain of a
 * thousand Erlang phases is cheap.
 */
public final class PhaseType {
  private static final double MOST_JUMPS_PER_SLICE = 200;

  private final double[] initial;
  private final double[] leaveRates;
  private final double[] exitRates;
  private final int[][] successors;
  private final double[][] jumpRates;
  private final double fastestRate;

  /** The arguments must be a distribution and a generator from which every phase can be left. */
  public PhaseType(double[] initial, double[][] generator) {
    int order = initial.length;
    this.initial = initial.clone();
    leaveRates = new double[order];
    exitRates = new double[order];
    successors = new int[order][];
    jumpRates = new double[order][];
    for (int phase = 0; phase < order; phase++) {
      double[] row = generator[phase];
      int[] targets = new int[order];
      double[] rates = new double[order];
      int jumps = 0;
      for (int to = 0; to < order; to++) {
        if (row[to] > 0) {
          targets[jumps] = to;
          rates[jumps++] = row[to];
        }
      }
      successors[phase] = Arrays.copyOf(targets, jumps);
      jumpRates[phase] = Arrays.copyOf(rates, jumps);
      leaveRates[phase] = -row[phase];
      double exit = leaveRates[phase] - sum(jumpRates[phase]);
      exitRates[phase] = exit > 1e-12 * leaveRates[phase] ? exit : 0;
    }
    fastestRate = Arrays.stream(leaveRates).max().orElseThrow();
  }

  private PhaseType(HyperErlang shape, double level) {
    int order = IntStream.range(0, shape.regimes()).map(shape::order).sum();
    initial = new double[order];
    leaveRates = new double[order];
    exitRates = new double[order];
    successors = new int[order][];
    jumpRates = new double[order][];
    int phase = 0;
    for (int regime = 0; regime < shape.regimes(); regime++) {
      double rate = shape.rate(regime) / level;
      initial[phase] = shape.weight(regime);
      for (int left = shape.order(regime); left > 0; left--, phase++) {
        leaveRates[phase] = rate;
        exitRates[phase] = left == 1 ? rate : 0;
        successors[phase] = left == 1 ? new int[0] : new int[] {phase + 1};
        jumpRates[phase] = left == 1 ? new double[0] : new double[] {rate};
      }
    }
    fastestRate = Arrays.stream(leaveRates).max().orElseThrow();
  }

  /** The phases of a mixture, branch after branch, without its fixed delay. */
  public static PhaseType of(HyperErlang shape) {
    return of(shape, 1);
  }

  /** As {@link #of(HyperErlang)}, with every time multiplied by {@code level}. */
  public static PhaseType of(HyperErlang shape, double level) {
    return new PhaseType(shape, level);
  }

  /** The number of phases. */
  public int order() {
    return initial.length;
  }

  /** A copy of π. */
  public double[] initial() {
    return initial.clone();
  }

  public double initial(int phase) {
    return initial[phase];
  }

  /** The entry of D; negative on the diagonal. */
  public double rate(int from, int to) {
    int k = Arrays.binarySearch(successors[from], to);
    return from == to ? -leaveRates[from] : k < 0 ? 0 : jumpRates[from][k];
  }

  /** The other phases that this one jumps to. Callers do not write to it. */
  public int[] successors(int phase) {
    return successors[phase];
  }

  public double exitRate(int phase) {
    return exitRates[phase];
  }

  /** A dense copy of D. */
  public double[][] generator() {
    double[][] generator = new double[order()][order()];
    for (int phase = 0; phase < order(); phase++) {
      generator[phase][phase] = -leaveRates[phase];
      for (int k = 0; k < successors[phase].length; k++) {
        generator[phase][successors[phase][k]] = jumpRates[phase][k];
      }
    }
    return generator;
  }

  /** M v, where M is the inverse of −D. For a vector of ones, the mean time left in each phase. */
  public double[] solve(double[] column) {
    double[] result = new double[order()];
    for (int phase = order() - 1; phase >= 0; phase--) {
      double total = column[phase];
      for (int k = 0; k < successors[phase].length; k++) {
        if (successors[phase][k] < phase) {
          SimpleMatrix minusD = new SimpleMatrix(generator()).negative();
          return minusD.solve(new SimpleMatrix(column)).getDDRM().getData();
        }
        total += jumpRates[phase][k] * result[successors[phase][k]];
      }
      result[phase] = total / leaveRates[phase];
    }
    return result;
  }

  /** The raw moment k! π Mᵏ 1. */
  public double moment(int k) {
    double[] column = new double[order()];
    Arrays.fill(column, 1);
    double factorial = 1;
    for (int power = 1; power <= k; power++) {
      column = solve(column);
      factorial *= power;
    }
    return factorial * dot(initial, column);
  }

  public double mean() {
    return moment(1);
  }

  public double density(double x) {
    double[] phases = initial();
    return x < 0 ? 0 : Math.exp(advance(phases, x)) * dot(phases, exitRates);
  }

  public double cdf(double x) {
    return x <= 0 ? 0 : Math.max(0, -Math.expm1(advance(initial(), x)));
  }

  /**
   * Replaces a row vector v by v·exp(D·time), scaled to sum to 1, and returns the log of the sum
   * that it had: for a distribution v, the log of the chance of not having left yet.
   */
  public double advance(double[] phases, double time) {
    // Uniformization, the paper's (15), in slices short enough for the Poisson weights not to
    // underflow. Each slice drops less than 1e-14 of the Poisson mass.
    double jumps = fastestRate * time;
    if (jumps > MOST_JUMPS_PER_SLICE * 4 * order()) {
      return advanceBySquaring(phases, jumps);
    }
    int slices = Math.max(1, (int) Math.ceil(jumps / MOST_JUMPS_PER_SLICE));
    double logMass = 0;
    for (int slice = 0; slice < slices; slice++) {
      uniformize(phases, jumps / slices);
      logMass += normalise(phases);
    }
    return logMass;
  }

  public double sample(RandomGenerator random) {
    double time = 0;
    int phase = pick(initial, random.nextDouble());
    while (true) {
      time += random.nextExponential() / leaveRates[phase];
      double draw = random.nextDouble() * leaveRates[phase] - exitRates[phase];
      if (draw < 0 || successors[phase].length == 0) {
        return time;
      }
      phase = successors[phase][pick(jumpRates[phase], draw)];
    }
  }

  private void uniformize(double[] phases, double jumps) {
    double[] power = phases.clone();
    double[] next = new double[order()];
    Arrays.fill(phases, 0);
    double poisson = Math.exp(-jumps);
    int terms = (int) (jumps + 8 * Math.sqrt(jumps)) + 14 + Math.min(order(), 200);
    for (int h = 1; h <= terms; h++) {
      for (int phase = 0; phase < power.length; phase++) {
        phases[phase] += poisson * power[phase];
        next[phase] = power[phase] * (1 - leaveRates[phase] / fastestRate);
      }
      for (int phase = 0; phase < power.length; phase++) {
        for (int k = 0; k < successors[phase].length; k++) {
          next[successors[phase][k]] += power[phase] * jumpRates[phase][k] / fastestRate;
        }
      }
      System.arraycopy(next, 0, power, 0, next.length);
      poisson *= jumps / h;
    }
  }

  // For stiff generators and far tails: one short slice, squared again and again. Every row keeps
  // a scale of its own, so that a fast phase does not underflow beside a slow one.
  private double advanceBySquaring(double[] phases, double jumps) {
    int squarings = Math.getExponent(jumps);
    double[][] rows = new double[order()][order()];
    double[] logScales = new double[order()];
    for (int phase = 0; phase < order(); phase++) {
      rows[phase][phase] = 1;
      uniformize(rows[phase], Math.scalb(jumps, -squarings));
      logScales[phase] = normalise(rows[phase]);
    }
    for (int round = 0; round < squarings; round++) {
      double[][] squared = new double[order()][];
      double[] squaredScales = new double[order()];
      for (int phase = 0; phase < order(); phase++) {
        squared[phase] = rows[phase].clone();
        squaredScales[phase] = logScales[phase] + multiply(squared[phase], rows, logScales);
      }
      rows = squared;
      logScales = squaredScales;
    }
    return multiply(phases, rows, logScales);
  }

  private static double multiply(double[] vector, double[][] rows, double[] logScales) {
    double[] logs = new double[vector.length];
    Arrays.setAll(logs, phase -> Math.log(vector[phase]) + logScales[phase]);
    double largest = Arrays.stream(logs).max().orElseThrow();
    Arrays.fill(vector, 0);
    for (int from = 0; from < vector.length; from++) {
      double share = Math.exp(logs[from] - largest);
      for (int to = 0; to < vector.length; to++) {
        vector[to] += share * rows[from][to];
      }
    }
    return largest + normalise(vector);
  }

  private static double normalise(double[] vector) {
    double total = sum(vector);
    for (int phase = 0; total > 0 && phase < vector.length; phase++) {
      vector[phase] /= total;
    }
    return Math.log(total);
  }

  /** The first index at which the running sum of weights passes the draw. */
  static int pick(double[] weights, double draw) {
    int last = 0;
    double left = draw;
    for (int k = 0; k < weights.length && left >= 0; k++) {
      last = weights[k] > 0 ? k : last;
      left -= weights[k];
    }
    return last;
  }

  static double sum(double[] values) {
    double total = 0;
    for (double value : values) {
      total += value;
    }
    return total;
  }

  static double dot(double[] left, double[] right) {
    double total = 0;
    for (int k = 0; k < left.length; k++) {
      total += left[k] * right[k];
    }
    return total;
  }
}
