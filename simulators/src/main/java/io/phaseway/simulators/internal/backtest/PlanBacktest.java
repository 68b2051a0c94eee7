package io.phaseway.simulators.internal.backtest;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * The dispatcher's question: each live trip is planned as it starts from its two ends alone, as
 * {@code route} would, and held against the time that it took by whichever roads.
 */
final class PlanBacktest {
  /** Each plan searches a snapshot of its own, so of more trips an even sample is asked about. */
  private static final int MOST_TRIPS = 5000;

  private final Planner planner = new Planner();
  private final TimeRegression regression;
  private final Queue<TripEnds> unasked = new ArrayDeque<>();
  private final Queue<TripEnds> unfinished =
      new PriorityQueue<>(Comparator.comparingLong(TripEnds::endMs));
  private final Score.Sheet planned = new Score.Sheet();
  private final Score.Sheet regressed = new Score.Sheet();

  PlanBacktest(
      Network network, LearningSettings settings, List<TripEnds> past, List<TripEnds> live) {
    regression = new TimeRegression(network, settings);
    unfinished.addAll(past);
    unfinished.addAll(live);
    List<TripEnds> sorted =
        live.stream().sorted(Comparator.comparingLong(TripEnds::startMs)).toList();
    int count = Math.min(MOST_TRIPS, sorted.size());
    IntStream.range(0, count)
        .forEach(k -> unasked.add(sorted.get((int) ((long) k * sorted.size() / count))));
  }

  /** The start of the next trip to ask about. */
  long nextMs() {
    return unasked.isEmpty() ? Long.MAX_VALUE : unasked.element().startMs();
  }

  /** A trip whose ends no road joins is left out for both. */
  void askNext(PhGraph model) {
    TripEnds trip = unasked.remove();
    while (!unfinished.isEmpty() && unfinished.element().endMs() < trip.startMs()) {
      regression.learn(unfinished.remove());
    }
    Plan plan = planner.plan(trip.request(trip.startMs()), Situation.of(model, trip.startMs()));
    if (plan.reachable()) {
      planned.add(
          Arrays.stream(Score.LEVELS).map(plan.forecast()::quantile).toArray(), trip.tookS());
      regressed.add(regression.quantilesS(trip), trip.tookS());
    }
  }

  /** Phaseway's and then the regression's; none if no trip could be planned. */
  List<Backtest.Row> rows() {
    return planned.isEmpty()
        ? List.of()
        : List.of(
            new Backtest.Row("Phaseway", planned.score(), null),
            new Backtest.Row("Regression", regressed.score(), null));
  }
}
