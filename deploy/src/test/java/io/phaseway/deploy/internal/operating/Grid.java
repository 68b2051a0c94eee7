package io.phaseway.deploy.internal.operating;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** A square town of two-way streets, whose junctions are named {@code X_Y}. */
final class Grid {
  static final int BLOCK_S = 40;

  /** About 330 m, beside the equator. */
  private static final double BLOCK_DEGREES = 0.003;

  private Grid() {}

  /** The latitude or longitude that lies so many blocks from the corner. */
  static double degrees(double blocks) {
    return 1 + BLOCK_DEGREES * blocks;
  }

  private static String point(String node) {
    return Arrays.stream(node.split("_"))
        .map(blocks -> Double.toString(degrees(Integer.parseInt(blocks))))
        .collect(Collectors.joining(" "));
  }

  static String node(int x, int y) {
    return x + "_" + y;
  }

  static String edge(String from, String to) {
    return from + "-" + to;
  }

  static Path write(Path folder, int side) throws IOException {
    List<String> rows = new ArrayList<>(List.of("edge,from,to,time_s,geometry"));
    BiConsumer<String, String> oneWay =
        (from, to) ->
            rows.add(
                "%s,%s,%s,%d,\"LINESTRING (%s, %s)\""
                    .formatted(edge(from, to), from, to, BLOCK_S, point(from), point(to)));
    BiConsumer<String, String> street = oneWay.andThen((from, to) -> oneWay.accept(to, from));
    for (int across = 0; across < side; across++) {
      for (int along = 1; along < side; along++) {
        street.accept(node(along - 1, across), node(along, across));
        street.accept(node(across, along - 1), node(across, along));
      }
    }
    return Files.write(folder.resolve("grid.csv"), rows);
  }
}
