package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.reference.PhaseChain;
import io.phaseway.solver.internal.reference.PolicyIteration;

/**
 * The least-expected-time policy on the paper's ladder of a million edges, against its Algorithm 1.
 */
final class LadderBenchmark implements Benchmark {
  private static final int EDGES = 1_000_000;
  private static final int ROUNDS = 3;

  @Override
  public String name() {
    return "ladder";
  }

  @Override
  public void run(Bench bench) {
    // The first round only warms the compiler.
    firstSolveMs(EDGES / 10);
    double[] tenthMs = new double[ROUNDS];
    double[] wholeMs = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      tenthMs[round] = firstSolveMs(EDGES / 10);
      wholeMs[round] = firstSolveMs(EDGES);
    }
    bench.report("100,000 edges", Bench.quantile(tenthMs, 0.5), "ms");
    bench.report("1,000,000 edges", Bench.quantile(wholeMs, 0.5), "ms");
    bench.report(
        "ten times the edges",
        Bench.quantile(wholeMs, 0.5) / Bench.quantile(tenthMs, 0.5),
        "x the time");
    PhGraph tenth = Models.ladder(EDGES / 10);
    int goal = tenth.network().requireNode("goal");
    bench.report(
        "100,000 edges by the reference solver",
        Bench.onceMs(() -> PolicyIteration.solve(new PhaseChain(Models.whole(tenth, goal)))),
        "ms");
  }

  /**
   * Of a fresh model: a later solve would find the small ladder's shapes in a cache that the large
   * one outgrows.
   */
  private static double firstSolveMs(int edges) {
    PhGraph graph = Models.ladder(edges);
    int goal = graph.network().requireNode("goal");
    Bench.heapMb();
    return Bench.onceMs(() -> Models.leastExpected(graph, goal));
  }
}
