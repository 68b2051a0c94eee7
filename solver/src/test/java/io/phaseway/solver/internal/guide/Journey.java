package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One trip driven through a guide, in seconds from 0. Each step gives the advice that it caused, as
 * one line.
 */
final class Journey {
  final List<Lesson> lessons = new ArrayList<>();
  final List<Advice> advice = new ArrayList<>();
  final List<Step.Verdict> verdicts = new ArrayList<>();
  private final Planner planner = new Planner();
  private final Guide guide;
  private final Map<String, Policy> policies = new HashMap<>();
  private PhGraph graph;
  private final Network network;
  private Conditions conditions = Conditions.NONE;
  private Trip trip = new Trip("van", "t");
  private long fleetMs;
  boolean forgotten;
  TourAdvice tour;
  long wallClockMs = Situation.OFFLINE;

  Journey(PhGraph graph) {
    this(graph, TourWorkers.DIRECT);
  }

  Journey(PhGraph graph, TourWorkers workers) {
    guide = new Guide(planner, Duration.ofHours(2), workers);
    this.graph = graph;
    network = graph.network();
  }

  String start(long atS, String from, String to, double deadlineS) {
    return start(
        atS,
        Waypoint.junction(network.requireNode(from)),
        Waypoint.junction(network.requireNode(to)),
        deadlineS);
  }

  String start(long atS, Waypoint from, Waypoint to, double deadlineS) {
    long deadlineMs = Double.isNaN(deadlineS) ? Demand.NO_DEADLINE : (long) (1000 * deadlineS);
    return send(new Event.Start(1000 * atS, from, to, deadlineMs, true));
  }

  Waypoint point(String edge, double fraction) {
    return Waypoint.on(network.requireEdge(edge), fraction);
  }

  String drive(String edge, long fromS, long toS) {
    return send(new Event.Traversal(network.requireEdge(edge), 1000 * fromS, 1000 * toS));
  }

  String progress(String edge, long fromS, long atS) {
    return send(new Event.Progress(network.requireEdge(edge), 1000 * fromS, 1000 * atS));
  }

  String blocked(String edge, long atS) {
    return send(new Event.Blocked(network.requireEdge(edge), 1000 * atS));
  }

  String send(Event event) {
    fleetMs = Math.max(fleetMs, event.atMs());
    return take(guide.on(trip, event, situation()));
  }

  String review(long atS) {
    fleetMs = 1000 * atS;
    return take(guide.review(trip, situation()));
  }

  /** Does what the solver does for the trip, which is nothing unless its deadline is in doubt. */
  void solve() {
    Demand demand = demand();
    if (demand != null) {
      policies.put(demand.key(), PolicySolver.solve(graph, conditions, List.of(demand), fleetMs));
    }
  }

  Demand demand() {
    return guide.lastPlan(trip).demand();
  }

  void close(String... edges) {
    conditions = Conditions.NONE;
    for (String edge : edges) {
      conditions = conditions.closing(network.requireEdge(edge));
    }
  }

  void under(Conditions changed) {
    conditions = changed;
  }

  /** The model changes to these seconds on one edge. */
  void learn(String changed, double seconds) {
    FixedGraph.Builder next = FixedGraph.on(network);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      boolean same = edge != network.requireEdge(changed);
      next.shape(edge, graph.shape(edge)).level(edge, same ? graph.meanS(edge, 0) : seconds);
    }
    graph = next.build();
  }

  void restart() {
    trip = Trip.decode(network, trip.encode(network));
  }

  void forgetPlan() {
    planner.cache().keep(trip, null);
  }

  Advice last() {
    return advice.get(advice.size() - 1);
  }

  <T> List<T> lessons(Class<T> kind) {
    return lessons.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private Situation situation() {
    return new Situation(graph, conditions, policies::get, fleetMs, wallClockMs);
  }

  private String take(Step step) {
    forgotten = step.over();
    tour = step.tour() == null ? tour : step.tour();
    advice.addAll(step.advice());
    lessons.addAll(step.lessons());
    verdicts.addAll(step.verdicts());
    return step.advice().stream()
        .map(
            a ->
                a.seq()
                    + " at "
                    + a.atNode()
                    + ": "
                    + (a.route() == null ? a.status() : a.route() + " by " + a.basis()))
        .collect(Collectors.joining("; "));
  }
}
