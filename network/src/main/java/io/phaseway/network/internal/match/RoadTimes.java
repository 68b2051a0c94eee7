package io.phaseway.network.internal.match;

/**
 * What the matcher's caller knows about time on the roads. It decides the times of a match, and
 * never its edges.
 */
@FunctionalInterface
public interface RoadTimes {
  /** The time between two fixes is shared among the edges in proportion to these seconds. */
  double expectedS(int edge);

  /** Whether standing so long at this place is a stop, such as a delivery, and not traffic. */
  default boolean isStop(MatchedPosition place, double stoodS) {
    return stoodS >= StandTuning.DEFAULT.stopS();
  }
}
