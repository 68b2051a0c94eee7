package io.phaseway.solver.internal.closures;

import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;

/**
 * The cheapest way from every node over the edges that are open in all of a set of scenarios.
 *
 * @param costs by node; infinite where there is no way
 * @param firstEdges by node
 */
record SureWays(double[] costs, int[] firstEdges) {
  static SureWays in(ClosureProblem problem, long set) {
    return search(problem, set, false);
  }

  /** For one scenario, where a closed edge may also serve as a way back to the origin. */
  static SureWays withHindsight(ClosureProblem problem, int scenario) {
    return search(problem, 1L << scenario, problem.onBlock == ClosureProblem.OnBlock.RESTART);
  }

  private static SureWays search(ClosureProblem problem, long set, boolean restarts) {
    Network network = problem.network;
    SureWays ways = new SureWays(new double[network.nodeCount()], new int[network.nodeCount()]);
    Arrays.fill(ways.costs, Double.POSITIVE_INFINITY);
    ways.costs[problem.to] = 0;
    EdgeQueue queue = new EdgeQueue();
    queue.push(problem.to, 0);
    while (!queue.isEmpty()) {
      double key = queue.topKey();
      int node = queue.pop();
      if (key > (float) ways.costs[node]) {
        continue;
      }
      for (int k = network.inStart(node); k < network.inEnd(node); k++) {
        if ((problem.closedIn[network.inEdge(k)] & set) == 0) {
          ways.relax(problem, network.inEdge(k), node, queue);
        }
      }
      if (restarts && node == problem.from) {
        for (int edge : problem.scenarios.closedIn().keySet()) {
          if ((problem.closedIn[edge] & set) != 0) {
            ways.relax(problem, edge, node, queue);
          }
        }
      }
    }
    return ways;
  }

  private void relax(ClosureProblem problem, int edge, int head, EdgeQueue queue) {
    int tail = problem.network.from(edge);
    double cost = problem.cost(edge) + costs[head];
    if (cost < costs[tail]) {
      costs[tail] = cost;
      firstEdges[tail] = edge;
      queue.push(tail, cost);
    }
  }

  boolean reaches(int node) {
    return Double.isFinite(costs[node]);
  }
}
