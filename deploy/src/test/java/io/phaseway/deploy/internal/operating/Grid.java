package io.phaseway.deploy.internal.operating;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** A square town of two-way streets, whose junctions are named {@code X_Y}. */
final class Grid {
  static final int BLOCK_S = 40;

  private Grid() {}

  static String node(int x, int y) {
    return x + "_" + y;
  }

  static String edge(String from, String to) {
    return from + "-" + to;
  }

  static Path write(Path folder, int side) throws IOException {
    List<String> rows = new ArrayList<>(List.of("edge,from,to,time_s"));
    BiConsumer<String, String> oneWay =
        (from, to) ->
            rows.add(String.join(",", edge(from, to), from, to, Integer.toString(BLOCK_S)));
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
