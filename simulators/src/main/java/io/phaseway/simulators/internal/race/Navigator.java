package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.HashMap;
import java.util.Map;

/** An ordinary navigator: the least-mean route on the model's means as they are now. */
public final class Navigator {
  private final PhGraph graph;
  private final Exits exits;
  private final long nowMs;
  private final Map<Integer, MeanTree> trees = new HashMap<>();

  public Navigator(PhGraph graph, Conditions conditions, long nowMs) {
    this.graph = graph;
    this.nowMs = nowMs;
    exits = Exits.of(graph.network(), conditions);
  }

  /** The route from a node, reached by {@code edge} or -1; empty if there is none. */
  public int[] route(int node, int edge, int destination) {
    MeanTree tree =
        trees.computeIfAbsent(
            destination, key -> new MeanTree(graph, exits, Waypoint.junction(key), nowMs, nowMs));
    int first =
        node == destination
            ? -1
            : tree.bestOf(Approach.at(edge, new double[] {1}), exits.from(node, edge));
    return first < 0 ? new int[0] : tree.route(first);
  }

  public double expectedS(int[] route) {
    return Drive.whole(graph, route, nowMs).meanS();
  }
}
