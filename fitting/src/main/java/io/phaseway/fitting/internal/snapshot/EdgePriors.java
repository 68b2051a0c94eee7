package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.ProfileStats;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.HashMap;
import java.util.Map;

/** What the network file says of each edge, as the priors use it. */
final class EdgePriors {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  private final float[] typicalS;
  private final float[] sizes;
  private final int[] kindOf;
  private final int kinds;

  private record Kind(String roadClass, long speedClass) {}

  EdgePriors(Network network) {
    typicalS = new float[network.edgeCount()];
    sizes = new float[network.edgeCount()];
    kindOf = new int[network.edgeCount()];
    Map<Kind, Integer> numbers = new HashMap<>();
    for (int edge = 0; edge < kindOf.length; edge++) {
      Road road = network.road(edge);
      double factor = Double.isNaN(road.timeS()) ? TUNING.limitToTypical() : 1;
      typicalS[edge] =
          (float) Math.max(ProfileStats.SHORTEST_MEAN_S, factor * network.typicalS(edge));
      sizes[edge] = (float) Math.log(Math.max(0.5, typicalS[edge]));
      Kind kind = new Kind(road.roadClass(), Math.round(road.speedKmh() / 10));
      kindOf[edge] = numbers.computeIfAbsent(kind, unused -> numbers.size());
    }
    kinds = numbers.size();
  }

  double typicalS(int edge) {
    return typicalS[edge];
  }

  /** The log of the typical time. */
  double size(int edge) {
    return sizes[edge];
  }

  /** Edges of one road class and speed limit are of one kind. */
  int kind(int edge) {
    return kindOf[edge];
  }

  int kinds() {
    return kinds;
  }
}
