package io.phaseway.solver.internal.alternatives;

import io.phaseway.fitting.internal.model.PhaseType;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Kulkarni's Markov chain: a message spreads from the source along every arc at once, and reaches
 * the sink after the fastest route's time. A state is the minimal cut of arcs that carry it, here
 * with the phase of each. With exponential arcs that is exactly the paper's chain.
 */
final class CutChain {
  static final int MOST_STATES = 50_000;
  private static final int MOST_MOVES = 3_000_000;

  /** The state in which the sink has been reached. */
  static final int DONE = 0;

  final Arcs arcs;

  /** The ways in which one cut leads to another. */
  final List<Jump> jumps = new ArrayList<>();

  /** By state. */
  final List<Moves> moves = new ArrayList<>();

  final Map<Integer, Double> initial = new LinkedHashMap<>();

  private final Map<BitSet, Cut> cuts = new HashMap<>();
  private final List<State> states = new ArrayList<>();
  private int moveCount;

  /** An arc is completed, and the nodes in {@code disabled} are disabled by it. */
  record Jump(int arc, BitSet disabled) {}

  /** The moves out of a state. A move's jump is -1 if only a phase changes. */
  record Moves(int[] targets, double[] rates, int[] jumps, double total) {}

  private record State(Cut cut, int[] phases) {}

  private record Move(int target, double rate, int jump) {}

  private static final class Cut {
    final BitSet disabled;
    final int[] arcs;
    final Map<IntBuffer, Integer> states = new HashMap<>();
    final Map<Integer, Cut> afterNode = new HashMap<>();
    final Map<Integer, Integer> jumpOfArc = new HashMap<>();

    Cut(BitSet disabled, int[] arcs) {
      this.disabled = disabled;
      this.arcs = arcs;
    }
  }

  CutChain(Arcs arcs) {
    this.arcs = arcs;
    Cut before = new Cut(new BitSet(), new int[0]);
    number(after(before, Arcs.SINK), new int[0]);
    enter(new State(before, new int[0]), after(before, Arcs.SOURCE), 1, initial::put);
    for (int state = 0; state < states.size(); state++) {
      moves.add(movesOf(states.get(state)));
    }
  }

  int size() {
    return states.size();
  }

  int moveCount() {
    return moveCount;
  }

  private Moves movesOf(State state) {
    List<Move> found = new ArrayList<>();
    Cut cut = state.cut();
    for (int k = 0; k < cut.arcs.length; k++) {
      int arc = cut.arcs[k];
      int phase = state.phases()[k];
      PhaseType time = arcs.phases.get(arc);
      for (int next : time.successors(phase)) {
        int[] phases = state.phases().clone();
        phases[k] = next;
        found.add(new Move(number(cut, phases), time.rate(phase, next), -1));
      }
      if (time.exitRate(phase) > 0) {
        Cut next = after(cut, arcs.heads[arc]);
        int jump = cut.jumpOfArc.computeIfAbsent(arc, unused -> jump(arc, cut, next));
        enter(
            state,
            next,
            time.exitRate(phase),
            (target, rate) -> found.add(new Move(target, rate, jump)));
      }
    }
    moveCount += found.size();
    if (moveCount > MOST_MOVES) {
      throw Arcs.refusal("is limited to " + MOST_MOVES + " transitions, and this trip needs more");
    }
    double[] rates = found.stream().mapToDouble(Move::rate).toArray();
    return new Moves(
        found.stream().mapToInt(Move::target).toArray(),
        rates,
        found.stream().mapToInt(Move::jump).toArray(),
        Arrays.stream(rates).sum());
  }

  private int jump(int arc, Cut from, Cut to) {
    BitSet disabled = (BitSet) to.disabled.clone();
    disabled.andNot(from.disabled);
    jumps.add(new Jump(arc, disabled));
    return jumps.size() - 1;
  }

  /** The cut once the message has reached one more node. */
  private Cut after(Cut cut, int node) {
    return cut.afterNode.computeIfAbsent(
        node,
        unused -> {
          BitSet reached = (BitSet) cut.disabled.clone();
          reached.set(node);
          return cuts.computeIfAbsent(
              arcs.useless(reached),
              disabled ->
                  new Cut(
                      disabled,
                      IntStream.concat(Arrays.stream(cut.arcs), Arrays.stream(arcs.leaving[node]))
                          .filter(arc -> !disabled.get(arcs.heads[arc]))
                          .sorted()
                          .toArray()));
        });
  }

  /** Arcs that go on keep their phase, and new ones start in every way that they can. */
  private void enter(State from, Cut cut, double weight, BiConsumer<Integer, Double> target) {
    int[] phases = new int[cut.arcs.length];
    for (int k = 0; k < phases.length; k++) {
      int old = Arrays.binarySearch(from.cut().arcs, cut.arcs[k]);
      phases[k] = old < 0 ? -1 : from.phases()[old];
    }
    start(cut, phases, 0, weight, target);
  }

  private void start(
      Cut cut, int[] phases, int first, double weight, BiConsumer<Integer, Double> target) {
    int k = first;
    while (k < phases.length && phases[k] >= 0) {
      k++;
    }
    if (k == phases.length) {
      target.accept(number(cut, phases.clone()), weight);
      return;
    }
    PhaseType time = arcs.phases.get(cut.arcs[k]);
    for (int phase = 0; phase < time.order(); phase++) {
      if (time.initial(phase) > 0) {
        phases[k] = phase;
        start(cut, phases, k + 1, weight * time.initial(phase), target);
      }
    }
    phases[k] = -1;
  }

  private int number(Cut cut, int[] phases) {
    return cut.states.computeIfAbsent(
        IntBuffer.wrap(phases),
        unused -> {
          if (states.size() == MOST_STATES) {
            throw Arcs.refusal(
                "is limited to " + MOST_STATES + " states, and this trip needs more");
          }
          states.add(new State(cut, phases));
          return states.size() - 1;
        });
  }
}
