package io.phaseway.network.internal.change;

import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Matches edges that have no geometry of their own by their junctions. An edge of one network is
 * the path between the same junctions in the other, if just one is of about its size and passes
 * only junctions that the first network lacks.
 */
final class PathOverlaps {
  private static final ChangeTuning TUNING = ChangeTuning.DEFAULT;

  /** A new district has too many paths to try them all. */
  private static final int MOST_STEPS = 10_000;

  private final Network whole;
  private final Network pieces;
  private final BitSet candidates;
  private final int[] counterparts;
  private final BitSet shared = new BitSet();
  private int steps;

  /**
   * {@code counterparts} gives for each junction of {@code whole} the same one of {@code pieces},
   * or -1.
   */
  PathOverlaps(Network whole, Network pieces, BitSet candidates, int[] counterparts) {
    this.whole = whole;
    this.pieces = pieces;
    this.candidates = candidates;
    this.counterparts = counterparts;
    Arrays.stream(counterparts).filter(node -> node >= 0).forEach(shared::set);
  }

  /**
   * The edge's pieces, with the edge in the place of the old one; empty if they are not certain.
   */
  List<Overlap> of(int edge) {
    int from = counterparts[whole.from(edge)];
    List<List<Integer>> paths = new ArrayList<>();
    steps = 0;
    if (from >= 0 && counterparts[whole.to(edge)] >= 0) {
      extend(edge, from, new ArrayList<>(), paths);
    }
    if (paths.size() != 1 || steps > MOST_STEPS) {
      return List.of();
    }
    List<Integer> path = paths.get(0);
    boolean metres = byLength(edge, path);
    double total = size(path, metres);
    return path.stream()
        .map(piece -> new Overlap(edge, piece, size(List.of(piece), metres) / total, 1))
        .toList();
  }

  private void extend(int edge, int node, List<Integer> path, List<List<Integer>> paths) {
    for (int k = pieces.outStart(node); k < pieces.outEnd(node) && ++steps <= MOST_STEPS; k++) {
      int piece = pieces.outEdge(k);
      int next = pieces.to(piece);
      boolean drawn = whole.hasOwnShape(edge) && pieces.hasOwnShape(piece);
      if (!candidates.get(piece)
          || drawn
          || path.stream().anyMatch(earlier -> pieces.to(earlier) == next)) {
        continue;
      }
      path.add(piece);
      boolean metres = byLength(edge, path);
      double ratio =
          size(path, metres) / (metres ? whole.road(edge).lengthM() : whole.typicalS(edge));
      if (next == counterparts[whole.to(edge)]
          && Math.abs(Math.log(ratio)) <= Math.log(TUNING.sizeRatio())) {
        paths.add(List.copyOf(path));
      } else if (!shared.get(next) && path.size() < TUNING.mostPieces()) {
        extend(edge, next, path, paths);
      }
      path.remove(path.size() - 1);
    }
  }

  private double size(List<Integer> path, boolean metres) {
    return path.stream()
        .mapToDouble(piece -> metres ? pieces.road(piece).lengthM() : pieces.typicalS(piece))
        .sum();
  }

  private boolean byLength(int edge, List<Integer> path) {
    return whole.road(edge).lengthM() > 0
        && path.stream().allMatch(piece -> pieces.road(piece).lengthM() > 0);
  }
}
