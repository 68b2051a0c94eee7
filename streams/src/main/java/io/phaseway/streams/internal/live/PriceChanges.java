package io.phaseway.streams.internal.live;

import io.phaseway.fitting.internal.model.PhGraph;

/**
 * When each edge's price last moved enough to matter to the trips that are to drive it. One thread
 * writes it, and any may read it.
 */
public final class PriceChanges {
  /** A price has moved once it differs by this share, and by this many seconds. */
  private static final double NOTABLE_SHARE = 0.02;

  private static final double NOTABLE_S = 1;

  private final float[] meansS;
  private final int[] versions;
  private volatile int version;

  PriceChanges(int edges) {
    meansS = new float[edges];
    versions = new int[edges];
  }

  /** Counts the snapshots. */
  public int version() {
    return version;
  }

  /** Whether the price of any of these edges has moved after a version. */
  public boolean since(int known, int[] edges) {
    for (int edge : edges) {
      if (versions[edge] > known) {
        return true;
      }
    }
    return false;
  }

  void note(PhGraph graph) {
    int next = version + 1;
    for (int edge = 0; edge < meansS.length; edge++) {
      double meanS = graph.meanS(edge, graph.asOfMs());
      if (Math.abs(meanS - meansS[edge]) > Math.max(NOTABLE_S, NOTABLE_SHARE * meanS)) {
        meansS[edge] = (float) meanS;
        versions[edge] = next;
      }
    }
    version = next;
  }
}
