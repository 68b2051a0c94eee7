package io.phaseway.network.internal.graph;

import java.util.concurrent.CancellationException;

/** Lets long work be called off by interrupting its thread. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws a {@link CancellationException} if this thread is interrupted, and leaves it so. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the work was called off");
    }
  }
}
