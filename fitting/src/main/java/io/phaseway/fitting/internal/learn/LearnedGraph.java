package io.phaseway.fitting.internal.learn;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One snapshot of a learned model. */
public final class LearnedGraph implements PhGraph {
  private static final Shape SHAPE =
      new HyperErlang(0.5, new double[] {1}, new int[] {3}, new double[] {6});

  private final Network network;
  private final LearningSettings settings;
  private final float[][] sums;
  private final long asOfMs;

  LearnedGraph(Network network, LearningSettings settings, float[][] sums, long asOfMs) {
    this.network = network;
    this.settings = settings;
    this.sums = sums;
    this.asOfMs = asOfMs;
  }

  public LearningSettings settings() {
    return settings;
  }

  /** The plain count of an edge's finished traversals. */
  public long observations(int edge) {
    return sums[edge] == null ? 0 : (long) sums[edge][0];
  }

  /** The plain count of finished traversals on all edges. */
  public long observations() {
    return IntStream.range(0, sums.length).mapToLong(this::observations).sum();
  }

  /** The edge's level over its usual level at that hour: 1 as usual, 2 for twice as slow. */
  public double delay(int edge, long atMs) {
    return 1;
  }

  /** Promised against observed, over the trips that followed the advice to a real deadline. */
  public Promises promises() {
    return new Promises(0, List.of());
  }

  @Override
  public Network network() {
    return network;
  }

  @Override
  public Shape shape(int edge) {
    return SHAPE;
  }

  @Override
  public double level(int edge, long atMs) {
    return Math.max(0.05, sums[edge] == null ? 1.3 * network.typicalS(edge) : sums[edge][1]);
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return null;
  }

  @Override
  public long asOfMs() {
    return asOfMs;
  }
}
