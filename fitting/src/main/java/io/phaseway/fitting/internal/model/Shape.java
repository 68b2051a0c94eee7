package io.phaseway.fitting.internal.model;

import java.util.random.RandomGenerator;

/**
 * The distribution of an edge's time in units of its level: a mixture of regimes. Immutable.
 *
 * <p>A regime is all that the next edge may depend on. In a hyper-Erlang mixture it is one branch;
 * in a general phase-type distribution it is a pair of an entry phase and an exit phase. Methods
 * that take a regime give the distribution conditional on it, any fixed delay included.
 */
public interface Shape {
  int regimes();

  /** The regime's probability when nothing is known of the edge before. */
  double weight(int regime);

  /** The raw moment of order 1, 2 or 3. Constant time. */
  double moment(int regime, int order);

  /** The fixed delay, below which no time falls. */
  double shift();

  double cdf(int regime, double x);

  /** The log of the density; negative infinity where it is 0, and no underflow far in the tail. */
  double logDensity(int regime, double x);

  /** The log of the chance of taking longer than x, with no underflow far in the tail. */
  double logSurvival(int regime, double x);

  double sample(int regime, RandomGenerator random);

  default double mean() {
    double mean = 0;
    for (int regime = 0; regime < regimes(); regime++) {
      mean += weight(regime) * moment(regime, 1);
    }
    return mean;
  }
}
