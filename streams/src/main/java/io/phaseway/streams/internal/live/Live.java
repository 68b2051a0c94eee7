package io.phaseway.streams.internal.live;

import io.micrometer.core.instrument.MeterRegistry;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.learner.LearnedHistory;
import io.phaseway.streams.internal.status.Totals;
import java.util.concurrent.Executor;

/** The newest shared knowledge. Followers of topics write it, and any thread may read it. */
public final class Live {

  private final Network network;
  private final LearningSettings learning;
  private final MeterRegistry meters;
  private final FleetClock clock = new FleetClock();
  private final Totals totals = new Totals(clock);
  private final Places places;
  private final Planner planner;
  private final WorkQueue tourForecasts = new WorkQueue("phaseway-tour-forecast");
  private final WorkQueue orderSearches = new WorkQueue("phaseway-order-search");
  private final LocalTasks tasks = new LocalTasks();
  private final LearnedHistory history;
  private final ModelFeed models;
  private final PolicyFeed policies;
  private volatile Conditions conditions = Conditions.NONE;

  public Live(Network network, LearningSettings learning, MeterRegistry meters) {
    this.network = network;
    this.learning = learning;
    this.meters = meters;
    places = new Places(network);
    Executor bounds = Threads.onDemand("lower-bounds");
    planner = new Planner(bounds);
    history = new LearnedHistory(network);
    policies = new PolicyFeed(network, tasks);
    models =
        new ModelFeed(
            new LiveModel(network, learning), graph -> planner.prepare(graph, conditions, nowMs()));
  }

  public Network network() {
    return network;
  }

  public LearnedHistory history() {
    return history;
  }

  public Places places() {
    return places;
  }

  public Planner planner() {
    return planner;
  }

  /** Where the later stops of long tours are forecast. */
  public WorkQueue tourForecasts() {
    return tourForecasts;
  }

  /** Where the best order of a tour is searched for. */
  public Executor orderSearches() {
    return orderSearches;
  }

  /** What a question is answered from. */
  public Situation situation() {
    return new Situation(graph(), conditions, policies::get, nowMs(), System.currentTimeMillis());
  }

  public LearningSettings learning() {
    return learning;
  }

  public MeterRegistry meters() {
    return meters;
  }

  public FleetClock clock() {
    return clock;
  }

  public Totals totals() {
    return totals;
  }

  public ModelFeed models() {
    return models;
  }

  public LearnedGraph graph() {
    return models.graph();
  }

  public LocalTasks tasks() {
    return tasks;
  }

  public PolicyFeed policies() {
    return policies;
  }

  public Conditions conditions() {
    return conditions;
  }

  /** Every trip is reviewed and every policy solved again when the object is a new one. */
  public void conditions(Conditions changed) {
    conditions = changed;
  }

  /** Fleet time; before any telemetry, the wall clock. */
  public long nowMs() {
    long wallMs = System.currentTimeMillis();
    long fleetMs = clock.nowMs(wallMs);
    return fleetMs == FleetClock.UNSET ? wallMs : fleetMs;
  }
}
