package io.phaseway.simulators.internal.traffic;

import java.util.SplittableRandom;

/**
 * A vehicle that queues like any other but takes no room, so that rival strategies can drive the
 * same trip through the very same traffic. Riders with equal seeds take equally long on an edge
 * that they enter at the same time.
 */
public abstract class Rider {
  private final long seed;
  long enteredMs;
  long readyMs;

  /** It leaves the edge once this many cars have. */
  long ticket;

  protected Rider(long seed) {
    this.seed = seed;
  }

  /** It has driven the edge; returns the next, or -1 to leave the roads. */
  protected abstract int reached(int edge, long enteredAtMs, long exitedMs);

  /** Once first in line, it keeps the same gap behind the car ahead as any car would. */
  void keepHeadway(Link link) {
    if (ticket == link.departed) {
      readyMs = Math.max(readyMs, link.freeMs);
    }
  }

  double slowness(int edge) {
    return Traffic.driverSlowness(new SplittableRandom(seed))
        * Traffic.edgeSlowness(new SplittableRandom(seed * 1_000_003 + edge));
  }
}
