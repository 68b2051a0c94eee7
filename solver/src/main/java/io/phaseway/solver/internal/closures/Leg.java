package io.phaseway.solver.internal.closures;

import io.phaseway.solver.internal.closures.ClosureProblem.State;
import java.util.Arrays;
import java.util.List;

/**
 * A policy, as a tree: the edges to drive from a state until something new is learned, and a leg
 * for each thing that may be learned. A leg without edges has arrived, or has given up.
 *
 * @param value the cost from here on, summed over the possible scenarios by their probabilities
 */
record Leg(State state, int[] edges, List<Leg> next, double value) {
  static Leg of(ClosureProblem problem, State state, int[] edges, List<Leg> next) {
    double cost = Arrays.stream(edges).mapToDouble(problem::cost).sum();
    return new Leg(
        state,
        edges,
        next,
        cost * problem.scenarios.mass(state.possible())
            + next.stream().mapToDouble(Leg::value).sum());
  }
}
