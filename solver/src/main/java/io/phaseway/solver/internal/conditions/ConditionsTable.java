package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.problem.Scenarios;
import io.phaseway.solver.internal.waiting.Chain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The newest notice on each subject, and the conditions that follow from them at any fleet time.
 * Nothing is dropped when it expires, since fleet time moves back when a replay begins. For one
 * thread.
 */
public final class ConditionsTable {

  private final long blockLastsMs;
  private final Map<ClosureKey, Notice.Closure> closures = new HashMap<>();
  private final Map<Integer, Notice.Sighting> sightings = new HashMap<>();
  private final Map<String, Notice.ScenarioSet> sets = new TreeMap<>();
  private final Map<Integer, Notice.SiteLayout> layouts = new TreeMap<>();
  private final Map<Integer, Notice.SiteState> states = new HashMap<>();
  private final Map<Integer, Priced> sites = new HashMap<>();
  private OpenRoads roads = new OpenRoads(new BitSet(), Map.of());
  private DoubtfulEdges doubts = DoubtfulEdges.NONE;
  private ClosureTimes closureTimes = ClosureTimes.NONE;
  private @Nullable ActiveConditions standing;

  /** The span of fleet time in which nothing in {@code standing} expires. */
  private long fromMs;

  private long toMs;

  private record ClosureKey(int edge, long fromMs) {}

  private record Priced(Chain chain, Map<Integer, Shape> prices) {}

  public ConditionsTable(Duration blockLasts) {
    blockLastsMs = blockLasts.toMillis();
  }

  /** Takes a notice in place of the last on its subject. */
  public void put(Notice notice) {
    standing = null;
    if (notice instanceof Notice.Closure closure) {
      closures.put(new ClosureKey(closure.edge(), closure.fromMs()), closure);
    } else if (notice instanceof Notice.Sighting sighting) {
      sightings.put(sighting.edge(), sighting);
    } else if (notice instanceof Notice.ScenarioSet set) {
      sets.put(set.id(), set);
    } else if (notice instanceof Notice.SiteLayout layout) {
      layouts.put(layout.node(), layout);
      sites.remove(layout.node());
    } else if (notice instanceof Notice.SiteState state) {
      states.put(state.node(), state);
      sites.remove(state.node());
    } else if (notice instanceof Notice.SiteRemoved removed) {
      layouts.remove(removed.node());
      sites.remove(removed.node());
    }
  }

  /** The same object until a notice comes or something expires. */
  public ActiveConditions at(long nowMs) {
    if (standing == null || nowMs < fromMs || nowMs >= toMs) {
      fromMs = Long.MIN_VALUE;
      toMs = Long.MAX_VALUE;
      standing = work(nowMs);
    }
    return standing;
  }

  private ActiveConditions work(long nowMs) {
    Map<Integer, Long> clearedMs = new HashMap<>();
    Map<Integer, Long> awaitedMs = new HashMap<>();
    Map<Integer, Notice> closed = new TreeMap<>();
    for (Notice.Closure closure : closures.values()) {
      if (!closure.closed() && closure.fromMs() == Notice.AT_ONCE) {
        clearedMs.put(closure.edge(), closure.atMs());
      }
    }
    for (Notice.Sighting seen : sightings.values()) {
      if (!seen.blocked()) {
        clearedMs.merge(seen.edge(), seen.atMs(), Math::max);
        continue;
      }
      awaitedMs.put(seen.edge(), seen.atMs() + 1);
      if (clearedMs.getOrDefault(seen.edge(), Long.MIN_VALUE) <= seen.atMs()
          && before(nowMs, seen.atMs() + blockLastsMs)) {
        closed.put(seen.edge(), seen);
      }
    }
    List<ScenarioBelief> beliefs = new ArrayList<>();
    for (Notice.ScenarioSet set : sets.values()) {
      if (set.scenarios() != null) {
        beliefs.add(ScenarioBelief.of(set, set.scenarios(), sightings));
      }
    }
    DoubtfulEdges now =
        new DoubtfulEdges(
            beliefs.stream().map(belief -> settle(belief, closed, clearedMs, awaitedMs)).toList());
    doubts = now.sameAs(doubts) ? doubts : now;
    ClosureTimes times = closureTimes(nowMs, closed);
    Map<Integer, Shape> prices = new HashMap<>();
    Map<Integer, Site> byNode = new TreeMap<>();
    layouts.forEach((node, layout) -> byNode.put(node, site(layout, nowMs, prices)));
    BitSet closedEdges = new BitSet();
    closed.keySet().forEach(closedEdges::set);
    roads = roads.updated(closedEdges, prices);
    return new ActiveConditions(
        roads,
        new Hazards(byNode, doubts),
        times,
        closed,
        toMs,
        clearedMs,
        awaitedMs,
        beliefs,
        Map.copyOf(layouts),
        blockLastsMs);
  }

