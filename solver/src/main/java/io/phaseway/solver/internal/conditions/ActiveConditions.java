package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All the conditions that stand at one moment.
 *
 * @param closures by closed edge, the notice that closes it
 * @param nextChangeMs when the next closure begins or ends, or the next block or site's state
 *     expires
 * @param clearedMs by edge, when it was last reopened or driven
 * @param awaitedMs by edge, the instant from which getting through it would be news
 * @param layouts by node, what each site was made from
 */
public record ActiveConditions(
    Conditions roads,
    Hazards hazards,
    ClosureTimes closureTimes,
    Map<Integer, Notice> closures,
    long nextChangeMs,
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
  public Conditions later(long atMs) {
    if (atMs < nextChangeMs) {
      return this;
    }
    BitSet announced = new BitSet();
    closureTimes.edges().stream()
        .filter(edge -> closureTimes.openFromMs(edge, atMs) > atMs)
        .forEach(announced::set);
    BitSet opened = new BitSet();
    closures.forEach(
        (edge, notice) -> {
          boolean lasts =
              notice instanceof Notice.ScenarioSet
                  || (notice instanceof Notice.Sighting && atMs < notice.atMs() + blockLastsMs);
          opened.set(edge, !lasts && !announced.get(edge));
          announced.set(edge, !lasts && announced.get(edge));
        });
    BitSet begun = new BitSet();
    announced.stream().filter(edge -> !closed(edge)).forEach(begun::set);
    Map<Integer, Site> sites = new TreeMap<>(hazards.sites());
    sites.replaceAll((node, site) -> site.at(atMs));
    return new ActiveConditions(
        opening(opened).closing(begun),
        new Hazards(sites, hazards.doubts()),
        closureTimes.with(announced),
        closures,
        Notice.FOR_GOOD,
        clearedMs,
        awaitedMs,
        beliefs,
        layouts,
        blockLastsMs);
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
