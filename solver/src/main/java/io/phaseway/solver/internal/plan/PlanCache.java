package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.conditions.KindGraph;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.policy.Landmarks;
import io.phaseway.solver.internal.policy.MeanTree;
import io.phaseway.solver.internal.policy.Policy;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All that the planner keeps to save work: the least-mean trees of recent destinations, within an
 * eighth of the heap, the landmarks, and the last plan of each trip. Nothing here is stored, and
 * one rule, {@link #stale}, says when any of it must be worked out again. Safe for several threads.
 */
public final class PlanCache {
  private static final int TREE_BYTES_PER_EDGE = 28;
  private static final int SEARCHES_PER_TREE = 6;
  private static final int MOST_LANDMARK_SETS = 4;

  /**
   * A tree keeps alive the snapshot that it was last asked about, which may be far larger than it.
   */
  private static final int MOST_SNAPSHOTS = 6;

  private final Cache<TreeKey, MeanTree> trees =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Runtime.getRuntime().maxMemory() / 8 / TREE_BYTES_PER_EDGE)
          .weigher(
              (TreeKey key, MeanTree tree) -> Math.max(4096, tree.graph().network().edgeCount()))
          .build();
  private final Cache<TreeKey, Integer> searches =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(1024).build();
  private final Cache<Exits, Landmarks> landmarks =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_LANDMARK_SETS).build();
  private final Cache<Object, Plan> plans =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();
  private final Queue<PhGraph> snapshots = new ArrayDeque<>();

  /**
   * A tour asks about one destination for several times of day, which must not evict each other.
   */
  private record TreeKey(int node, List<Place> places, Exits exits, long period) {
    TreeKey(Question question) {
      this(
          question.destination().node(),
          question.destination().places(),
          question.exits(),
          question.atMs() / TUNING.treePeriodMs());
    }
  }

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
   * The rule. What was worked out is stale once the conditions or the policy are others, once the
   * model prices the route ahead differently, or once it is old. Age counts because a jam that
   * clears beside the route changes no price on it.
   */
  private static boolean stale(
      Network network, boolean sameInputs, long ageMs, DoubleSupplier priceChange) {
    return !sameInputs
        || Math.abs(ageMs) > TUNING.lifeMs(network)
        || priceChange.getAsDouble() > TUNING.repriced();
  }

  /** Applies the rule to a plan of which so many edges are still ahead. */
  static boolean stale(
      Plan plan,
      int edges,
      PhGraph model,
      Conditions conditions,
      @Nullable Policy policy,
      long atMs) {
    Inputs inputs = plan.inputs;
    boolean stale =
        stale(
            model.network(),
            inputs.sameAs(conditions, policy),
            atMs - inputs.atMs,
            () -> {
              PricedRoute priced = plan.decision.priced();
              if (inputs.agreedWith == System.identityHashCode(model) || !plan.reachable()) {
                return 0;
              }
              return priced == null
                  ? 1
                  : priced.totals().priceChange(conditions.priced(model), edges, atMs);
            });
    inputs.agreedWith = stale ? inputs.agreedWith : System.identityHashCode(model);
    return stale;
  }

  /** Applies the rule for a caller that prices the route afresh, and has no use for a policy. */
  static boolean staleBeyondPrices(Plan plan, Conditions conditions, long atMs) {
    Inputs inputs = plan.inputs;
    return stale(
        plan.network, inputs.sameAs(conditions, inputs.policy), atMs - inputs.atMs, () -> 0);
  }

  /**
   * Notes a search that a tree would have spared, and says whether such searches have now cost as
   * much as one. So a crowd with one destination shares a tree.
   */
  boolean paysForTree(Question question) {
    return searches.asMap().merge(new TreeKey(question), 1, Integer::sum) % SEARCHES_PER_TREE == 0;
  }

  Landmarks landmarks(Exits exits) {
    return landmarks.get(exits, unused -> new Landmarks());
  }

  /** The tree to the question's destination if one is kept, however old. */
  @Nullable MeanTree keptTree(Question question) {
    MeanTree kept = trees.getIfPresent(new TreeKey(question));
    forgetOldSnapshots(KindGraph.model(question.graph()));
    if (kept != null) {
      kept.continueOn(question.graph());
    }
    return kept;
  }

  /** The tree to the question's destination, for a vehicle that may start on these edges. */
  MeanTree tree(Question question, int[] exits) {
    PhGraph graph = question.graph();
    long atMs = question.atMs();
    MeanTree kept = keptTree(question);
    if (kept != null
        && !stale(
            graph.network(), true, atMs - kept.nowMs(), () -> kept.priceChange(exits, atMs))) {
      return kept;
    }
    MeanTree tree = new MeanTree(graph, question.exits(), question.destination(), atMs, atMs);
    trees.put(new TreeKey(question), tree);
    return tree;
  }

  private synchronized void forgetOldSnapshots(PhGraph graph) {
    if (!snapshots.contains(graph)) {
      snapshots.add(graph);
    }
    if (snapshots.size() > MOST_SNAPSHOTS) {
      PhGraph oldest = snapshots.remove();
      trees.asMap().values().removeIf(tree -> KindGraph.model(tree.graph()).equals(oldest));
    }
  }
}
