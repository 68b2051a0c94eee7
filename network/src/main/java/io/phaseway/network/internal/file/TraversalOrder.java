package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Network;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts traversals in an order that does not depend on the order of a file's rows. */
final class TraversalOrder {
  private static final Comparator<Traversal> MOMENT =
      Comparator.comparingLong(Traversal::exitedMs)
          .thenComparingLong(Traversal::enteredMs)
          .thenComparing(Traversal::vehicle)
          .thenComparing(Traversal::trip);

  /** More edges than this in no time at all are no drive, and are left as they came. */
  private static final int LONGEST_CHAIN = 64;

  private TraversalOrder() {}

  /**
   * Sorts by exit. A coarse clock gives consecutive short edges the very same times; those are put
   * in driving order where there is a network, and otherwise stay in the file's.
   */
  static List<Traversal> sort(List<Traversal> traversals, @Nullable Network network) {
    traversals.sort(MOMENT);
    int start = 0;
    for (int end = 1; network != null && end <= traversals.size(); end++) {
      if (end == traversals.size()
          || MOMENT.compare(traversals.get(start), traversals.get(end)) != 0) {
        if (end - start > 1 && end - start <= LONGEST_CHAIN) {
          chain(traversals.subList(start, end), network);
        }
        start = end;
      }
    }
    return Collections.unmodifiableList(traversals);
  }

  private static void chain(List<Traversal> tied, Network network) {
    for (int placed = 0; placed < tied.size(); placed++) {
      List<Traversal> rest = tied.subList(placed, tied.size());
      Set<Integer> heads =
          rest.stream()
              .map(t -> network.to(network.edgeIndex(t.edge())))
              .collect(Collectors.toSet());
      for (int i = 0; i < rest.size(); i++) {
        if (!heads.contains(network.from(network.edgeIndex(rest.get(i).edge())))) {
          Collections.rotate(rest.subList(0, i + 1), 1);
          break;
        }
      }
    }
  }
}
