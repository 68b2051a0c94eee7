package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.learn.ByteWriter;
import io.phaseway.network.internal.graph.Network;

/** Stored values name edges and nodes by id. None, or one that the network has lost, is -1. */
final class Ids {
  private Ids() {}

  static void writeEdge(ByteWriter out, Network network, int edge) {
    out.text(edge < 0 ? "" : network.edgeId(edge));
  }

  static void writeNode(ByteWriter out, Network network, int node) {
    out.text(node < 0 ? "" : network.nodeId(node));
  }
}
