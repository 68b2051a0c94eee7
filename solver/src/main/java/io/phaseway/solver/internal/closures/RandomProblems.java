package io.phaseway.solver.internal.closures;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.solver.internal.problem.Scenarios;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The random networks of the paper's experiments, for benchmarks and tests. */
public final class RandomProblems {
  private static final double CLOSED = 0.2;

  private RandomProblems() {}

  /**
   * Each ordered pair of nodes is joined with the given chance, at a cost of 1 to 100, and each
   * edge is closed in each of the equally likely scenarios with chance 0.2.
   */
  public static ClosureProblem draw(
      RandomGenerator random,
      int nodes,
      double density,
      int count,
      ClosureProblem.OnBlock onBlock) {
    NetworkBuilder builder = new NetworkBuilder();
    Map<Integer, Long> closedIn = new TreeMap<>();
    for (int pair = 0; pair < nodes * nodes; pair++) {
      if (pair / nodes != pair % nodes && random.nextDouble() < density) {
        closedIn.put(
            builder.edgeCount(),
            IntStream.range(0, count)
                .filter(s -> random.nextDouble() < CLOSED)
                .mapToLong(s -> 1L << s)
                .sum());
        builder.edge("e" + pair, "n" + pair / nodes, "n" + pair % nodes, random.nextInt(1, 101));
      }
    }
    Network network = builder.build();
    int from = network.nodeIndex("n0");
    int to = network.nodeIndex("n" + (nodes - 1));
    double[] probabilities = new double[count];
    Arrays.fill(probabilities, 1.0 / count);
    return from < 0 || to < 0
        ? draw(random, nodes, density, count, onBlock)
        : new ClosureProblem(network, from, to, new Scenarios(probabilities, closedIn), onBlock);
  }
}
