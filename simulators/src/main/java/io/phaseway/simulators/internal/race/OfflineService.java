package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Step;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The service without Kafka: a guide, and policies solved when a trip needs one or the model has
 * drifted.
 */
final class OfflineService {
  private static final double DRIFT = 0.02;

  private final Guide guide = new Guide();
  private final Map<String, Policy> policies = new HashMap<>();
  private final Map<Trip, Demand> demands = new LinkedHashMap<>();
  private final Consumer<Lesson> adherence;
  private PhGraph graph;

  /**
   * Rival vehicles share their luck, so of their driving the model learns only that they keep to
   * the advice.
   */
  OfflineService(PhGraph graph, Consumer<Lesson> adherence) {
    this.adherence = adherence;
    this.graph = graph;
  }

  void refresh(PhGraph newer, long nowMs) {
    graph = newer;
    policies.values().removeIf(policy -> policy.drift(graph, nowMs) >= DRIFT);
  }

  /**
   * The trip's plan after the event, from a policy if one can be solved; null once it has arrived.
   */
  @Nullable Plan tell(Trip trip, Event event) {
    return step(trip, event).plan();
  }

  /** The same with all else that comes of the event. */
  Step step(Trip trip, Event event) {
    solveFor(demands.get(trip), event.atMs());
    Situation situation = new Situation(graph, Conditions.NONE, policies::get, event.atMs());
    Step step = guide.on(trip, event, situation);
    step.lessons().stream().filter(Lesson.AdvisedTrip.class::isInstance).forEach(adherence);
    Demand demand = demands.compute(trip, (unused, old) -> step.demand());
    Step news = solveFor(demand, event.atMs()) ? guide.review(trip, situation) : step;
    return new Step(
        step.advice(),
        step.lessons(),
        step.verdicts(),
        news.plan(),
        news.tour() == null ? step.tour() : news.tour(),
        false);
  }

  private boolean solveFor(@Nullable Demand demand, long nowMs) {
    Policy policy = demand == null ? null : policies.get(demand.key());
    if (demand == null || (policy != null && policy.covers(demand))) {
      return false;
    }
    List<Demand> sharing =
        demands.values().stream().filter(other -> other.key().equals(demand.key())).toList();
    policies.put(demand.key(), PolicySolver.solve(graph, Conditions.NONE, sharing, nowMs));
    return true;
  }
}
