package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides by least-mean paths, for a vehicle that no policy covers. Safe for several threads. */
final class PathPlanner {
  private final RouteFinder finder;

  PathPlanner(RouteFinder finder) {
    this.finder = finder;
  }

  /** The least-mean route alone; null if no open road leads to the destination. */
  @Nullable Decision leastMean(Question question) {
    FoundRoute found = finder.find(question.search(question.choices()), question.destination());
    return found == null ? null : Decision.holding(question, found.edges(), null);
  }

  /**
   * Weighs the least-mean route by each exit of the junction; null if none leads to the
   * destination.
   *
   * @param known the route of a plan that is not stale, which a vehicle on it needs no search for
   */
  @Nullable Decision decide(Question question, @Nullable PricedRoute known) {
    int[] route = question.present();
    int before = question.approach().edge();
    if (known == null || route.length == 0 || !question.exits().allows(before, route)) {
      FoundRoute found = finder.find(question.search(question.choices()), question.destination());
      if (found == null) {
        return null;
      }
      route = found.edges();
    }
    List<Decision> decisions = new ArrayList<>(List.of(Decision.holding(question, route, known)));
    for (int edge : question.choices()) {
      int[] rival = edge == route[0] ? null : rival(question, edge, decisions.get(0));
      if (rival != null) {
        decisions.add(Decision.holding(question, rival, decisions.get(0).priced()));
      }
    }
    return choose(question, decisions);
  }

  /** The route by another exit, unless it is far longer than the best or has more penalties. */
  private int @Nullable [] rival(Question question, int edge, Decision best) {
    int penalties = question.exits().penalties(question.approach().edge(), best.route());
    double limitS =
        best.forecast().plain().meanS()
            + Exits.PENALTY_S * penalties
            + question.graph().meanS(edge, question.atMs())
            + TUNING.worthNamingS();
    FoundRoute found = finder.find(question.search(edge).upTo(limitS), question.destination());
    return found == null || found.penalties() > penalties ? null : found.edges();
  }

  /** Times are compared before calibration, as the search compares them, and stated after it. */
  private static Decision choose(Question question, List<Decision> decisions) {
    List<Plan.Choice> choices = new ArrayList<>(decisions.size());
    for (Decision each : decisions) {
      choices.add(
          new Plan.Choice(each.route()[0], each.probability(), each.forecast().plain().meanS()));
    }
    List<Plan.Choice> ranked = Preference.ranked(choices, question);
    Decision chosen = decisions.get(choices.indexOf(ranked.get(0)));
    double calibratedS = chosen.expectedS() - ranked.get(0).expectedS();
    ranked.replaceAll(
        each -> new Plan.Choice(each.edge(), each.probability(), each.expectedS() + calibratedS));
    return chosen.among(ranked);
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
    Question onward = question.toward(target, exits);
    if (prefix.length > 0) {
      long laterMs = question.atMs() + (long) (1000 * onward.drive(prefix).meanS());
      onward = onward.after(List.of(last), laterMs);
    }
    FoundRoute found = finder.find(onward.search(exits.from(node, last)), target);
    return found == null
        ? null
        : IntStream.concat(Arrays.stream(prefix), Arrays.stream(found.edges())).toArray();
  }
}
