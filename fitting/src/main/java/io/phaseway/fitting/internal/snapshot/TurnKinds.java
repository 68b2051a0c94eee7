package io.phaseway.fitting.internal.snapshot;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.List;

/**
 * Sorts the turns of a network into kinds, by direction (straight on, right, left or back) and by
 * whether they lead onto a greater road, an equal one or a lesser one. On a map without coordinates
 * every turn but a U-turn counts as straight on.
 */
final class TurnKinds {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;
  static final int RANKS = 3;
  static final int COUNT = 4 * RANKS;

  private static final int STRAIGHT = 0;
  private static final int RIGHT = 1;
  private static final int LEFT = 2;
  private static final int BACK = 3;
  private static final List<String> CLASSES =
      List.of("tertiary", "secondary", "primary", "trunk", "motorway");

  private final byte[] kinds;

  TurnKinds(Network network) {
    float[] startDegrees = new float[network.edgeCount()];
    float[] endDegrees = new float[network.edgeCount()];
    int[] ranks = new int[network.edgeCount()];
    for (int edge = 0; edge < ranks.length; edge++) {
      double[] line = network.shape(edge);
      startDegrees[edge] = bearing(line, 0, network.geographic());
      endDegrees[edge] = bearing(line, line.length - 4, network.geographic());
      Road road = network.road(edge);
      // The speed limit decides between roads of one class, and where the map has no classes.
      ranks[edge] =
          100 * CLASSES.indexOf(road.roadClass().replace("_link", ""))
              + (int) Math.round(road.speedKmh() / 10);
    }
    kinds = new byte[network.turnCount()];
    for (int turn = 0; turn < kinds.length; turn++) {
      int from = network.turnFrom(turn);
      int to = network.turnTo(turn);
      double degrees = Math.IEEEremainder(startDegrees[to] - endDegrees[from], 360);
      int direction =
          network.isUTurn(turn)
              ? BACK
              : degrees > TUNING.straightDegrees()
                  ? RIGHT
                  : degrees < -TUNING.straightDegrees() ? LEFT : STRAIGHT;
      kinds[turn] = (byte) (RANKS * direction + 1 + Integer.signum(ranks[to] - ranks[from]));
    }
  }

  /**
   * From 0 up to {@link #COUNT}. Kinds of one direction have the same quotient by {@link #RANKS}.
   */
  int of(int turn) {
    return kinds[turn];
  }

  private static float bearing(double[] line, int at, boolean geographic) {
    if (line.length < 4) {
      return Float.NaN;
    }
    double east =
        (line[at + 2] - line[at]) * (geographic ? Math.cos(Math.toRadians(line[at + 1])) : 1);
    double north = line[at + 3] - line[at + 1];
    return east == 0 && north == 0 ? Float.NaN : (float) Math.toDegrees(Math.atan2(east, north));
  }
}
