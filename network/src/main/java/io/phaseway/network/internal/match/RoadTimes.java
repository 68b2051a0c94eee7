package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;

/**
 * What the matcher's caller knows about time on the roads. It decides the times of a match, and
 * never its edges.
 */
@FunctionalInterface
public interface RoadTimes {
  /** The time between two fixes is shared among the edges in proportion to these seconds. */
  double expectedS(int edge);

  /** The part of those seconds that is over the edge's mean of all hours, as in a jam. */
  default double delayS(int edge) {
    return 0;
  }

  /** Hears of each halt, and says whether it may be a stop, such as a delivery, and not traffic. */
  default boolean isStop(Halt halt, Network network) {
    return HaltOdds.of(halt, network, this, HaltTuning.DEFAULT.stopsPerKm()).isStop(0);
  }

  /** The fixes after this instant are matched again, and their halts will be told again. */
  default void forgetHaltsAfter(long atMs) {}
}
