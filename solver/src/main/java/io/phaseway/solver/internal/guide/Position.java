package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;

/** Where a vehicle is. Reports may come in any order; only a newer one moves it. */
final class Position {
  /** The junction that it is at or approaching, or -1. */
  int node = -1;

  /** The edge that leads there, or -1. */
  int edge = -1;

  /** Whether it has yet to reach the end of that edge. */
  boolean onEdge;

  long enteredMs = Long.MIN_VALUE;
  long atMs = Long.MIN_VALUE;

  /** Whether the vehicle was already driving at that instant. */
  boolean movedSince(long instantMs) {
    return node >= 0 && (atMs > instantMs || (edge >= 0 && enteredMs >= instantMs));
  }

  void start(Event.Start start) {
    set(start.originNode(), start.originEdge(), false, start.atMs(), start.atMs());
  }

  boolean precedes(Event.Traversal traversal, Network network) {
    if (traversal.exitedMs() > atMs) {
      return true;
    }
    // Clocks are coarse, so among equal times the order of the roads decides.
    return onEdge
        ? traversal.enteredMs() > enteredMs
            || (traversal.edge() == edge && traversal.exitedMs() >= enteredMs)
        : traversal.exitedMs() == atMs && network.from(traversal.edge()) == node;
  }

  boolean precedes(Event.Progress progress, Network network) {
    return progress.atMs() > atMs
        ? onEdge || progress.edge() != edge || progress.enteredMs() > enteredMs
        : (progress.atMs() == atMs || progress.enteredMs() > enteredMs)
            && progress.enteredMs() >= enteredMs
            && network.from(progress.edge()) == node;
  }

  void set(int newNode, int newEdge, boolean stillOnEdge, long entered, long at) {
    node = newNode;
    edge = newEdge;
    onEdge = stillOnEdge;
    enteredMs = entered;
    atMs = at;
  }

  void write(ByteWriter out, Network network) {
    out.node(network, node);
    out.edge(network, edge);
    out.flag(onEdge).whole(enteredMs).whole(atMs);
  }

  void read(ByteReader in, Network network) {
    set(in.node(network), in.edge(network), in.flag(), in.whole(), in.whole());
    if (edge < 0 || network.to(edge) != node) {
      edge = -1;
      onEdge = false;
    }
  }
}
