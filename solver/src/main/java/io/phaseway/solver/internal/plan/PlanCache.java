package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.policy.Policy;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The last plan of each trip, which its next plan builds on. Nothing here is stored, and one rule,
 * {@link #stale}, says when a plan must be worked out again. Safe for several threads.
 */
public final class PlanCache {
  private final Cache<Object, Plan> plans =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  /** What a plan was made from. A plan that builds on another shares them, and so ages with it. */
  static final class Inputs {
    final Conditions roads;
    final ClosureTimes closureTimes;
    final Hazards hazards;
    final List<Site> sites;
    final @Nullable Policy policy;
    final long atMs;

    /** The snapshot that last agreed with the plan, by its hash, which keeps no model alive. */
    private int agreedWith;

    /** The {@code sites} are those that the plan has weighed. */
    Inputs(
        PhGraph model,
        Conditions conditions,
        List<Site> sites,
        @Nullable Policy policy,
        long atMs) {
      roads = conditions.roads();
      closureTimes = conditions.closureTimes();
      hazards = conditions.hazards();
      this.sites = sites;
      this.policy = policy;
      this.atMs = atMs;
      agreedWith = System.identityHashCode(model);
    }

    boolean sameAs(Conditions now, @Nullable Policy newest) {
      return Objects.equals(policy, newest)
          && roads.equals(now.roads())
          && closureTimes.equals(now.closureTimes())
          && hazards.doubts().equals(now.hazards().doubts())
          && (sites.isEmpty()
              || sites.stream()
                  .allMatch(site -> site.equals(now.hazards().sites().get(site.node()))));
    }
  }

  PlanCache() {}

  /**
   * A trip's last plan, or null. The trip is any object, and is held only while its owner holds it.
   */
  public @Nullable Plan lastPlan(Object trip) {
    return plans.getIfPresent(trip);
  }

  /** Keeps a trip's plan or, given null, forgets it. */
  public void keep(Object trip, @Nullable Plan plan) {
    if (plan == null) {
      plans.invalidate(trip);
    } else {
      plans.put(trip, plan);
    }
  }

  /**
   * A plan is stale once the conditions or the policy are others, once the model prices the edges
   * that are still ahead differently, or once it is old. Age counts because a jam that clears
   * beside the route changes no price on it.
   */
  static boolean stale(
      Plan plan,
      int edges,
      PhGraph model,
      Conditions conditions,
      @Nullable Policy policy,
      long atMs) {
    Inputs inputs = plan.inputs;
    if (!inputs.sameAs(conditions, policy) || Math.abs(atMs - inputs.atMs) > TUNING.lifeMs()) {
      return true;
    }
    if (inputs.agreedWith != System.identityHashCode(model) && plan.reachable()) {
      PricedRoute priced = plan.decision.priced();
      if (priced == null
          || priced.totals().isRepriced(conditions.priced(model), edges, atMs, TUNING.repriced())) {
        return true;
      }
      inputs.agreedWith = System.identityHashCode(model);
    }
    return false;
  }
}
