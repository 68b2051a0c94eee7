package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.policy.Policy;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The likeliest route under a policy: its choices for a vehicle that takes each edge's mean time.
 */
final class PolicyWalk {
  private final Policy policy;
  private int[] places = new int[64];
  private int length;
  private double meanS;

  private PolicyWalk(Policy policy) {
    this.policy = policy;
  }

  /** A given route; null if it is empty or leaves the corridor. */
  static @Nullable PolicyWalk along(Policy policy, int[] route) {
    PolicyWalk walk = new PolicyWalk(policy);
    int place = route.length == 0 ? -1 : policy.place(route[0]);
    while (place >= 0) {
      walk.add(place);
      if (walk.length == route.length) {
        return walk;
      }
      int from = place;
      place = -1;
      for (int turn = 0; place < 0 && turn < policy.turns(from); turn++) {
        place =
            policy.edge(policy.next(from, turn)) == route[walk.length]
                ? policy.next(from, turn)
                : -1;
      }
    }
    return null;
  }

  /**
   * Walks from an edge that is {@code aheadS} away, holding to {@code present} unless another turn
   * wins by the margin. Null if the walk goes round in a circle.
   */
  static @Nullable PolicyWalk from(
      Policy policy, int edge, Reading reading, double aheadS, int[] present) {
    PolicyWalk walk = new PolicyWalk(policy);
    BitSet seen = new BitSet(policy.size());
    boolean onPresent = true;
    for (int place = policy.place(edge); !seen.get(place); ) {
      seen.set(place);
      onPresent &= walk.length < present.length && present[walk.length] == policy.edge(place);
      walk.add(place);
      if (policy.turns(place) == 0) {
        return walk;
      }
      int presentEdge = onPresent && walk.length < present.length ? present[walk.length] : -1;
      place = walk.turn(place, reading, reading.budgetS() - aheadS - walk.meanS, presentEdge);
    }
    return null;
  }

  private void add(int place) {
    if (length == places.length) {
      places = Arrays.copyOf(places, 2 * length);
    }
    places[length++] = place;
    meanS += policy.meanS(place);
  }

  private int turn(int place, Reading reading, double budgetS, int presentEdge) {
    int choice = policy.next(place, 0);
    if (policy.turns(place) == 1) {
      return choice;
    }
    double usualS = policy.expectedS(choice);
    double usualChance = Double.isNaN(budgetS) ? Double.NaN : policy.onTime(choice, budgetS);
    double best = Double.NEGATIVE_INFINITY;
    for (int turn = 0; turn < policy.turns(place); turn++) {
      int next = policy.next(place, turn);
      double expectedS = turn == 0 ? usualS : policy.expectedS(next);
      double chance =
          turn == 0 || Double.isNaN(budgetS)
              ? usualChance
              : reading.chance(policy.onTime(next, budgetS), usualChance, expectedS - usualS);
      double score = Preference.score(chance, expectedS, usualS, policy.edge(next) == presentEdge);
      if (score > best) {
        best = score;
        choice = next;
      }
    }
    return choice;
  }

  int[] route() {
    int[] route = new int[length];
    for (int k = 0; k < length; k++) {
      route[k] = policy.edge(places[k]);
    }
    return route;
  }

  /** The route's mean as the policy priced it. */
  double meanS() {
    return meanS;
  }

  /** The policy's expected time over that of holding to this route. */
  double saving() {
    return meanS > 0 ? Math.min(1, policy.expectedS(places[0]) / meanS) : 1;
  }
}
