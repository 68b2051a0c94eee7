package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All the conditions that stand at one moment.
 *
 * @param closures by closed edge, the notice that closes it
 * @param clearedMs by edge, when it was last reopened or driven
 * @param awaitedMs by edge, the instant from which getting through it would be news
 * @param layouts by node, what each site was made from
 */
public record ActiveConditions(
    Conditions roads,
    Hazards hazards,
    Map<Integer, Notice> closures,
    Map<Integer, Long> clearedMs,
    Map<Integer, Long> awaitedMs,
    List<ScenarioBelief> beliefs,
    Map<Integer, Notice.SiteLayout> layouts,
    long blockLastsMs)
    implements Conditions {
  @Override
  public boolean closed(int edge) {
    return roads.closed(edge);
  }

  @Override
  public PhGraph priced(PhGraph graph) {
    return roads.priced(graph);
  }

  @Override
  public boolean lifted(int edge, long blockedMs, long nowMs) {
    return nowMs - blockedMs >= blockLastsMs
        || clearedMs.getOrDefault(edge, Long.MIN_VALUE) > blockedMs;
  }

  /** By identity, which is how one moment is told from the next. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
