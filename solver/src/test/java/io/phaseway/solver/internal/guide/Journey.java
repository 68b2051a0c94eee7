package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One trip driven through a guide, in seconds from 0. Each step gives the advice that it caused, as
 * one line.
 */
final class Journey implements Guide.Listener {
  final List<Lesson> lessons = new ArrayList<>();
  final List<Advice> advice = new ArrayList<>();
  private final Guide guide = new Guide();
  private final Map<String, Policy> policies = new HashMap<>();
  private PhGraph graph;
  private final Network network;
  private Conditions conditions = Conditions.NONE;
  private Trip trip = new Trip("van", "t");
  private long fleetMs;
  boolean forgotten;

  Journey(PhGraph graph) {
    this.graph = graph;
    network = graph.network();
  }

  String start(long atS, String from, String to, double deadlineS) {
    long deadlineMs = Double.isNaN(deadlineS) ? Demand.NO_DEADLINE : (long) (1000 * deadlineS);
    return send(
        new Event.Start(
            1000 * atS, network.requireNode(from), -1, network.requireNode(to), deadlineMs, true));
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
    int before = advice.size();
    guide.onEvent(trip, event, situation(), this);
    return since(before);
  }

  String review(long atS) {
    fleetMs = 1000 * atS;
    int before = advice.size();
    forgotten = guide.review(trip, situation(), this);
    return since(before);
  }

  void solve() {
    policies.put(
        trip.demand().key(),
        PolicySolver.solve(graph, conditions, List.of(trip.demand()), fleetMs));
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

  void forgetFarPart() {
    trip.course.farPart.forget();
  }

  Advice last() {
    return advice.get(advice.size() - 1);
  }

  <T> List<T> lessons(Class<T> kind) {
    return lessons.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private Situation situation() {
    return new Situation(graph, conditions, policies::get, fleetMs);
  }

  private String since(int count) {
    return advice.stream()
        .skip(count)
        .map(
            a ->
                a.seq()
                    + " at "
                    + a.atNode()
                    + ": "
                    + (a.route() == null ? a.status() : a.route() + " by " + a.basis()))
        .collect(Collectors.joining("; "));
  }

  @Override
  public void advice(Advice given, Plan plan) {
    advice.add(given);
  }

  @Override
  public void lesson(Lesson lesson) {
    lessons.add(lesson);
  }
}
