package io.phaseway.network.internal.file;

import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.List;
import java.util.function.Consumer;

/**
 * Recorded driving as it was read: traversals, positions, or both.
 *
 * @param traversals in order of exit, without duplicates
 * @param reports one for each file
 */
public record TraversalFile(
    List<Traversal> traversals, SortedFixes fixes, List<SkippedRows> reports) {
  /** Traversals that come from no file, in order of exit. */
  public static TraversalFile of(List<Traversal> traversals) {
    return new TraversalFile(traversals, new SortedFixes(), List.of());
  }

  /** The number of traversals and fixes. */
  public long size() {
    return traversals.size() + fixes.size();
  }

  /** As {@link #forEach(Consumer, Consumer)}, with a call of {@code step} after each. */
  public void forEach(Consumer<Traversal> traversal, Consumer<Fix> fix, Runnable step) {
    forEach(traversal.andThen(unused -> step.run()), fix.andThen(unused -> step.run()));
  }

  /** Hands over everything in order of time. */
  public void forEach(Consumer<Traversal> traversal, Consumer<Fix> fix) {
    int done = 0;
    for (Fix each : fixes) {
      while (done < traversals.size() && traversals.get(done).exitedMs() <= each.atMs()) {
        traversal.accept(traversals.get(done++));
      }
      fix.accept(each);
    }
    traversals.subList(done, traversals.size()).forEach(traversal);
  }
}
