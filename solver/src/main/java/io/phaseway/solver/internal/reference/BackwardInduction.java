package io.phaseway.solver.internal.reference;

import io.phaseway.fitting.internal.model.PhaseType;
import io.phaseway.solver.internal.policy.Corridor;

/**
 * Algorithm 2: the greatest chance of arriving within a budget, by stepping the chain backward in
 * time with P = I + hQ. The error is of the order of the step h. A fixed delay, which the paper
 * does not have, is a delay line in front of the edge's phases.
 */
public final class BackwardInduction {
  private static final double MOST_UPDATES = 2e10;
  private static final double MOST_DELAYED = 5e7;

  private final PhaseChain chain;
  private final Corridor corridor;
  private final double stepS;
  private final double[][] values;
  private final double[][] onEntry;

  /** By index, a ring of the latest steps' values at the phases where regimes begin. */
  private final double[][] history;

  private BackwardInduction(PhaseChain chain, double stepS, int stepCount) {
    this.chain = chain;
    this.stepS = stepS;
    corridor = chain.corridor();
    onEntry = chain.entryValues();
    values = new double[chain.size()][];
    history = new double[chain.size()][];
    double updates = 0;
    double delayed = 0;
    for (int index = 0; index < values.length; index++) {
      values[index] = new double[chain.edge(index).phases().order()];
      double depth =
          onEntry[index].length
              * (Math.floor(Math.min(stepCount, chain.shiftS(index) / stepS)) + 2);
      updates += (double) stepCount * values[index].length;
      delayed += depth;
      if (updates > MOST_UPDATES || delayed > MOST_DELAYED) {
        throw PhaseChain.tooLarge(stepCount + " time steps over every phase");
      }
      history[index] = new double[(int) depth];
    }
  }

  /**
   * By index and regime, the chance from entering the edge in the phase where that regime begins.
   * The step is shortened where the fastest phase needs it.
   */
  public static double[][] solve(PhaseChain chain, double budgetS, double longestStepS) {
    int stepCount = (int) Math.ceil(budgetS / Math.min(longestStepS, 1 / chain.fastestRate()));
    if (stepCount == 0) {
      return chain.entryValues();
    }
    BackwardInduction induction = new BackwardInduction(chain, budgetS / stepCount, stepCount);
    for (int step = 1; step <= stepCount; step++) {
      for (int index = 0; index < chain.size(); index++) {
        induction.advance(index);
      }
      for (int index = 0; index < chain.size(); index++) {
        induction.delay(index, step);
      }
    }
    return induction.onEntry;
  }

  private void advance(int index) {
    PhaseChain.Edge edge = chain.edge(index);
    PhaseType phases = edge.phases();
    double[] before = values[index];
    double[] after = new double[before.length];
    double step = stepS / corridor.level(index);
    for (int x = 0; x < before.length; x++) {
      double flow = phases.rate(x, x) * before[x];
      for (int y : phases.successors(x)) {
        flow += phases.rate(x, y) * before[y];
      }
      if (edge.endings()[x] >= 0) {
        flow += phases.exitRate(x) * best(index, edge.endings()[x]);
      }
      after[x] = before[x] + step * flow;
    }
    values[index] = after;
  }

  private double best(int index, int regime) {
    double best = corridor.turnStart(index) == corridor.turnEnd(index) ? 1 : 0;
    for (int slot = corridor.turnStart(index); slot < corridor.turnEnd(index); slot++) {
      best = Math.max(best, chain.onward(slot, regime, onEntry));
    }
    return best;
  }

  private void delay(int index, int step) {
    int[] entries = chain.edge(index).entries();
    double[] ring = history[index];
    int depth = ring.length / entries.length;
    double lag = Math.min(depth - 1, chain.shiftS(index) / stepS);
    double older = lag - (depth - 2);
    for (int r = 0; r < entries.length; r++) {
      int start = r * depth;
      ring[start + step % depth] = values[index][entries[r]];
      onEntry[index][r] =
          (1 - older) * ring[start + (step + 2) % depth] + older * ring[start + (step + 1) % depth];
    }
  }
}
