package io.phaseway.solver.internal.waiting;

import io.phaseway.network.BadInputException;
import io.phaseway.solver.internal.problem.Fields;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The Markov chain of a site's states. It has exactly one steady state. Immutable. */
public final class Chain {
  private final double[][] transitions;
  private final double[] steady;

  /** Rows must sum to 1. Bad input if where the chain ends up depends on where it starts. */
  public Chain(double[][] transitions) {
    this.transitions = transitions;
    requireOneClosedClass();
    int n = states();
    // The balance equations, the last of them replaced by the sum of 1.
    SimpleMatrix balance = new SimpleMatrix(n, n);
    for (int from = 0; from < n; from++) {
      for (int to = 0; to < n - 1; to++) {
        balance.set(to, from, from == to ? -leaving(from) : transitions[from][to]);
      }
      balance.set(n - 1, from, 1);
    }
    SimpleMatrix unit = new SimpleMatrix(n, 1);
    unit.set(n - 1, 1);
    SimpleMatrix solved = balance.solve(unit);
    steady = IntStream.range(0, n).mapToDouble(k -> Math.max(0, solved.get(k))).toArray();
  }

  /** The names of a site's states: different ones, and at most so many. */
  public static List<String> stateNames(Fields site, int most) {
    List<String> names = site.ids("states");
    site.check(
        !names.isEmpty() && names.size() <= most,
        "'states' needs 1 to " + most + " names; found " + names.size());
    site.check(Set.copyOf(names).size() == names.size(), "'states' names a state twice");
    return names;
  }

  /** The chain of a site's {@code transitions}. */
  public static Chain read(Fields site, int states) {
    double[][] matrix = site.transitions("transitions", states);
    return site.placing(() -> new Chain(matrix));
  }

  public int states() {
    return transitions.length;
  }

  public double chance(int from, int to) {
    return transitions[from][to];
  }

  /** A copy of the long-run share of each state. */
  public double[] steady() {
    return steady.clone();
  }

  /** The expectation of the values one step after a state. */
  public double next(int state, double[] values) {
    return dot(transitions[state], values);
  }

  /** The expectation of the values in the steady state. */
  public double inSteadyState(double[] values) {
    return dot(steady, values);
  }

  /** The distribution one step after another. */
  public double[] step(double[] distribution) {
    double[] after = new double[states()];
    for (int from = 0; from < after.length; from++) {
      for (int to = 0; distribution[from] > 0 && to < after.length; to++) {
        after[to] += distribution[from] * transitions[from][to];
      }
    }
    return after;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  private double leaving(int state) {
    return IntStream.range(0, states())
        .filter(to -> to != state)
        .mapToDouble(to -> transitions[state][to])
        .sum();
  }

  /** The last root of a backward search lies in a closed class, which every state must reach. */
  private void requireOneClosedClass() {
    BitSet seen = new BitSet();
    int root = 0;
    for (int state = 0; state < states(); state = seen.nextClearBit(state)) {
      root = state;
      markThoseReaching(state, seen);
    }
    seen.clear();
    markThoseReaching(root, seen);
    if (seen.cardinality() < states()) {
      throw new BadInputException(
          "'transitions' has no single steady state: states %d and %d never lead to each other"
              .formatted(seen.nextClearBit(0) + 1, root + 1));
    }
  }

  private void markThoseReaching(int state, BitSet seen) {
    seen.set(state);
    for (int from = 0; from < states(); from++) {
      if (!seen.get(from) && transitions[from][state] > 0) {
        markThoseReaching(from, seen);
      }
    }
  }
}
