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

  /** By place and phase, the slot of the turn taken on leaving it. */
  private final int[][] policy;

  private PolicyIteration(PhaseChain chain) {
    this.chain = chain;
    corridor = chain.corridor();
    onEntry = chain.entryValues();
    policy = new int[chain.size()][];
    for (int place = 0; place < policy.length; place++) {
      policy[place] = new int[chain.edge(place).phases().order()];
      Arrays.fill(policy[place], corridor.turnStart(place));
    }
  }

  /**
   * By place and regime, the expected seconds from entering the edge in the phase where that regime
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
      for (int place = 0; place < policy.length; place++) {
        PhaseChain.Edge edge = chain.edge(place);
        double[] gain = new double[policy[place].length];
        for (int x = 0; x < gain.length; x++) {
          boolean leaves =
              edge.endings()[x] >= 0 && corridor.turnStart(place) < corridor.turnEnd(place);
          gain[x] =
              corridor.level(place)
                  + (leaves
                      ? edge.phases().exitRate(x)
                          * chain.onward(policy[place][x], edge.endings()[x], onEntry)
                      : 0);
        }
        double[] values = edge.phases().solve(gain);
        for (int r = 0; r < onEntry[place].length; r++) {
          double value = chain.shiftS(place) + values[edge.entries()[r]];
          moving |= Math.abs(value - onEntry[place][r]) > SETTLED * value;
          onEntry[place][r] = value;
        }
      }
    }
  }

  private boolean improve() {
    boolean changed = false;
    for (int place = 0; place < policy.length; place++) {
      int[] endings = chain.edge(place).endings();
      for (int x = 0; x < endings.length; x++) {
        for (int slot = corridor.turnStart(place);
            endings[x] >= 0 && slot < corridor.turnEnd(place);
            slot++) {
          if (chain.onward(slot, endings[x], onEntry)
              < (1 - 100 * SETTLED) * chain.onward(policy[place][x], endings[x], onEntry)) {
            policy[place][x] = slot;
            changed = true;
          }
        }
      }
    }
    return changed;
  }
}
