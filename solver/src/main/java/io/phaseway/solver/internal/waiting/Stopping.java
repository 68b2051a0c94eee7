package io.phaseway.solver.internal.waiting;

import io.phaseway.network.BadInputException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * When to leave one site: the solution of the paper's (1), X = min(f, C + P X).
 *
 * @param costs X, the least expected cost in each state
 * @param waits the paper's red states
 * @param rounds the rounds or pivots that it took
 */
public record Stopping(double[] costs, BitSet waits, int rounds) {
  /** Savings below this share of the cost are rounding, and the vehicle goes. */
  static final double TIE = 1e-11;

  private static final long MOST_WORK = 500_000_000;

  /** Section 1.2, in O(K³): a state that turns red stays red, and costs one rank-one update. */
  public static Stopping byPolicyIteration(Chain chain, double[] goCosts, double waitCost) {
    Basis basis = new Basis(chain, goCosts);
    for (int round = 1; ; round++) {
      double[] costs = basis.costs(waitCost);
      BitSet better = worthWaiting(chain, goCosts, waitCost, costs);
      better.andNot(basis.waits());
      if (better.isEmpty()) {
        return new Stopping(costs, basis.waits(), round);
      }
      better.stream().forEach(basis::turnRed);
    }
  }

  /** Section 1.1, run until nothing changes. Bad input if that takes too long, as it can. */
  static Stopping bySuccessiveApproximation(Chain chain, double[] goCosts, double waitCost) {
    double[] costs = goCosts;
    long most = MOST_WORK / (100 + (long) costs.length * costs.length);
    for (int round = 1; round <= most; round++) {
      double[] next = approximate(chain, goCosts, waitCost, costs);
      if (Arrays.equals(next, costs)) {
        return new Stopping(costs, worthWaiting(chain, goCosts, waitCost, costs), round);
      }
      costs = next;
    }
    throw new BadInputException(
        "successive approximation has not settled after " + most + " rounds; use --method policy");
  }

  /** One round of successive approximation. */
  static double[] approximate(Chain chain, double[] goCosts, double waitCost, double[] costs) {
    double[] next = new double[costs.length];
    Arrays.setAll(next, m -> Math.min(goCosts[m], waitCost + chain.next(m, costs)));
    return next;
  }

  private static BitSet worthWaiting(
      Chain chain, double[] goCosts, double waitCost, double[] costs) {
    BitSet waits = new BitSet();
    for (int m = 0; m < costs.length; m++) {
      waits.set(m, waitCost + chain.next(m, costs) < goCosts[m] * (1 - TIE));
    }
    return waits;
  }
}
