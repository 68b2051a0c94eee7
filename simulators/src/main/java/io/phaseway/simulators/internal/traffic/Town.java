package io.phaseway.simulators.internal.traffic;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A made-up town in the sea at 0° N, 0° E: uneven blocks, and every third street an avenue. */
public final class Town {
  private static final double METRES_PER_DEGREE = 111_320;
  private static final double BLOCK_M = 200;

  /** The share of side streets' blocks that were never built. */
  private static final double GAPS = 0.12;

  private final NetworkBuilder builder = new NetworkBuilder();
  private final double[][] east;
  private final double[][] north;

  private Town(int size, RandomGenerator random) {
    east = new double[size][size];
    north = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        east[row][column] =
            BLOCK_M * (column + 0.4 * Math.sin(row / 2.5) + random.nextDouble(-0.15, 0.15));
        north[row][column] =
            BLOCK_M * (row + 0.3 * Math.sin(column / 2.0) + random.nextDouble(-0.15, 0.15));
      }
    }
  }

  /** A town of {@code size} × {@code size} junctions, named as on a chessboard: A1, B1 … */
  public static Network generate(int size, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Town town = new Town(size, random);
    for (int line = 0; line < size; line++) {
      boolean avenue = line % 3 == 1;
      String kind = avenue ? "Avenue " : "Street ";
      for (int block = 0; block + 1 < size; block++) {
        town.street(line, block, line, block + 1, avenue, kind + (line + 1));
        // Gaps run one way only, so that every junction stays connected.
        if (avenue || line == 0 || line == size - 1 || random.nextDouble() >= GAPS) {
          town.street(block, line, block + 1, line, avenue, kind + letter(line));
        }
      }
    }
    return town.builder.build();
  }

  private void street(int row, int column, int toRow, int toColumn, boolean avenue, String name) {
    String[] ends = {letter(column) + (row + 1), letter(toColumn) + (toRow + 1)};
    double lengthM =
        Math.hypot(
            east[row][column] - east[toRow][toColumn], north[row][column] - north[toRow][toColumn]);
    for (int way = 0; way < 2; way++) {
      String from = ends[way];
      String to = ends[1 - way];
      builder.edge(
          new NetworkBuilder.Road(
              from + "-" + to,
              from,
              to,
              Math.rint(lengthM),
              avenue ? 50 : 30,
              Double.NaN,
              avenue ? "primary" : "residential"),
          name,
          new double[0]);
    }
    builder.position(
        ends[0],
        east[row][column] / METRES_PER_DEGREE,
        north[row][column] / METRES_PER_DEGREE,
        true);
    builder.position(
        ends[1],
        east[toRow][toColumn] / METRES_PER_DEGREE,
        north[toRow][toColumn] / METRES_PER_DEGREE,
        true);
  }

  private static String letter(int column) {
    return Character.toString('A' + column);
  }
}
