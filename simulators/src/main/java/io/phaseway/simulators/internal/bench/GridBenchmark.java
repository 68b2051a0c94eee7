package io.phaseway.simulators.internal.bench;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.policy.Corridor;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.reference.BackwardInduction;
import io.phaseway.solver.internal.reference.PhaseChain;

/**
 * The on-time policy corner to corner on an 81 × 81 grid, against the reference solver at the step
 * that it needs.
 */
final class GridBenchmark implements Benchmark {
  private static final int SIZE = 81;
  private static final double BUDGET_S = 2_600;
  private static final double ACCURACY = 0.01;

  @Override
  public String name() {
    return "grid";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.grid(SIZE);
    Demand demand = corners(graph, SIZE);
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
    bench.report("reference over query effort", referenceMs / queryMs, "x");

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
