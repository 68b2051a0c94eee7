package io.phaseway.solver.internal.search;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where and when a search begins, and on which roads.
 *
 * @param starts the directions in which the vehicle can set off
 * @param gate null where the exits say all
 * @param limitS no route is wanted whose cost, penalties included, is higher
 */
public record SearchInput(
    PhGraph graph, Exits exits, List<Start> starts, long atMs, @Nullable Gate gate, double limitS) {
  /**
   * A vehicle that approaches a junction, and may take these edges out of it.
   *
   * @param trail its last edges, as far as they can matter to a ban
   */
  public record Start(Approach approach, List<Integer> trail, int[] edges) {}

  /** What depends on when, and by which edges, a vehicle reaches an edge. */
  public interface Gate {
    /** The first moment from {@code atMs} on at which it may enter, or {@link Notice#FOR_GOOD}. */
    long openFromMs(List<Integer> trail, int edge, long atMs);
  }

  public SearchInput(PhGraph graph, Exits exits, List<Start> starts, long atMs) {
    this(graph, exits, starts, atMs, null, Double.POSITIVE_INFINITY);
  }

  public SearchInput through(Gate entries) {
    return new SearchInput(graph, exits, starts, atMs, entries, limitS);
  }

  public SearchInput upTo(double costS) {
    return new SearchInput(graph, exits, starts, atMs, gate, costS);
  }
}
