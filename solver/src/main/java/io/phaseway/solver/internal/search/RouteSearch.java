package io.phaseway.solver.internal.search;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.hierarchy.Potentials;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.forecast.Approach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A* over turns from the vehicle onward, which without potentials is Dijkstra's algorithm. Each
 * edge is priced for the moment at which it is reached, as a forecast prices it. Equal costs are
 * settled by the numbers of the edges, so the route does not depend on the potentials.
 *
 * <p>A <em>state</em> is an edge that has been entered. Behind a gate, the first edges of a banned
 * sequence are states of their own, numbered after the edges. The arrays are used again by the next
 * run. Not for several threads.
 */
final class RouteSearch {
  /** The queue's keys are floats. */
  private static final double KEY_ROUNDING = 1 + 1e-6;

  private static final int STEPS_BETWEEN_CHECKS = 256;

  /** A search is aimed again once so many times fewer destinations are open. */
  private static final int REAIM_FACTOR = 4;

  private final Network network;
  private final EdgeQueue queue = new EdgeQueue();
  private final Labels labels;
  private final List<List<Integer>> longTrails = new ArrayList<>();
  private final Potentials potentials;

  /**
   * What the potentials hold, if they are for one destination. The exits of a junction share them.
   */
  private @Nullable Aim aim;

  private record Aim(LowerBound bound, Exits exits, Waypoint destination) {}

  RouteSearch(Network network) {
    this.network = network;
    labels = new Labels(network.edgeCount());
    potentials = new Potentials(network.edgeCount());
  }

  Network network() {
    return network;
  }

  /** How many states the last run has settled. */
  int settledCount() {
    return labels.settledCount();
  }

  /** Readies a run, which must be made before the next is readied. */
  Run ready(SearchInput input, List<Waypoint> destinations, @Nullable LowerBound bound) {
    queue.clear();
    labels.clear();
    longTrails.clear();
    return new Run(input, destinations, bound == null || bound.metric() == null ? null : bound);
  }

  private int edgeOf(int state) {
    if (state < network.edgeCount()) {
      return state;
    }
    List<Integer> trail = longTrails.get(state - network.edgeCount());
    return trail.get(trail.size() - 1);
  }

  private int stateOf(List<Integer> trail) {
    if (trail.size() == 1) {
      return trail.get(0);
    }
    if (!longTrails.contains(trail)) {
      longTrails.add(trail);
      labels.allow(network.edgeCount() + longTrails.size());
    }
    return network.edgeCount() + longTrails.indexOf(trail);
  }

  final class Run {
    private final SearchInput input;
    private final PhGraph graph;
    private final Exits exits;
    private final KindRules rules;
    private final Arrivals arrivals;
    private final @Nullable LowerBound bound;
    private final double leastS;

    /** How many destinations the potentials are aimed at. */
    private int aimedAt;

    /** The only edges that can still lead to an open destination; null while they are many. */
    private @Nullable Set<Integer> approaches;

    private Run(SearchInput input, List<Waypoint> destinations, @Nullable LowerBound bound) {
      this.input = input;
      this.bound = bound;
      graph = input.graph();
      exits = input.exits();
      rules = exits.rules();
      arrivals = new Arrivals(network, destinations, input.limitS());
      aimedAt = destinations.size();
      double[] costsS = {0};
      Aim wanted = bound == null || aimedAt > 1 ? null : new Aim(bound, exits, destinations.get(0));
      if (bound != null && (wanted == null || !wanted.equals(aim))) {
        if (aimedAt > 1) {
          costsS = bound.costsS(potentials, input, arrivals);
          arrivals.expect(costsS);
        }
        bound.aim(potentials, input, arrivals);
        aim = wanted;
      }
      leastS =
          aimedAt > 1 ? Arrays.stream(costsS).filter(Double::isFinite).max().orElse(0) : firstKey();
    }

    /** About the least that the dearest route can cost; 0 without a bound. */
    double leastS() {
      return leastS;
    }

    private double firstKey() {
      double least = Double.POSITIVE_INFINITY;
      for (SearchInput.Start start : input.starts()) {
        for (int edge : start.edges()) {
          least = Math.min(least, potentialS(edge));
        }
      }
      return least;
    }

