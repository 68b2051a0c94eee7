package io.phaseway.solver.internal.conditions;

import io.phaseway.solver.internal.problem.Scenarios;
import io.phaseway.solver.internal.waiting.Chain;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thing that has been said about the roads, already checked against the network. */
public sealed interface Notice {
  long FOR_GOOD = Long.MAX_VALUE;

  /** The start of a closure that was given none. */
  long AT_ONCE = Long.MIN_VALUE;

  /** The start with which a reopening ends every planned closure that has begun. */
  long ALL_BEGUN = Long.MIN_VALUE + 1;

  long atMs();

  /** An edge is closed between two instants, or the closure with that start is withdrawn. */
  record Closure(int edge, boolean closed, long atMs, long fromMs, long untilMs)
      implements Notice {}

  /** A vehicle found an edge blocked, or entered it and got through. */
  record Sighting(int edge, boolean blocked, long atMs) implements Notice {}

  /** A set of scenarios, or with null its withdrawal. */
  record ScenarioSet(String id, long atMs, @Nullable Scenarios scenarios) implements Notice {}

  /** A site, whose chain is learned if it is null. */
  record SiteLayout(
      int node,
      long atMs,
      double stepS,
      List<String> states,
      @Nullable Chain chain,
      Map<Integer, double[]> timesS)
      implements Notice {}

  /** A site is no more. */
  record SiteRemoved(int node, long atMs) implements Notice {}

  /** A site's newest state, and what all its reports so far add up to. */
  record SiteState(int node, String state, long atMs, StateCounts counts) implements Notice {}
}
