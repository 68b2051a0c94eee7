package io.phaseway.solver.internal.plan;

import io.phaseway.solver.internal.forecast.Itinerary;
import io.phaseway.solver.internal.policy.Policy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The far part of one trip's latest route, as it was walked and priced. While it is kept, a
 * junction costs the same however long the route, and a detour only as much as it takes to rejoin.
 */
public final class FarPart {
  /** Shorter routes are cheap enough to plan in full at every event. */
  private static final int WORTH_KEEPING = 20;

  /** A new policy ends a far part sooner, so this binds only while a backlog is worked off. */
  private static final long POLICY_LIFE_MS = 300_000;

  private static final long PATH_LIFE_MS = 60_000;

  private @Nullable Itinerary itinerary;
  private @Nullable Policy policy;
  private long pricedMs;
  private double priceRatio;
  private double savingPerEdge;

  /** To be called when the roads or the goal change, or when there is time for a closer look. */
  public void forget() {
    itinerary = null;
    policy = null;
  }

  /** What was walked under this policy, or along a path if that is null, and still stands. */
  @Nullable Itinerary under(@Nullable Policy wanted, long atMs) {
    long lifeMs = wanted == null ? PATH_LIFE_MS : POLICY_LIFE_MS;
    return Objects.equals(wanted, policy) && atMs - pricedMs < lifeMs ? itinerary : null;
  }

  /** The policy's price of the route over the trip's. */
  double priceRatio() {
    return priceRatio;
  }

  /** The factor by which reacting on the way shortens a route of so many edges. */
  double saving(int edges) {
    return 1 - savingPerEdge * (edges - 1);
  }

  /** Keeps a route that was forecast from the {@code known} one, which ages it no less. */
  void amend(Question question, int[] route, Itinerary known) {
    if (route.length <= WORTH_KEEPING) {
      forget();
    } else if (!known.endsWith(route)) {
      itinerary =
          new Itinerary(question.graph(), question.approach(), route, question.atMs(), known);
    }
  }

  /** Keeps a route that was priced whole. */
  void keep(Question question, int[] route, @Nullable Policy under, double ratio, double saving) {
    forget();
    if (route.length > WORTH_KEEPING) {
      itinerary =
          new Itinerary(question.graph(), question.approach(), route, question.atMs(), null);
      policy = under;
      pricedMs = question.atMs();
      priceRatio = ratio;
      savingPerEdge = (1 - saving) / route.length;
    }
  }
}