    /** By destination, its best route or null. */
    @Nullable FoundRoute[] routes() {
      for (int k = 0; k < input.starts().size(); k++) {
        Approach approach = input.starts().get(k).approach();
        for (int edge : input.starts().get(k).edges()) {
          enter(-1 - k, -1, edge, approach.remainingS(), exits.penalty(approach.edge(), edge));
        }
      }
      while (!queue.isEmpty() && queue.topKey() <= KEY_ROUNDING * arrivals.lastKey()) {
        double key = queue.topKey();
        int state = queue.pop();
        if (labels.isSettled(state)
            || (approaches != null && !approaches.contains(edgeOf(state)))) {
          continue;
        }
        if (aimedAt < arrivals.count() && key(state) > KEY_ROUNDING * key) {
          push(state);
          continue;
        }
        labels.settle(state);
        expand(state);
        if (labels.settledCount() % STEPS_BETWEEN_CHECKS == 0) {
          check(key / KEY_ROUNDING);
        }
      }
      return arrivals.routes(labels, RouteSearch.this::edgeOf);
    }

    /** Aiming at fewer destinations only raises keys, so the queue is put right as it is read. */
    private void check(double key) {
      Cancellation.check();
      int open = arrivals.close(key);
      if (bound != null && open > 0 && open <= aimedAt / REAIM_FACTOR) {
        aimedAt = open;
        bound.aim(potentials, input, arrivals);
      }
      if (open < Arrivals.FEW_EDGES && Integer.bitCount(labels.settledCount()) == 1) {
        approaches = arrivals.approaches(network, exits, this::isFinal);
      }
    }

    /** Whether no state of an edge can be reached any sooner. */
    private boolean isFinal(int edge) {
      return labels.isSettled(edge) && (input.gate() == null || !rules.continuesSequence(edge));
    }

    private void expand(int state) {
      int edge = edgeOf(state);
      double exitS = labels.entryS(state) + labels.meanS(state);
      int penalties = labels.penalties(state);
      for (int turn = network.turnStart(edge), end = network.turnEnd(edge); turn < end; turn++) {
        int next = network.turnTo(turn);
        if (exits.allows(turn) && (!isFinal(next) || arrivals.endsOn(next))) {
          enter(state, turn, next, exitS, penalties + exits.penalty(turn));
        }
      }
    }

    /**
     * @param before a state, or −1 minus the index of a start
     * @param reachedS when the vehicle is at the junction, before the turn
     */
    private void enter(int before, int turn, int edge, double reachedS, int penalties) {
      long atMs = input.atMs() + (long) (1000 * reachedS);
      double openS = 0;
      int state = edge;
      SearchInput.Gate gate = input.gate();
      if (gate != null) {
        List<Integer> trail = trailOf(before);
        long openMs = gate.openFromMs(trail, edge, atMs);
        if (openMs == Notice.FOR_GOOD) {
          return;
        }
        openS = openMs > atMs ? (openMs - input.atMs()) / 1000.0 : 0;
        atMs = openMs;
        state = rules.continuesSequence(edge) ? stateOf(rules.extend(trail, edge)) : edge;
      }
      double meanS = graph.meanS(edge, atMs);
      if (arrivals.endsOn(edge)) {
        for (Arrivals.End end : arrivals.on(edge)) {
          double partS = end.share() * meanS;
          double entryS = Math.max(openS, reachedS + turnS(before, turn, edge, partS));
          arrivals.offer(end, before, entryS + partS, penalties);
        }
        if (arrivals.count() == 1) {
          return;
        }
      }
      double turnedS = reachedS + turnS(before, turn, edge, meanS);
      double entryS = turnedS > openS ? turnedS : openS;
      if (labels.improve(state, before, entryS, meanS, penalties)) {
        push(state);
      }
    }

    private void push(int state) {
      double key = key(state);
      if (key < Double.POSITIVE_INFINITY) {
        queue.push(state, key);
      }
    }

    private double key(int state) {
      return labels.entryS(state)
          + Exits.PENALTY_S * labels.penalties(state)
          + potentialS(edgeOf(state));
    }

    private double potentialS(int edge) {
      return bound == null ? 0 : potentials.secondsFrom(edge);
    }

    private double turnS(int before, int turn, int edge, double meanS) {
      return before >= 0
          ? graph.turnS(turn, labels.meanS(before), meanS)
          : input.starts().get(-1 - before).approach().turnS(graph, edge, meanS, input.atMs());
    }

    private List<Integer> trailOf(int before) {
      if (before < 0) {
        return input.starts().get(-1 - before).trail();
      }
      return before < network.edgeCount()
          ? List.of(before)
          : longTrails.get(before - network.edgeCount());
    }
  }
}
