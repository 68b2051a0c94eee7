package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Itinerary;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans from least-mean paths, for a vehicle that no policy covers yet. The trees of recent
 * destinations are kept, within an eighth of the heap. Safe for several threads.
 */
public final class PathPlanner {
  private static final int TREE_BYTES_PER_EDGE = 28;

  /**
   * A tree does not see a jam clear beside its route, so it is grown again as often as is cheap.
   */
  private static final long TREE_LIFE_MS_PER_EDGE = 20;

  private static final long LONGEST_TREE_LIFE_MS = 600_000;

  /**
   * A tree keeps alive the snapshot that it was last asked about, which may be far larger than it.
   */
  private static final int MOST_SNAPSHOTS = 6;

  /** A tree is grown again once its best route has changed in price by this share. */
  private static final double REPRICED = 0.1;

  /** Edges that lose more than this against the best are not worth naming. */
  private static final double WORTH_NAMING_S = 60;

  private final Cache<Key, MeanTree> trees =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Runtime.getRuntime().maxMemory() / 8 / TREE_BYTES_PER_EDGE)
          .weigher((Key key, MeanTree tree) -> Math.max(4096, tree.graph().network().edgeCount()))
          .build();

  private final Queue<PhGraph> snapshots = new ArrayDeque<>();

  private record Key(int destination, Exits exits) {}

  /** Whether a plan to this destination would have to search the network. */
  public boolean wouldSearch(Question question) {
    return !trees.asMap().containsKey(new Key(question.destination(), question.exits()));
  }

  /** The plan of holding to a route, with no rival named. */
  public static Plan holding(Question question, int[] route) {
    return holding(question, route, null);
  }

  private static Plan holding(Question question, int[] route, @Nullable Itinerary known) {
    Forecast forecast = question.forecast(route, known);
    List<Plan.Choice> choices =
        route.length == 0 ? List.of() : List.of(choice(question, route, forecast));
    return Plan.fixed(route, choices, forecast, question.budgetS());
  }

  /** The plan, or null if no open road leads to the destination. */
  public @Nullable Plan plan(Question question) {
    return plan(question, new FarPart());
  }

  /** The same for a trip, whose rivals are priced only until they rejoin its far part. */
  public @Nullable Plan plan(Question question, FarPart farPart) {
    if (question.node() == question.destination()) {
      return holding(question, new int[0]);
    }
    int[] exits = question.choices();
    MeanTree tree = tree(question, exits);
    int best = tree.bestOf(exits);
    if (best < 0) {
      return null;
    }
    tree.widen(best, WORTH_NAMING_S);
    List<Plan.Choice> choices = new ArrayList<>(exits.length);
    Map<Integer, Plan> plans = new HashMap<>();
    Itinerary known = farPart.under(null, question.atMs());
    for (int edge : exits) {
      if (tree.rivals(edge, best)) {
        Plan plan = holding(question, tree.route(edge), known);
        plans.put(edge, plan);
        choices.addAll(plan.choices());
      }
    }
    choices = Preference.ranked(choices, question.presentEdge());
    Plan chosen = requireNonNull(plans.get(choices.get(0).edge()));
    if (known == null) {
      farPart.keep(question, chosen.route(), null, 1, 1);
    } else {
      farPart.amend(question, chosen.route(), known);
    }
    return Plan.fixed(chosen.route(), choices, chosen.forecast(), question.budgetS());
  }

  /**
   * The edges of {@code prefix} and then the least-mean way to a node over these exits, or null.
   */
  int @Nullable [] extend(Question question, Exits exits, int[] prefix, int target) {
    int last = prefix.length == 0 ? question.approach().edge() : prefix[prefix.length - 1];
    int node = prefix.length == 0 ? question.node() : question.graph().network().to(last);
    if (node == target) {
      return prefix;
    }
    int[] first = exits.from(node, last);
    MeanTree tree = tree(question.toward(target, exits), first);
    int best = tree.bestOf(first);
    return best < 0
        ? null
        : IntStream.concat(Arrays.stream(prefix), Arrays.stream(tree.route(best))).toArray();
  }

  private static Plan.Choice choice(Question question, int[] route, Forecast forecast) {
    return new Plan.Choice(route[0], Plan.chance(forecast, question.budgetS()), forecast.meanS());
  }

  private MeanTree tree(Question question, int[] exits) {
    Key key = new Key(question.destination(), question.exits());
    MeanTree tree = trees.getIfPresent(key);
    if (tree != null) {
      tree.continueOn(question.graph());
    }
    if (tree == null || outdated(tree, question, exits)) {
      tree =
          new MeanTree(
              question.graph(),
              question.exits(),
              question.destination(),
              question.atMs(),
              question.atMs());
      trees.put(key, tree);
    }
    forgetOldSnapshots(question.graph());
    return tree;
  }

  private synchronized void forgetOldSnapshots(PhGraph graph) {
    if (!snapshots.contains(graph)) {
      snapshots.add(graph);
    }
    if (snapshots.size() > MOST_SNAPSHOTS) {
      PhGraph oldest = snapshots.remove();
      trees.asMap().values().removeIf(tree -> tree.graph().equals(oldest));
    }
  }

  private static boolean outdated(MeanTree tree, Question question, int[] exits) {
    long lifeMs = TREE_LIFE_MS_PER_EDGE * question.graph().network().edgeCount();
    if (Math.abs(question.atMs() - tree.nowMs()) > Math.min(LONGEST_TREE_LIFE_MS, lifeMs)) {
      return true;
    }
    int best = tree.bestOf(exits);
    if (best < 0) {
      return false;
    }
    double nowS = 0;
    for (int edge : tree.route(best)) {
      nowS += question.graph().meanS(edge, question.atMs());
    }
    return Math.abs(nowS - tree.secondsFrom(best)) > REPRICED * tree.secondsFrom(best);
  }
}