  /** The closures that have yet to end. Those that have begun are added to {@code closed}. */
  private ClosureTimes closureTimes(long nowMs, Map<Integer, Notice> closed) {
    Map<Integer, List<Notice.Closure>> byEdge = new TreeMap<>();
    BitSet closedNow = new BitSet();
    for (Notice.Closure closure :
        closures.values().stream()
            .sorted(Comparator.comparingLong(Notice.Closure::fromMs))
            .toList()) {
      Notice.Closure reopened = closures.get(new ClosureKey(closure.edge(), Notice.ALL_BEGUN));
      boolean ended =
          reopened != null
              && closure.fromMs() != Notice.AT_ONCE
              && reopened.atMs() >= Math.max(closure.fromMs(), closure.atMs());
      if (closure.closed() && !ended && before(nowMs, closure.untilMs())) {
        byEdge.computeIfAbsent(closure.edge(), edge -> new ArrayList<>()).add(closure);
        if (!before(nowMs, closure.fromMs())
            && closed.putIfAbsent(closure.edge(), closure) == null) {
          closedNow.set(closure.edge());
        }
      }
    }
    ClosureTimes fresh = new ClosureTimes(byEdge, closedNow);
    closureTimes = fresh.equals(closureTimes) ? closureTimes : fresh;
    return closureTimes;
  }

  /** Closes what every remaining scenario closes, and returns the belief in the doubtful edges. */
  private Scenarios settle(
      ScenarioBelief belief,
      Map<Integer, Notice> closed,
      Map<Integer, Long> clearedMs,
      Map<Integer, Long> awaitedMs) {
    long possible = belief.posterior().possible();
    long givenMs = belief.set().atMs();
    Map<Integer, Long> doubtful = new HashMap<>();
    belief
        .prior()
        .closedIn()
        .forEach(
            (edge, closedIn) -> {
              Notice.Sighting seen = sightings.get(edge);
              if (seen == null || seen.atMs() < givenMs) {
                awaitedMs.merge(edge, givenMs, Math::min);
              }
              long sinceMs =
                  seen != null && seen.blocked() ? Math.max(givenMs, seen.atMs() + 1) : givenMs;
              if (clearedMs.getOrDefault(edge, Long.MIN_VALUE) >= sinceMs
                  || closed.containsKey(edge)) {
                return;
              }
              if ((possible & ~closedIn) == 0) {
                closed.put(edge, belief.set());
              } else if ((possible & closedIn) != 0) {
                doubtful.put(edge, closedIn);
              }
            });
    return new Scenarios(belief.posterior().probabilities(), doubtful);
  }

  private Site site(Notice.SiteLayout layout, long nowMs, Map<Integer, Shape> prices) {
    Notice.SiteState report = states.get(layout.node());
    Priced priced =
        sites.computeIfAbsent(
            layout.node(),
            node -> {
              StateCounts counts = report == null ? StateCounts.NONE : report.counts();
              Chain chain =
                  layout.chain() == null
                      ? counts.chain(layout.states(), layout.stepS())
                      : layout.chain();
              return new Priced(
                  chain, new Site(node, layout.stepS(), chain, layout.timesS(), -1, 0).prices());
            });
    prices.putAll(priced.prices());
    int state = report == null ? -1 : layout.states().indexOf(report.state());
    long stateAtMs = report == null ? 0 : report.atMs();
    Site site =
        new Site(layout.node(), layout.stepS(), priced.chain(), layout.timesS(), state, stateAtMs);
    return state < 0 || before(nowMs, site.stateExpiryMs()) ? site : site.at(nowMs);
  }

  /** Whether now is before an expiry, which is noted as a limit of the present conditions. */
  private boolean before(long nowMs, long expiryMs) {
    if (nowMs < expiryMs) {
      toMs = Math.min(toMs, expiryMs);
    } else {
      fromMs = Math.max(fromMs, expiryMs);
    }
    return nowMs < expiryMs;
  }
}
