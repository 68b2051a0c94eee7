package io.phaseway.fitting.internal.learn;

import io.phaseway.network.internal.graph.Network;

/** Assembles model records into snapshots. Thread-safe. */
public final class LiveModel {
  private final Network network;
  private final LearningSettings settings;
  private final float[][] sums;
  private long asOfMs;

  public LiveModel(Network network, LearningSettings settings) {
    this.network = network;
    this.settings = settings;
    sums = new float[network.edgeCount()][];
  }

  /** Takes a record of the models topic; keys may come in any order. Unknown edges are ignored. */
  public synchronized void apply(String key, byte[] value) {
    int edge = network.edgeIndex(key);
    if (edge >= 0) {
      ByteReader in = new ByteReader(value, 0, "model record");
      sums[edge] = in.sparse();
      asOfMs = Math.max(asOfMs, in.whole());
    }
  }

  /** The model as it stands; priors before any record. */
  public synchronized LearnedGraph snapshot() {
    return new LearnedGraph(network, settings, sums.clone(), asOfMs);
  }
}
