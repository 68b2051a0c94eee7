package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Situation;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The service without Kafka: a guide, and policies solved when a trip needs one or the model has
 * drifted.
 */
final class OfflineService {
  private static final double DRIFT = 0.02;

  private final Guide guide = new Guide();
  private final Map<String, Policy> policies = new HashMap<>();
  private final Map<Trip, Guide.Listener> trips = new LinkedHashMap<>();
  private PhGraph graph;

  OfflineService(PhGraph graph) {
    this.graph = graph;
  }

  void refresh(PhGraph newer, long nowMs) {
    graph = newer;
    policies.values().removeIf(policy -> policy.drift(graph, nowMs) >= DRIFT);
  }

  /** Advises on the event, and again from a policy if the trip had none. */
  void tell(Trip trip, Event event, Guide.Listener listener) {
    trips.put(trip, listener);
    solveFor(trip, event.atMs());
    Situation situation = new Situation(graph, Conditions.NONE, policies::get, event.atMs());
    guide.onEvent(trip, event, situation, listener);
    if (solveFor(trip, event.atMs())) {
      guide.review(trip, situation, listener);
    }
    if (!trip.underWay()) {
      trips.remove(trip);
    }
  }

  private boolean solveFor(Trip trip, long nowMs) {
    Demand demand = trip.demand();
    Policy policy = demand == null ? null : policies.get(demand.key());
    if (demand == null || (policy != null && policy.covers(demand))) {
      return false;
    }
    List<Demand> sharing =
        trips.keySet().stream()
            .map(Trip::demand)
            .filter(other -> other != null && other.key().equals(demand.key()))
            .toList();
    policies.put(demand.key(), PolicySolver.solve(graph, Conditions.NONE, sharing, nowMs));
    return true;
  }
}
