package io.phaseway.network.internal.hierarchy;

import io.phaseway.network.internal.graph.Network;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One network's hierarchy, built when it is first asked for. Most of that time goes into the order
 * of the edges, which can be stored. Safe for several threads.
 */
public final class Contraction {
  /** A smaller network is ordered in under half a second. */
  private static final int LARGE_NETWORK_EDGES = 50_000;

  private final Network network;
  private int @Nullable [] order;
  private @Nullable Hierarchy hierarchy;
  private volatile boolean done;

  public Contraction(Network network) {
    this.network = network;
  }

  public boolean isWorthStoring() {
    return network.edgeCount() >= LARGE_NETWORK_EDGES;
  }

  /** The order, as it is stored. */
  public synchronized byte[] order() {
    order = order == null ? Hierarchy.order(network) : order;
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * order.length);
    bytes.asIntBuffer().put(order);
    return bytes.array();
  }

  /** Takes a stored order. A wrong one can make searches slower, but changes no answer. */
  public synchronized void restore(byte[] stored) {
    order = new int[stored.length / Integer.BYTES];
    ByteBuffer.wrap(stored).asIntBuffer().get(order);
  }

  /** Whether {@link #hierarchy} would return at once. */
  public boolean done() {
    return done;
  }

  /** Null for a network that has none. */
  public synchronized @Nullable Hierarchy hierarchy() {
    if (!done) {
      order = order == null ? Hierarchy.order(network) : order;
      hierarchy = Hierarchy.contract(network, order);
      done = true;
    }
    return hierarchy;
  }
}
