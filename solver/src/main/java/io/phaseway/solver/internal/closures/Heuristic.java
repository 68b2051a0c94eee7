package io.phaseway.solver.internal.closures;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.solver.internal.closures.ClosureProblem.State;
import io.phaseway.solver.internal.problem.Scenarios;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's heuristic FH. It splits the scenarios at random into groups that share a path, puts
 * the groups in order, and follows their paths, skipping what has been ruled out. The best of |Ω|²
 * such tries is kept. Seeded by the state, so an answer repeats.
 */
final class Heuristic {
  /** Past this many edges searched and walked, each state gets a single try. */
  private static final long AMPLE_WORK = 100_000_000;

  private static final long KEPT_NODES = 8_000_000;

  private final ClosureProblem problem;
  private final Hindsight hindsight;
  private final Cache<Long, SureWays> trees;
  private long work;

  Heuristic(ClosureProblem problem, Hindsight hindsight) {
    this.problem = problem;
    this.hindsight = hindsight;
    trees =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(KEPT_NODES / (20 + problem.network.nodeCount()))
            .build();
  }

  Leg solve(State state) {
    SplittableRandom random = new SplittableRandom(31 * state.possible() + state.node());
    int count = Long.bitCount(state.possible());
    Set<List<Long>> tried = new HashSet<>();
    Leg best = null;
    for (int left = count * count; best == null || (left > 0 && work < AMPLE_WORK); left--) {
      List<Long> order = sequence(state, partition(state, random));
      if (tried.add(order)) {
        Leg leg = follow(state, order);
        best = best == null || leg.value() < best.value() ? leg : best;
      }
    }
    return best;
  }

  /** SP: each group takes, in random order, every scenario with which it still has a path. */
  private List<Long> partition(State state, SplittableRandom random) {
    List<Long> groups = new ArrayList<>();
    for (long rest = state.possible(); rest != 0; ) {
      int[] members = Scenarios.members(rest);
      long group = 0;
      for (int left = members.length; left > 0; left--) {
        int pick = random.nextInt(left);
        long wider = group | 1L << members[pick];
        members[pick] = members[left - 1];
        group = ways(wider).reaches(state.node()) ? wider : group;
      }
      if (group == 0) {
        break;
      }
      groups.add(group);
      rest &= ~group;
    }
    return groups;
  }

  /** PS: next comes the group with the least estimate (7), in probabilities rather than counts. */
  private List<Long> sequence(State state, List<Long> groups) {
    List<Long> order = new ArrayList<>();
    long possible = state.possible();
    while (!groups.isEmpty()) {
      double total = groups.stream().mapToDouble(group -> ways(group).costs()[state.node()]).sum();
      int next = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k < groups.size(); k++) {
        long group = groups.get(k);
        double cost = ways(group).costs()[state.node()];
        double estimate =
            problem.scenarios.mass(group) * cost
                + problem.scenarios.mass(possible & ~group) * (total - cost)
                + failureProfile(state.node(), ways(group), possible & ~group);
        if (estimate < least) {
          least = estimate;
          next = k;
        }
      }
      possible &= ~groups.get(next);
      order.add(groups.remove(next));
    }
    return order;
  }

  /** Equation (8): what the other scenarios spend on a path before it fails them. */
  private double failureProfile(int start, SureWays ways, long others) {
    double spent = 0;
    long through = others;
    for (int node = start; node != problem.to && through != 0; work++) {
      int edge = ways.firstEdges()[node];
      spent += problem.scenarios.mass(through) * problem.cost(edge);
      through &= ~problem.closedIn[edge];
      node = problem.network.to(edge);
    }
    return spent;
  }

  /**
   * PSRO: drives the path of the first group that is still possible, until something is learned.
   */
  private Leg follow(State state, List<Long> order) {
    SureWays ways = hindsight.over(state) ? null : firstWay(state, order);
    if (ways == null) {
      return hindsight.stop(state);
    }
    IntStream.Builder edges = IntStream.builder();
    List<State> ends = List.of(state);
    while (ends.size() == 1 && ends.get(0).node() != problem.to) {
      int edge = ways.firstEdges()[ends.get(0).node()];
      edges.add(edge);
      ends = problem.after(edge, state.possible());
    }
    return Leg.of(
        problem,
        state,
        edges.build().toArray(),
        ends.stream().map(end -> follow(end, order)).toList());
  }

  /** Where no group has a path from here, the scenarios are tried one by one. */
  private @Nullable SureWays firstWay(State state, List<Long> order) {
    Stream<Long> singles =
        Arrays.stream(Scenarios.members(state.possible())).mapToObj(s -> 1L << s);
    return Stream.concat(order.stream(), singles)
        .map(group -> group & state.possible())
        .filter(group -> group != 0)
        .map(this::ways)
        .filter(ways -> ways.reaches(state.node()))
        .findFirst()
        .orElse(null);
  }

  private SureWays ways(long group) {
    work += 10;
    return trees.get(
        group,
        set -> {
          work += problem.network.edgeCount();
          return SureWays.in(problem, set);
        });
  }
}
