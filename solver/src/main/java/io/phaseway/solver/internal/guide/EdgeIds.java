package io.phaseway.solver.internal.guide;

import io.phaseway.network.internal.graph.Network;
import java.util.AbstractList;

/** A route as a list of ids. */
public final class EdgeIds extends AbstractList<String> {
  private final Network network;
  private final int[] edges;

  EdgeIds(Network network, int[] edges) {
    this.network = network;
    this.edges = edges;
  }

  /** The number of the edge at a place in the route. */
  public int edge(int index) {
    return edges[index];
  }

  @Override
  public String get(int index) {
    return network.edgeId(edges[index]);
  }

  @Override
  public int size() {
    return edges.length;
  }
}
