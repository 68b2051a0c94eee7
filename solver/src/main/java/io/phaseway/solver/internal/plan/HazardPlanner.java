package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Delays;
import io.phaseway.solver.internal.conditions.DoubtfulEdges;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a plan for what shared policies leave out. They take doubtful roads to be open, and
 * sites to be in their steady state; a plan that meets neither, and passes no promising site by,
 * stands. Otherwise a few rivals are valued with all that may befall them. Safe for several
 * threads.
 */
final class HazardPlanner {

  private final RouteFinder finder;
  private final PathPlanner paths;

  HazardPlanner(RouteFinder finder, PathPlanner paths) {
    this.finder = finder;
    this.paths = paths;
  }

  /**
   * The sites whose state may change the plan: the first on its route, and the best of the {@code
   * candidates} off it.
   */
  List<Site> sitesFor(
      Question question, Hazards hazards, Collection<Site> candidates, Decision plan) {
    if (hazards.sites().isEmpty() || plan.route().length == 0) {
      return List.of();
    }
    Network network = question.graph().network();
    List<Site> onRoute =
        Arrays.stream(plan.route())
            .mapToObj(edge -> hazards.sites().get(network.from(edge)))
            .filter(Objects::nonNull)
            .toList();
    Site promising = null;
    double leastS = question.costS(plan.route());
    for (Site site : candidates) {
      if (site.node() != question.destination().node() && !onRoute.contains(site)) {
        double viaS = atBestS(question, site, leastS);
        promising = viaS < leastS ? site : promising;
        leastS = Math.min(leastS, viaS);
      }
    }
    return Stream.concat(onRoute.stream().limit(1), Stream.ofNullable(promising)).toList();
  }

  /** The cost of going by a site in its best state; infinite if that is surely over the limit. */
  private double atBestS(Question question, Site site, double limitS) {
    double thereS = question.approach().remainingS();
    if (site.node() != question.node()) {
      FoundRoute lead =
          finder.find(
              question.search(question.choices()).upTo(limitS), Waypoint.junction(site.node()));
      if (lead == null) {
        return Double.POSITIVE_INFINITY;
      }
      thereS = lead.costS();
    }
    Network network = question.graph().network();
    double leastS = Double.POSITIVE_INFINITY;
    for (int edge : question.exits().from(site.node(), -1)) {
      double[] timesS = site.timesS().get(edge);
      double pastS =
          thereS
              + (timesS == null
                  ? question.graph().meanS(edge, question.atMs())
                  : StatUtils.min(timesS));
      if (!Double.isNaN(question.destination().fractionOn(network, edge))) {
        leastS = Math.min(leastS, pastS);
        continue;
      }
      Question past = question.after(List.of(edge), question.atMs() + (long) (1000 * pastS));
      FoundRoute rest =
          finder.find(past.search(past.choices()).upTo(limitS - pastS), question.destination());
      leastS = rest == null ? leastS : Math.min(leastS, pastS + rest.costS());
    }
    return leastS;
  }

  /** The better plan, given the {@link #sitesFor} this one; null if no scenario has a way. */
  @Nullable Decision weigh(
      Question question, DoubtfulEdges doubts, List<Site> sites, Decision plan) {
    if (sites.isEmpty() && !doubts.touch(plan.route())) {
      return plan;
    }
    Network network = question.graph().network();
    Conditions roads = question.exits().conditions();
    List<Rival> rivals = new ArrayList<>();
    boolean passesSite = false;
    for (Site site : sites) {
      int index =
          IntStream.range(0, plan.route().length)
              .filter(k -> network.from(plan.route()[k]) == site.node())
              .findFirst()
              .orElse(-1);
      passesSite |= index >= 0;
      ScenarioRoutes around =
          new ScenarioRoutes(question, paths, roads.closing(site.edges()), doubts);
      int[] lead =
          index >= 0
              ? Arrays.copyOf(plan.route(), index)
              : paths.extend(
                  question, question.exits(), new int[0], Waypoint.junction(site.node()));
      Rival via = lead == null ? null : via(question, site, lead, around);
      Stream.ofNullable(via).forEach(rivals::add);
      if (index > 0) {
        Stream.ofNullable(around.after(new int[0]))
            .map(attempt -> rival(question, attempt))
            .forEach(rivals::add);
      }
    }
    if (!passesSite) {
      new ScenarioRoutes(question, paths, roads, doubts)
          .rivalsOf(plan.route())
          .forEach(attempt -> rivals.add(rival(question, attempt)));
    }
    if (rivals.isEmpty()) {
      return doubts.touch(plan.route()) ? null : plan;
    }
    Decision best = Rival.best(question, rivals, plan.policyVersion());
    return !passesSite && !doubts.touch(plan.route()) && Arrays.equals(best.route(), plan.route())
        ? plan
        : best;
  }

  private static Rival rival(Question question, ScenarioRoutes.Attempt attempt) {
    return new Rival(attempt.route(), attempt.forecast(question, question.graph()), 0, List.of());
  }

  /** Drives to the site and does there what its state calls for; null if no exit leads on. */
  private static @Nullable Rival via(
      Question question, Site site, int[] lead, ScenarioRoutes onward) {
    PhGraph free = site.without(question.graph());
    Map<Integer, Mixture> exits = new TreeMap<>();
    Map<Integer, int[]> routes = new HashMap<>();
    for (int exit :
        question
            .exits()
            .from(
                site.node(),
                lead.length == 0 ? question.approach().edge() : lead[lead.length - 1])) {
      int[] prefix = Arrays.copyOf(lead, lead.length + 1);
      prefix[lead.length] = exit;
      ScenarioRoutes.Attempt attempt = onward.after(prefix);
      if (attempt != null) {
        exits.put(exit, attempt.forecast(question, free));
        routes.put(exit, attempt.route());
      }
    }
    if (exits.isEmpty()) {
      return null;
    }
    SiteDeparture departure = new SiteDeparture(site, exits, question.budgetS());
    double[] onArrival = site.ahead(question.drive(lead).meanS());
    Map<Integer, Delays> departures = site.departures(onArrival, departure);
    int likeliest =
        Collections.max(
                departures.entrySet(), Comparator.comparingDouble(entry -> entry.getValue().mass()))
            .getKey();
    int now = lead.length > 0 || site.state() < 0 ? likeliest : departure.edge(0, site.state());
    List<Plan.Choice> others =
        (lead.length > 0 ? Stream.<Integer>empty() : exits.keySet().stream())
            .map(
                exit ->
                    question.choice(
                        exit,
                        departure.forecast(site.departures(onArrival, (step, state) -> exit))))
            .toList();
    return new Rival(
        requireNonNull(routes.get(now == Site.WAIT ? likeliest : now)),
        departure.forecast(departures),
        now == Site.WAIT ? site.stepS() : 0,
        others);
  }
}
