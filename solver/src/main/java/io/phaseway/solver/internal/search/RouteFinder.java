package io.phaseway.solver.internal.search;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.hierarchy.Potentials;
import io.phaseway.solver.internal.conditions.Conditions;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Finds least-mean routes, with the tightest lower bound at hand. Safe for several threads. */
public final class RouteFinder {
  /** A route is expected to take up to this many times its lower bound. */
  private static final double LIKELY_SLACK = 1.15;

  private final LowerBounds bounds;
  private final Deque<RouteSearch> idle = new ConcurrentLinkedDeque<>();

  /** Lower bounds that turn out to be missing are built on {@code builder}. */
  public RouteFinder(Executor builder) {
    bounds = new LowerBounds(builder);
  }

  /** Does on the caller's thread what makes the searches of the present quick on a model. */
  public void prepare(PhGraph model, Conditions conditions, long nowMs) {
    bounds.prepare(model, conditions, nowMs);
  }

  /** Null if there is no way within the input's limit. */
  public @Nullable FoundRoute find(SearchInput input, Waypoint destination) {
    return findAll(input, List.of(destination))[0];
  }

  /**
   * By destination, its route or null, from one search. Where there are several, a route may pass
   * its destination before it ends there. A bound says nothing of the prices after its span, so
   * routes that outlast it are searched for again.
   */
  public @Nullable FoundRoute[] findAll(SearchInput input, List<Waypoint> destinations) {
    RouteSearch search = borrow(input);
    LowerBound bound = bounds.find(input, input.atMs());
    RouteSearch.Run run = search.ready(input, destinations, bound);
    LowerBound longer = null;
    if (bound != null && after(input, LIKELY_SLACK * run.leastS()) > bound.toMs()) {
      longer = bounds.find(input, after(input, LIKELY_SLACK * run.leastS()));
    }
    if (longer != null) {
      bound = longer;
      run = search.ready(input, destinations, bound);
    }
    while (true) {
      @Nullable FoundRoute[] found = run.routes();
      long lastMs = input.atMs();
      for (FoundRoute each : found) {
        lastMs = Math.max(lastMs, after(input, each != null ? each.seconds() : input.limitS()));
      }
      if (bound == null || lastMs <= bound.toMs()) {
        bounds.note(input, lastMs, bound == null ? search.settledCount() : 0);
        idle.push(search);
        return found;
      }
      bound = bounds.find(input, lastMs);
      run = search.ready(input, destinations, bound);
    }
  }

  /**
   * A route at prices that have no bound of their own, such as those of a while ago, aimed by the
   * bound of a {@code similar} search. Where that overrates a road, it may miss the very best.
   */
  public @Nullable FoundRoute findLike(
      SearchInput input, Waypoint destination, SearchInput similar) {
    RouteSearch search = borrow(input);
    LowerBound bound = bounds.find(similar, similar.atMs());
    FoundRoute found = search.ready(input, List.of(destination), bound).routes()[0];
    bounds.note(similar, similar.atMs(), bound == null ? search.settledCount() : 0);
    idle.push(search);
    return found;
  }

  /**
   * By edge, at most the cost from a search's start until it is entered, under any prices up to an
   * instant. That is 0 where no bound is at hand. Not for several threads.
   */
  public IntToDoubleFunction leastTimesTo(SearchInput input, long lastMs) {
    LowerBound bound = bounds.find(input, lastMs);
    bounds.note(input, lastMs, 0);
    if (bound == null || bound.metric() == null) {
      return edge -> 0;
    }
    Potentials potentials = new Potentials(input.graph().network().edgeCount());
    bound.aimBack(potentials, input);
    return potentials::secondsFrom;
  }

  /** No way at all is none at any prices. */
  private static long after(SearchInput input, double seconds) {
    return input.atMs() + (Double.isFinite(seconds) ? (long) (1000 * seconds) : 0);
  }

  @SuppressWarnings("ReferenceEquality") // A search's arrays fit one network.
  private RouteSearch borrow(SearchInput input) {
    RouteSearch search = idle.poll();
    Network network = input.graph().network();
    return search != null && search.network() == network ? search : new RouteSearch(network);
  }
}
