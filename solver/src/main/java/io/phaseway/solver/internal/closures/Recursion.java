package io.phaseway.solver.internal.closures;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.closures.ClosureProblem.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The paper's recursion (5) over closest transition paths, handing over to the heuristic after α
 * transitions. States are memoised. Paths are tried in the order of their cost with hindsight, and
 * the search stops when that bound passes the best policy found, so most states are never visited.
 */
final class Recursion {
  static final int EXACT = Integer.MAX_VALUE;

  private static final int MOST_STEPS = 5_000_000;

  private final ClosureProblem problem;
  private final Hindsight hindsight;
  private final Heuristic heuristic;
  private final Map<Key, Leg> solved = new HashMap<>();
  private int steps;

  private record Key(State state, int depth) {}

  /** A path from the state's node, with the states at its end. */
  private record Trail(
      @Nullable Trail before, int edge, double cost, List<State> ends, double bound) {}

  Recursion(ClosureProblem problem, Hindsight hindsight) {
    this.problem = problem;
    this.hindsight = hindsight;
    heuristic = new Heuristic(problem, hindsight);
  }

  int states() {
    return solved.size();
  }

  /** The best policy from a state, exact for the next {@code depth} transitions. */
  Leg solve(State state, int depth) {
    // Every transition rules a scenario out, so a depth of their number is as good as any.
    Key key = new Key(state, Math.min(depth, Long.bitCount(state.possible())));
    Leg leg = solved.get(key);
    if (leg == null) {
      if (hindsight.over(state)) {
        leg = hindsight.stop(state);
      } else {
        leg = depth == 0 ? heuristic.solve(state) : search(state, key.depth());
      }
      solved.put(key, leg);
    }
    return leg;
  }

  private Leg search(State state, int depth) {
    Queue<Trail> open = new PriorityQueue<>(Comparator.comparingDouble(Trail::bound));
    open.add(new Trail(null, -1, 0, List.of(state), 0));
    BitSet settled = new BitSet();
    Leg best = null;
    while (!open.isEmpty()
        && (best == null || open.element().bound() < best.value() * (1 - 1e-14))) {
      Trail trail = open.remove();
      int node = trail.ends().get(0).node();
      if (trail.ends().size() > 1 || node == problem.to) {
        List<Leg> next = new ArrayList<>();
        for (State end : trail.ends()) {
          next.add(solve(end, depth - 1));
        }
        Leg leg = Leg.of(problem, state, edges(trail), next);
        best = best == null || leg.value() < best.value() ? leg : best;
      } else if (!settled.get(node)) {
        settled.set(node);
        extend(trail, node, state.possible(), open);
      }
    }
    return best == null ? hindsight.stop(state) : best;
  }

  private void extend(Trail trail, int node, long possible, Queue<Trail> open) {
    Network network = problem.network;
    double mass = problem.scenarios.mass(possible);
    for (int k = network.outStart(node); k < network.outEnd(node); k++) {
      int edge = network.outEdge(k);
      if ((possible & ~problem.closedIn[edge]) != 0) {
        if (++steps > MOST_STEPS) {
          throw new BadInputException(
              "the search passed its limit of "
                  + MOST_STEPS
                  + " steps; use the heuristic, with --alpha 1 or 0");
        }
        List<State> ends = problem.after(edge, possible);
        double cost = trail.cost() + problem.cost(edge);
        double bound = mass * cost;
        for (State end : ends) {
          bound += hindsight.bound(end.node(), end.possible());
        }
        open.add(new Trail(trail, edge, cost, ends, bound));
      }
    }
  }

  private static int[] edges(Trail last) {
    Deque<Integer> edges = new ArrayDeque<>();
    for (Trail trail = last; trail != null && trail.edge() >= 0; trail = trail.before()) {
      edges.addFirst(trail.edge());
    }
    return edges.stream().mapToInt(Integer::intValue).toArray();
  }
}
