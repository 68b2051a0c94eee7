package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;
import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.policy.Landmarks;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides by least-mean paths, for a vehicle that no policy covers. Safe for several threads. */
final class PathPlanner {
  private final PlanCache cache;

  PathPlanner(PlanCache cache) {
    this.cache = cache;
  }

  /**
   * Null if no open road leads to the destination. Routes are priced only until they rejoin the
   * {@code known} one.
   */
  @Nullable Decision decide(Question question, @Nullable PricedRoute known) {
    int[] exits = question.choices();
    return decide(question, known, cache.tree(question, exits), exits);
  }

  /**
   * Decides for a vehicle on a route whose prices still stand, which is worth no new search. A tree
   * that is kept names the rivals.
   */
  @Nullable Decision onward(Question question, PricedRoute known) {
    if (!question.exits().allows(question.approach().edge(), question.present())) {
      return decide(question, known);
    }
    MeanTree tree = cache.keptTree(question);
    return tree == null
        ? Decision.holding(question, question.present(), known)
        : decide(question, known, tree, question.choices());
  }

  private static @Nullable Decision decide(
      Question question, @Nullable PricedRoute known, MeanTree tree, int[] exits) {
    int best = tree.bestOf(question.approach(), exits);
    if (best < 0) {
      return null;
    }
    // Naming every rival would double the work of an aimed search.
    if (!tree.aimed()) {
      tree.widen(best, TUNING.worthNamingS(), exits);
    }
    List<Plan.Choice> choices = new ArrayList<>(exits.length);
    Map<Integer, Decision> byExit = new HashMap<>();
    for (int edge : exits) {
      if (tree.rivals(question.approach().edge(), edge, best)) {
        Decision decision = Decision.holding(question, tree.route(edge), known);
        byExit.put(edge, decision);
        choices.add(
            new Plan.Choice(edge, decision.probability(), decision.forecast().plain().meanS()));
      }
    }
    // Times are compared before calibration, as every search compares them, and stated after it.
    choices = Preference.ranked(choices, question);
    Decision chosen = requireNonNull(byExit.get(choices.get(0).edge()));
    double plainS = choices.get(0).expectedS();
    choices.replaceAll(
        each ->
            new Plan.Choice(
                each.edge(), each.probability(), chosen.expectedS() + (each.expectedS() - plainS)));
    return chosen.among(choices);
  }

  /**
   * Decides for a trip that a shared policy will take over. On a large network it has a tree only
   * as one of a crowd. Otherwise its {@code earlier} route is mended, or the search is aimed at it.
   */
  @Nullable Decision sparingly(
      Question question, @Nullable PricedRoute known, @Nullable RouteTotals earlier) {
    if (question.graph().network().edgeCount() < TUNING.largeNetworkEdges()
        || cache.keptTree(question) != null
        || (question.present().length == 0 && cache.paysForTree(question))) {
      return decide(question, known);
    }
    Decision decision = earlier == null ? null : withoutTree(question, earlier);
    if (decision != null) {
      return decision;
    }
    int[] exits = question.choices();
    Landmarks landmarks = cache.landmarks(question.exits());
    MeanTree aimed =
        landmarks.aimedTree(
            question.graph(), question.exits(), question.destination(), exits, question.atMs());
    MeanTree tree = aimed == null ? cache.tree(question, exits) : aimed;
    decision = decide(question, known, tree, exits);
    landmarks.noteSearch(tree);
    return decision;
  }

  /**
   * Holds to an {@code earlier} route at the present prices, or leads back to it from nearby. Null
   * if an edge has become so much slower that another way may be better. A change that is spread
   * over all edges moves every way alike.
   */
  private @Nullable Decision withoutTree(Question question, RouteTotals earlier) {
    int[] known = earlier.route();
    if (known.length == 0
        || Double.isNaN(
            question
                .destination()
                .fractionOn(question.graph().network(), known[known.length - 1]))) {
      return null;
    }
    int[] route =
        question.present().length > 0
            ? question.present()
            : new ForwardSearch(question).rejoin(earlier, TUNING.rejoinEdges());
    if (route == null || !question.exits().allows(question.approach().edge(), route)) {
      return null;
    }
    PricedRoute now = PricedRoute.of(question, route, null);
    return now.totals().mostAdded(earlier) > TUNING.repriced()
        ? null
        : Decision.holding(question, route, now);
  }

  /**
   * The edges of {@code prefix} and then the least-mean way to a target over these exits, or null.
   */
  int @Nullable [] extend(Question question, Exits exits, int[] prefix, Waypoint target) {
    Network network = question.graph().network();
    int last = prefix.length == 0 ? question.approach().edge() : prefix[prefix.length - 1];
    int node = prefix.length == 0 ? question.node() : network.to(last);
    if (node == target.node()
        || (prefix.length > 0 && !Double.isNaN(target.fractionOn(network, last)))) {
      return prefix;
    }
    int[] first = exits.from(node, last);
    MeanTree tree = cache.tree(question.toward(target, exits), first);
    Approach approach =
        prefix.length == 0 ? question.approach() : Approach.at(last, new double[] {1});
    int best = tree.bestOf(approach, first);
    return best < 0
        ? null
        : IntStream.concat(Arrays.stream(prefix), Arrays.stream(tree.route(best))).toArray();
  }
}
