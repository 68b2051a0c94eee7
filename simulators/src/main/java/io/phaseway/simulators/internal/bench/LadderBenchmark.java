package io.phaseway.simulators.internal.bench;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.reference.PhaseChain;
import io.phaseway.solver.internal.reference.PolicyIteration;

/**
 * The least-expected-time policy on the paper's ladder of a million edges, against its Algorithm 1.
 */
final class LadderBenchmark implements Benchmark {
  private static final int EDGES = 1_000_000;

  @Override
  public String name() {
    return "ladder";
  }

  @Override
  public void run(Bench bench) {
    PhGraph tenth = Models.ladder(EDGES / 10);
    int near = tenth.network().requireNode("goal");
    double tenthMs = Bench.medianMs(3, () -> Models.leastExpected(tenth, near));
    double referenceMs =
        Bench.onceMs(() -> PolicyIteration.solve(new PhaseChain(Models.whole(tenth, near))));
    bench.report("100,000 edges", tenthMs, "ms");
    bench.report("the same by the reference solver", referenceMs, "ms");
    PhGraph graph = Models.ladder(EDGES);
    int goal = graph.network().requireNode("goal");
    bench.report(
        "1,000,000 edges, first solve",
        Bench.onceMs(() -> Models.leastExpected(graph, goal)),
        "ms");
    bench.report(
        "1,000,000 edges, later solves",
        Bench.medianMs(2, () -> Models.leastExpected(graph, goal)),
        "ms");
  }
}
