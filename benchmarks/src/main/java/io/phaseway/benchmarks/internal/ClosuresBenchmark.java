package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.solver.internal.closures.ClosureProblem;
import io.phaseway.solver.internal.closures.Closures;
import io.phaseway.solver.internal.closures.RandomProblems;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The exact solver on Fajardo and Waller's three sizes, and how far the heuristic falls behind. */
final class ClosuresBenchmark implements Benchmark {
  private static final int PROBLEMS = 100;
  private static final int[][] SIZES = {{25, 10}, {25, 15}, {50, 5}};

  @Override
  public String name() {
    return "closures";
  }

  @Override
  public void run(Bench bench) {
    for (ClosureProblem.OnBlock onBlock : ClosureProblem.OnBlock.values()) {
      for (int[] size : SIZES) {
        RandomGenerator random = new SplittableRandom(size[0] + size[1]);
        List<ClosureProblem> problems =
            Stream.generate(() -> RandomProblems.draw(random, size[0], 0.2, size[1], onBlock))
                .filter(
                    problem ->
                        Closures.hybrid(problem, 0).scenarios().stream()
                            .noneMatch(s -> s.result().equals("no_way")))
                .limit(PROBLEMS)
                .toList();
        measure(
            bench,
            "%s, %d nodes, %d scenarios: "
                .formatted(onBlock.name().toLowerCase(Locale.ROOT), size[0], size[1]),
            problems);
      }
    }
  }

  private static void measure(Bench bench, String label, List<ClosureProblem> problems) {
    double[] timings =
        problems.stream()
            .mapToDouble(problem -> Bench.onceMs(() -> Closures.exact(problem)))
            .toArray();
    bench.report(label + "exact, median", Bench.quantile(timings, 0.5), "ms");
    bench.report(label + "exact, slowest of " + PROBLEMS, Bench.quantile(timings, 1), "ms");
    List<Closures> best = problems.stream().map(Closures::exact).toList();
    for (int alpha = 0; alpha <= 3; alpha++) {
      DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
      for (int k = 0; k < PROBLEMS; k++) {
        double cost = requireNonNull(Closures.hybrid(problems.get(k), alpha).expectedCost());
        excess.accept(100 * (cost / requireNonNull(best.get(k).expectedCost()) - 1));
      }
      bench.report(label + "alpha " + alpha + " above the optimum", excess.getAverage(), "%");
    }
  }
}
