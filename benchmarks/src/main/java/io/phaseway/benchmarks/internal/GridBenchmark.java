package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.policy.Corridor;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.reference.BackwardInduction;
import io.phaseway.solver.internal.reference.PhaseChain;
import java.util.function.Supplier;

/**
 * On-time policies corner to corner on grids, against the reference solver. Both sides are timed on
 * their first solve of a fresh model.
 */
final class GridBenchmark implements Benchmark {
  private static final int SIZE = 81;
  private static final double BUDGET_S = 2_600;
  private static final double ACCURACY = 0.01;
  private static final int SMALL = 31;
  private static final double SMALL_BUDGET_S = 950;

  @Override
  public String name() {
    return "grid";
  }

  @Override
  public void run(Bench bench) {
    firstAnswers(
        bench, "hand-written, two Erlang branches", () -> Models.writtenGrid(SMALL, false));
    firstAnswers(bench, "hand-written, dense generators", () -> Models.writtenGrid(SMALL, true));
    PhGraph learned = Models.learnedGrid(SIZE);
    Supplier<Policy> onLearned = () -> Models.solve(learned, corners(learned, SIZE), Effort.QUERY);
    bench.report("learned model: first solve", Bench.onceMs(onLearned), "ms");
    bench.report("learned model: later solves", Bench.medianMs(3, onLearned), "ms");

    PhGraph graph = Models.grid(SIZE);
    Demand demand = corners(graph, SIZE);
    double firstMs = Bench.onceMs(() -> Models.solve(graph, demand, Effort.QUERY));
    bench.report("query effort: first solve", firstMs, "ms");
    Policy fine = Models.solve(graph, demand, Effort.EXHAUSTIVE);
    bench.report(
        "chance within 2,600 s, fine step over every edge",
        Models.chance(graph, demand, fine, BUDGET_S),
        "");
    double queryMs = measure(bench, "query effort", graph, demand, fine, Effort.QUERY);
    measure(bench, "service effort", graph, demand, fine, Effort.LIVE);

    // No step of the reference may be longer than the fastest phase; take that one unless it is too
    // coarse.
    Corridor corridor = Models.whole(graph, demand.destination().node());
    PhaseChain chain = new PhaseChain(corridor);
    double stepS = 1 / chain.fastestRate();
    double referenceMs = Bench.onceMs(() -> BackwardInduction.solve(chain, BUDGET_S, stepS));
    bench.report("reference solver at its longest stable step", referenceMs, "ms");
    bench.report("that step", stepS, "s");
    bench.report("reference over query effort", referenceMs / firstMs, "x");

    PhGraph larger = Models.grid(256);
    Demand across = corners(larger, 256);
    Demand same = Models.demand(demand.node(), larger.network().requireNode("80.80"));
    bench.report(
        "the same trip among 261,120 edges",
        Bench.medianMs(3, () -> Models.solve(larger, same, Effort.QUERY)) / queryMs,
        "x the time");
    bench.report(
        "corner to corner of those",
        Bench.medianMs(3, () -> Models.solve(larger, across, Effort.QUERY)) / queryMs,
        "x the time");
    bench.report(
        "size of that policy",
        (double) Models.solve(larger, across, Effort.LIVE).encode(larger.network()).length
            / Models.solve(graph, demand, Effort.LIVE).encode(graph.network()).length,
        "x the bytes");
  }

  /**
   * The whole answer of {@code route}. The fast side goes first, and so pays for the cold process.
   */
  private static void firstAnswers(Bench bench, String label, Supplier<PhGraph> models) {
    double fastMs = firstAnswerMs(models.get(), Request.Method.OWN_POLICY);
    double referenceMs = firstAnswerMs(models.get(), Request.Method.REFERENCE);
    bench.report(label + ": first answer", fastMs, "ms");
    bench.report(label + ": the reference's", referenceMs / fastMs, "x the time");
  }

  private static double firstAnswerMs(PhGraph graph, Request.Method method) {
    Demand trip = corners(graph, SMALL);
    Request request =
        Request.between(Waypoint.junction(trip.node()), trip.destination(), 0, method)
            .within(SMALL_BUDGET_S);
    return Bench.onceMs(() -> new Planner().plan(request, Situation.of(graph, 0)));
  }

  private static double measure(
      Bench bench, String label, PhGraph graph, Demand demand, Policy fine, Effort effort) {
    double ms = Bench.medianMs(7, () -> Models.solve(graph, demand, effort));
    Policy policy = Models.solve(graph, demand, effort);
    bench.report(label + ": solve", ms, "ms");
    bench.report(label + ": edges covered", policy.size(), "");
    bench.report(
        label + ": largest error at any budget (limit " + ACCURACY + ")",
        Models.gap(graph, demand, policy, fine, BUDGET_S),
        "");
    return ms;
  }

  private static Demand corners(PhGraph graph, int size) {
    return Models.demand(
        graph.network().requireNode("0.0"),
        graph.network().requireNode((size - 1) + "." + (size - 1)));
  }
}
