package io.phaseway.solver.internal.closures;

import io.phaseway.solver.internal.closures.ClosureProblem.State;
import io.phaseway.solver.internal.problem.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a vehicle that knew the scenario would pay, which no policy beats. Being stranded in a
 * scenario that had a way through is priced far above any route, so that arriving comes first.
 */
final class Hindsight {
  private static final double STRANDED = 1e4;

  private final ClosureProblem problem;
  private final SureWays[] ways;
  private final double strandedCost;

  Hindsight(ClosureProblem problem) {
    this.problem = problem;
    ways = new SureWays[problem.scenarios.probabilities().length];
    Arrays.setAll(ways, scenario -> SureWays.withHindsight(problem, scenario));
    strandedCost =
        STRANDED
            * ways.length
            * (1
                + IntStream.range(0, problem.network.edgeCount()).mapToDouble(problem::cost).sum());
  }

  /** Whether the scenario has any way from the origin. */
  boolean passable(int scenario) {
    return ways[scenario].reaches(problem.from);
  }

  /** A lower bound on the value of a state. */
  double bound(int node, long possible) {
    double sum = 0;
    for (long rest = possible; rest != 0; rest &= rest - 1) {
      int scenario = Long.numberOfTrailingZeros(rest);
      if (passable(scenario)) {
        sum +=
            problem.scenarios.probabilities()[scenario]
                * Math.min(strandedCost, ways[scenario].costs()[node]);
      }
    }
    return sum;
  }

  /** Whether the vehicle has arrived, or knows that it cannot. */
  boolean over(State state) {
    return state.node() == problem.to
        || Arrays.stream(Scenarios.members(state.possible()))
            .noneMatch(s -> ways[s].reaches(state.node()));
  }

  /** The leg of going no further. */
  Leg stop(State state) {
    double stranded =
        Arrays.stream(Scenarios.members(state.possible()))
            .filter(this::passable)
            .mapToDouble(s -> problem.scenarios.probabilities()[s])
            .sum();
    return new Leg(
        state, new int[0], List.of(), state.node() == problem.to ? 0 : strandedCost * stranded);
  }
}
