package io.phaseway.solver.internal.reference;

import io.phaseway.solver.internal.policy.Corridor;
import java.util.Arrays;

/**
 * Algorithm 1: the least expected time, by evaluating a policy and improving it until it stands.
 */
public final class PolicyIteration {
  private static final double SETTLED = 1e-10;

  private final PhaseChain chain;
  private final Corridor corridor;
  private final double[][] onEntry;

  /** By index and phase, the slot of the turn taken on leaving it. */
  private final int[][] policy;

  private PolicyIteration(PhaseChain chain) {
    this.chain = chain;
    corridor = chain.corridor();
    onEntry = chain.entryValues();
    policy = new int[chain.size()][];
    for (int index = 0; index < policy.length; index++) {
      policy[index] = new int[chain.edge(index).phases().order()];
      Arrays.fill(policy[index], corridor.turnStart(index));
    }
  }

  /**
   * By index and regime, the expected seconds from entering the edge in the phase where that regime
   * begins.
   */
  public static double[][] solve(PhaseChain chain) {
    PolicyIteration iteration = new PolicyIteration(chain);
    do {
      iteration.evaluate();
    } while (iteration.improve());
    return iteration.onEntry;
  }

  /** Solves the policy's linear system by Gauss-Seidel, one edge's block at a time. */
  private void evaluate() {
    for (boolean moving = true; moving; ) {
      moving = false;
      for (int index = 0; index < policy.length; index++) {
        PhaseChain.Edge edge = chain.edge(index);
        double[] gain = new double[policy[index].length];
        for (int x = 0; x < gain.length; x++) {
          boolean leaves =
              edge.endings()[x] >= 0 && corridor.turnStart(index) < corridor.turnEnd(index);
          gain[x] =
              corridor.level(index)
                  + (leaves
                      ? edge.phases().exitRate(x)
                          * chain.onward(policy[index][x], edge.endings()[x], onEntry)
                      : 0);
        }
        double[] values = edge.phases().solve(gain);
        for (int r = 0; r < onEntry[index].length; r++) {
          double value = chain.shiftS(index) + values[edge.entries()[r]];
          moving |= Math.abs(value - onEntry[index][r]) > SETTLED * value;
          onEntry[index][r] = value;
        }
      }
    }
  }

  private boolean improve() {
    boolean changed = false;
    for (int index = 0; index < policy.length; index++) {
      int[] endings = chain.edge(index).endings();
      for (int x = 0; x < endings.length; x++) {
        for (int slot = corridor.turnStart(index);
            endings[x] >= 0 && slot < corridor.turnEnd(index);
            slot++) {
          if (chain.onward(slot, endings[x], onEntry)
              < (1 - 100 * SETTLED) * chain.onward(policy[index][x], endings[x], onEntry)) {
            policy[index][x] = slot;
            changed = true;
          }
        }
      }
    }
    return changed;
  }
}
