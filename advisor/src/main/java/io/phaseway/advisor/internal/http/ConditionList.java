package io.phaseway.advisor.internal.http;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.ActiveConditions;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.conditions.ScenarioBelief;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.problem.Figures;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The conditions that stand at fleet time {@code at}, as {@code GET /conditions} gives them. */
record ConditionList(
    String at,
    List<Closed> closed,
    List<Planned> planned,
    List<Doubtful> doubtful,
    List<ScenarioSet> scenarios,
    List<SiteView> sites) {
  record Closed(String edge, String cause, String at, @Nullable String until) {}

  record Planned(String edge, String at, String from, @Nullable String until) {}

  record Doubtful(String edge, double probabilityClosed) {}

  record ScenarioSet(String id, String at, List<Scenario> scenarios) {}

  record Scenario(double prior, double probability, List<String> closed) {}

  record SiteView(
      String node,
      String at,
      double stepS,
      List<String> states,
      List<List<Double>> transitions,
      boolean learned,
      @Nullable String state,
      @Nullable String stateAt,
      List<SiteEdge> edges) {}

  record SiteEdge(String edge, double[] timeS) {}

  static ConditionList of(ActiveConditions standing, Network network, long nowMs) {
    return new ConditionList(
        instant(nowMs),
        standing.closures().entrySet().stream()
            .map(each -> closed(network.edgeId(each.getKey()), each.getValue(), standing))
            .toList(),
        standing
            .closureTimes()
            .all()
            .filter(closure -> closure.fromMs() > nowMs)
            .map(
                closure ->
                    new Planned(
                        network.edgeId(closure.edge()),
                        instant(closure.atMs()),
                        instant(closure.fromMs()),
                        closure.untilMs() == Notice.FOR_GOOD ? null : instant(closure.untilMs())))
            .toList(),
        standing.hazards().doubts().chances().entrySet().stream()
            .map(
                each ->
                    new Doubtful(network.edgeId(each.getKey()), Figures.chance(each.getValue())))
            .toList(),
        standing.beliefs().stream().map(belief -> set(belief, network)).toList(),
        standing.hazards().sites().values().stream()
            .map(site -> site(site, requireNonNull(standing.layouts().get(site.node())), network))
            .toList());
  }

  private static Closed closed(String edge, Notice notice, ActiveConditions standing) {
    String at = instant(notice.atMs());
    if (notice instanceof Notice.Closure closure) {
      return new Closed(
          edge,
          "closed",
          at,
          closure.untilMs() == Notice.FOR_GOOD ? null : instant(closure.untilMs()));
    }
    return notice instanceof Notice.Sighting
        ? new Closed(edge, "blocked", at, instant(notice.atMs() + standing.blockLastsMs()))
        : new Closed(edge, "scenarios", at, null);
  }

  private static ScenarioSet set(ScenarioBelief belief, Network network) {
    double[] priors = belief.prior().probabilities();
    return new ScenarioSet(
        belief.set().id(),
        instant(belief.set().atMs()),
        IntStream.range(0, priors.length)
            .mapToObj(
                s ->
                    new Scenario(
                        Figures.chance(priors[s]),
                        Figures.chance(belief.posterior().probabilities()[s]),
                        belief.prior().closedIn().entrySet().stream()
                            .filter(each -> (each.getValue() >>> s & 1) == 1)
                            .map(each -> network.edgeId(each.getKey()))
                            .toList()))
            .toList());
  }

  private static SiteView site(Site site, Notice.SiteLayout layout, Network network) {
    int states = site.chain().states();
    boolean known = site.state() >= 0;
    return new SiteView(
        network.nodeId(site.node()),
        instant(layout.atMs()),
        site.stepS(),
        layout.states(),
        IntStream.range(0, states)
            .mapToObj(
                m ->
                    IntStream.range(0, states)
                        .mapToObj(k -> Figures.chance(site.chain().chance(m, k)))
                        .toList())
            .toList(),
        layout.chain() == null,
        known ? layout.states().get(site.state()) : null,
        known ? instant(site.stateAtMs()) : null,
        site.timesS().entrySet().stream()
            .map(each -> new SiteEdge(network.edgeId(each.getKey()), each.getValue()))
            .toList());
  }

  private static String instant(long atMs) {
    return Instant.ofEpochMilli(atMs).toString();
  }
}
