package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.policy.Policy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The likeliest route under a policy: its choices for a vehicle that takes each edge's mean time.
 */
final class PolicyWalk {
  private static final int[] NO_EDGES = {};

  /**
   * After so many edges a detour takes the least-mean turns back to the known route. Each is still
   * decided when the vehicle gets there, and the next policy's walk weighs them all.
   */
  private static final int WEIGHED_DETOUR_EDGES = 6;

  private final Policy policy;
  private final PhGraph graph;
  private int[] indexes = new int[16];
  private int[] rest = NO_EDGES;
  private int length;
  private double edgesS;
  private double meanS;

  private PolicyWalk(Policy policy, PhGraph graph) {
    this.graph = graph;
    this.policy = policy;
  }

  /** A given route; null if it is empty or leaves the corridor. */
  static @Nullable PolicyWalk along(Policy policy, PhGraph graph, int[] route) {
    PolicyWalk walk = new PolicyWalk(policy, graph);
    int index = route.length == 0 ? -1 : policy.index(route[0]);
    while (index >= 0) {
      walk.add(index);
      if (walk.length == route.length) {
        return walk;
      }
      int from = index;
      index = -1;
      for (int turn = 0; index < 0 && turn < policy.turns(from); turn++) {
        index =
            policy.edge(policy.next(from, turn)) == route[walk.length]
                ? policy.next(from, turn)
                : -1;
      }
    }
    return null;
  }

  /**
   * Walks from an edge out of the question's junction, holding to the present route unless another
   * turn wins by the margin. On meeting the {@code known} route it takes the rest of that. Null if
   * the walk goes round in a circle.
   */
  static @Nullable PolicyWalk from(
      Policy policy, int edge, PolicyScale scale, Question question, int[] known) {
    PolicyWalk walk = new PolicyWalk(policy, question.graph());
    int[] present = question.present();
    double budgetS = scale.budgetS() - question.approach().remainingS();
    boolean onPresent = true;
    for (int index = policy.index(edge); indexOf(index, walk.indexes, walk.length) < 0; ) {
      onPresent &= walk.length < present.length && present[walk.length] == policy.edge(index);
      walk.add(index);
      int met = indexOf(policy.edge(index), known, known.length);
      if (met >= 0) {
        walk.rest = Arrays.copyOfRange(known, met + 1, known.length);
      }
      if (met >= 0 || policy.turns(index) == 0) {
        return walk;
      }
      int presentEdge = onPresent && walk.length < present.length ? present[walk.length] : -1;
      index =
          known.length > 0 && walk.length > WEIGHED_DETOUR_EDGES
              ? policy.next(index, 0)
              : walk.turn(index, scale, budgetS - walk.meanS, presentEdge);
    }
    return null;
  }

  private static int indexOf(int wanted, int[] values, int length) {
    for (int k = 0; k < length; k++) {
      if (values[k] == wanted) {
        return k;
      }
    }
    return -1;
  }

  private void add(int index) {
    if (length == indexes.length) {
      indexes = Arrays.copyOf(indexes, 2 * length);
    }
    meanS += policy.meanS(index) + (length == 0 ? 0 : turnS(indexes[length - 1], index));
    edgesS += policy.meanS(index);
    indexes[length++] = index;
  }

  private double turnS(int from, int to) {
    int turn = graph.network().turn(policy.edge(from), policy.edge(to));
    return graph.turnS(turn, policy.meanS(from), policy.meanS(to));
  }

  private int turn(int index, PolicyScale scale, double budgetS, int presentEdge) {
    int choice = policy.next(index, 0);
    if (policy.turns(index) == 1) {
      return choice;
    }
    double usualTurnS = turnS(index, choice);
    double usualS = usualTurnS + policy.expectedS(choice);
    double usualChance =
        Double.isNaN(budgetS) ? Double.NaN : policy.onTime(choice, budgetS - usualTurnS);
    double best = Double.NEGATIVE_INFINITY;
    for (int turn = 0; turn < policy.turns(index); turn++) {
      int next = policy.next(index, turn);
      double turnS = turn == 0 ? usualTurnS : turnS(index, next);
      double expectedS = turnS + policy.expectedS(next);
      double chance =
          turn == 0 || Double.isNaN(budgetS)
              ? usualChance
              : scale.chance(policy.onTime(next, budgetS - turnS), usualChance, expectedS - usualS);
      double score =
          Preference.turnScore(
              graph,
              chance,
              expectedS,
              Math.max(usualS, policy.expectedS(choice)),
              policy.edge(next) == presentEdge);
      if (score > best) {
        best = score;
        choice = next;
      }
    }
    return choice;
  }

  /** The edges up to the destination, or up to and with the first of the known route. */
  int[] walked() {
    int[] walked = new int[length];
    Arrays.setAll(walked, k -> policy.edge(indexes[k]));
    return walked;
  }

  boolean rejoins() {
    return rest.length > 0;
  }

  /** The edges {@link #walked}, and then the rest of the known route. */
  int[] route(int[] walked) {
    int[] route = Arrays.copyOf(walked, length + rest.length);
    System.arraycopy(rest, 0, route, length, rest.length);
    return route;
  }

  /** The sum of the walked edges' means as the policy priced them. */
  double edgesS() {
    return edgesS;
  }

  /**
   * The most that any walked edge now takes beyond the policy's price, once that is brought to the
   * same total.
   */
  double mostAddedS(RouteTotals now) {
    double scale = now.edgesS(length) / edgesS;
    double most = 0;
    for (int k = 0; k < length; k++) {
      most =
          Math.max(
              most,
              now.edgesS(length - k)
                  - now.edgesS(length - k - 1)
                  - scale * policy.meanS(indexes[k]));
    }
    return most;
  }

  /** The policy's expected time over that of holding to this route. */
  double saving() {
    return Math.min(1, policy.expectedS(indexes[0]) / meanS);
  }
}
