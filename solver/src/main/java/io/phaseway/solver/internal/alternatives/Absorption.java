package io.phaseway.solver.internal.alternatives;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The paper's backward algorithms on a cut chain. Each takes the jumps that end a run, as (4.6)
 * does for a route that has lost. One sweep solves a triangular chain; arcs whose phases form
 * cycles need sweeps until nothing changes.
 */
final class Absorption {
  private static final double SETTLED = 1e-14;
  private static final long MOST_WORK = 1_000_000_000;

  private final CutChain chain;
  private final int[] order;
  private boolean cyclic;
  private long work;

  Absorption(CutChain chain) {
    this.chain = chain;
    order = successorsFirst();
  }

  /** The moves visited so far. */
  long work() {
    return work;
  }

  /** E(Tᵏ; the run is not ended) for k from 0 to {@code highest}: (3.2.3) and (4.8). */
  double[] moments(BitSet fatal, int highest) {
    double[] moments = new double[highest + 1];
    double[] lower = new double[chain.size()];
    for (int k = 0; k <= highest; k++) {
      double[] values = new double[chain.size()];
      values[CutChain.DONE] = k == 0 ? 1 : 0;
      double[] source = lower;
      int power = k;
      sweep(
          1,
          state -> {
            CutChain.Moves moves = chain.moves.get(state);
            double sum = power * source[state];
            for (int m = 0; m < moves.rates().length; m++) {
              if (moves.jumps()[m] < 0 || !fatal.get(moves.jumps()[m])) {
                sum += moves.rates()[m] * values[moves.targets()[m]];
              }
            }
            double old = values[state];
            values[state] = sum / moves.total();
            return values[state] - old > SETTLED * old;
          });
      moments[k] = atStart(state -> values[state]);
      lower = values;
    }
    return moments;
  }

  /**
   * Each arc's chance of lying on the fastest route. An arc just completed lies on it if it ends at
   * the sink, or if one of the arcs that it has just started will.
   */
  double[] usage() {
    Arcs arcs = chain.arcs;
    double[][] ahead = new double[chain.size()][];
    Arrays.fill(ahead, new double[arcs.edges.length]);
    sweep(
        1 + arcs.edges.length / 8,
        state -> {
          CutChain.Moves moves = chain.moves.get(state);
          double[] sum = new double[arcs.edges.length];
          for (int m = 0; m < moves.rates().length; m++) {
            double chance = moves.rates()[m] / moves.total();
            double[] next = ahead[moves.targets()[m]];
            for (int arc = 0; arc < sum.length; arc++) {
              sum[arc] += chance * next[arc];
            }
            if (moves.jumps()[m] >= 0) {
              int done = chain.jumps.get(moves.jumps()[m]).arc();
              sum[done] += arcs.heads[done] == Arcs.SINK ? chance : 0;
              for (int started : arcs.leaving[arcs.heads[done]]) {
                sum[done] += chance * next[started];
              }
            }
          }
          boolean changed =
              cyclic && Arrays.stream(sum).sum() - Arrays.stream(ahead[state]).sum() > SETTLED;
          ahead[state] = sum;
          return changed;
        });
    return IntStream.range(0, arcs.edges.length)
        .mapToDouble(arc -> atStart(state -> ahead[state][arc]))
        .toArray();
  }

  private double atStart(IntToDoubleFunction value) {
    return chain.initial.entrySet().stream()
        .mapToDouble(start -> start.getValue() * value.applyAsDouble(start.getKey()))
        .sum();
  }

  private void sweep(int weight, IntPredicate update) {
    long start = work;
    boolean changed;
    do {
      changed = false;
      for (int state : order) {
        changed |= update.test(state);
      }
      work += (long) weight * (chain.moveCount() + chain.size());
      if (work - start > MOST_WORK) {
        throw Arcs.refusal("does not settle on phases that cycle this much");
      }
    } while (changed && cyclic);
  }

  /** Depth-first finishing order of the states other than the last. */
  private int[] successorsFirst() {
    IntStream.Builder finished = IntStream.builder();
    int[] nextMove = new int[chain.size()];
    BitSet seen = new BitSet();
    BitSet open = new BitSet();
    seen.set(CutChain.DONE);
    Deque<Integer> stack = new ArrayDeque<>();
    for (int root = seen.nextClearBit(0); root < chain.size(); root = seen.nextClearBit(root)) {
      stack.push(root);
      while (!stack.isEmpty()) {
        int state = stack.element();
        seen.set(state);
        open.set(state);
        int[] targets = chain.moves.get(state).targets();
        if (nextMove[state] == targets.length) {
          open.clear(stack.pop());
          finished.add(state);
        } else {
          int target = targets[nextMove[state]++];
          cyclic |= open.get(target);
          if (!seen.get(target)) {
            stack.push(target);
          }
        }
      }
    }
    return finished.build().toArray();
  }
}
