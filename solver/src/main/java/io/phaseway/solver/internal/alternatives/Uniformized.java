package io.phaseway.solver.internal.alternatives;

import java.util.BitSet;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of the time to absorption, given that it happens, by randomization (3.1.10).
 *
 * @param rate the paper's q
 * @param absorbed the paper's α₀ … α_M, which rise toward 1
 */
record Uniformized(double rate, double[] absorbed) {
  private static final int MOST_STEPS = 2_000_000;

  /**
   * Steps until α is within the tolerance of 1; null if that takes more than {@code mostWork}
   * moves.
   *
   * @param total the chance that no fatal jump ends the run
   */
  static @Nullable Uniformized of(
      CutChain chain, BitSet fatal, double total, double tolerance, long mostWork) {
    double rate = chain.moves.stream().mapToDouble(CutChain.Moves::total).max().orElseThrow();
    double[] mass = new double[chain.size()];
    for (Map.Entry<Integer, Double> start : chain.initial.entrySet()) {
      mass[start.getKey()] = start.getValue() / total;
    }
    DoubleStream.Builder absorbed = DoubleStream.builder().add(0);
    for (long left = Math.min(MOST_STEPS, mostWork / chain.moveCount()); left > 0; left--) {
      mass = step(chain, fatal, rate, mass);
      absorbed.add(mass[CutChain.DONE]);
      if (mass[CutChain.DONE] >= 1 - tolerance) {
        return new Uniformized(rate, absorbed.build().toArray());
      }
    }
    return null;
  }

  /** The true distribution function lies between {@link #lower} and that plus this: (3.1.16). */
  double errorBound() {
    return Math.max(0, 1 - absorbed[absorbed.length - 1]);
  }

  /** The distribution function with every α past the last taken as equal to it. */
  double lower(double seconds) {
    double mean = rate * seconds;
    if (mean <= 0) {
      return 0;
    }
    double spread = 10 * Math.sqrt(mean) + 20;
    int first = (int) Math.max(0, mean - spread);
    double weight = Math.exp(first * Math.log(mean) - mean - Gamma.logGamma(first + 1.0));
    double sum = 0;
    for (int n = first; n <= mean + spread; n++) {
      sum += weight * absorbed[Math.min(n, absorbed.length - 1)];
      weight *= mean / (n + 1);
    }
    return sum;
  }

  double quantile(double share) {
    double high = (2.0 * absorbed.length + 20) / rate;
    return new BrentSolver(1e-12 * high).solve(500, seconds -> lower(seconds) - share, 0, high);
  }

  private static double[] step(CutChain chain, BitSet fatal, double rate, double[] mass) {
    double[] next = new double[mass.length];
    for (int state = 0; state < mass.length; state++) {
      if (mass[state] > 1e-100) {
        CutChain.Moves moves = chain.moves.get(state);
        double scaled = mass[state] / rate;
        next[state] += scaled * (rate - moves.total());
        for (int m = 0; m < moves.rates().length; m++) {
          if (moves.jumps()[m] < 0 || !fatal.get(moves.jumps()[m])) {
            next[moves.targets()[m]] += scaled * moves.rates()[m];
          }
        }
      }
    }
    return next;
  }
}
