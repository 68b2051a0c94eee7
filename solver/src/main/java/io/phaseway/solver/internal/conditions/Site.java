package io.phaseway.solver.internal.conditions;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.waiting.Chain;
import io.phaseway.solver.internal.waiting.Stopping;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * A lift bridge, gate or ferry: the time on some edges out of a node depends on its state.
 *
 * @param timesS by edge and state
 * @param state the state now, or -1 if it is not known
 */
public record Site(
    int node, double stepS, Chain chain, Map<Integer, double[]> timesS, int state, long stateAtMs) {
  /** What a rule gives in place of an edge. */
  public static final int WAIT = -1;

  private static final int MOST_STEPS = 50_000;
  private static final int FORGOTTEN_STEPS = 2000;
  private static final double NEGLIGIBLE = 1e-6;

  /** A state stands until its chain makes that this unlikely, and for half an hour at least. */
  private static final double INCREDIBLE = 1e-4;

  private static final long STATE_STANDS_MS = 1_800_000;

  /** When a known state becomes unknown, unless it is reported again. */
  long stateExpiryMs() {
    double steps = Math.log(INCREDIBLE) / Math.min(-1e-6, Math.log(chain.chance(state, state)));
    return stateAtMs + Math.max(STATE_STANDS_MS, (long) (1000 * steps * stepS));
  }

  /** The site at an instant, with no further report. */
  Site at(long atMs) {
    return state < 0 || atMs < stateExpiryMs()
        ? this
        : new Site(node, stepS, chain, timesS, -1, stateAtMs);
  }

  /** When to leave, and by which edge. */
  public interface Rule {
    int edge(int stepsWaited, int state);
  }

  /** The time that the site sets for an edge; 0 for one that keeps its learned time. */
  public double timeS(int edge, int inState) {
    double[] byState = timesS.get(edge);
    return byState == null ? 0 : byState[inState];
  }

  public BitSet edges() {
    BitSet edges = new BitSet();
    timesS.keySet().forEach(edges::set);
    return edges;
  }

  /** The chance of each state so many seconds from now. */
  public double[] ahead(double seconds) {
    double steps = seconds / stepS;
    if (state < 0 || steps > FORGOTTEN_STEPS) {
      return chain.steady();
    }
    double[] before = new double[chain.states()];
    before[state] = 1;
    for (; steps >= 1; steps--) {
      before = chain.step(before);
    }
    double[] after = chain.step(before);
    for (int m = 0; m < after.length; m++) {
      after[m] = before[m] + steps * (after[m] - before[m]);
    }
    return after;
  }

  /**
   * By edge, the time of waiting and of the site's own edges, for a vehicle that follows a rule.
   */
  public Map<Integer, Delays> departures(double[] onArrival, Rule rule) {
    Map<Integer, Delays> departures = new TreeMap<>();
    double[] waiting = onArrival.clone();
    double left = 1;
    for (int step = 0; step < MOST_STEPS && left > NEGLIGIBLE; step++) {
      for (int m = 0; m < waiting.length; m++) {
        int edge = waiting[m] > 0 ? rule.edge(step, m) : WAIT;
        if (edge != WAIT) {
          departures
              .computeIfAbsent(edge, unused -> new Delays())
              .add(step * stepS + timeS(edge, m), waiting[m]);
          left -= waiting[m];
          waiting[m] = 0;
        }
      }
      waiting = chain.step(waiting);
    }
    return departures;
  }

  /**
   * By edge, its time for a vehicle that meets the steady state and waits for that edge at best.
   */
  Map<Integer, Shape> prices() {
    Map<Integer, Shape> prices = new HashMap<>();
    timesS.forEach(
        (edge, byState) -> {
          BitSet waits = Stopping.byPolicyIteration(chain, byState, stepS).waits();
          prices.put(
              edge,
              requireNonNull(
                      departures(chain.steady(), (step, m) -> waits.get(m) ? WAIT : edge).get(edge))
                  .shape());
        });
    return prices;
  }

  /** The graph in which this site's edges take no time, to which its delays can be added. */
  public PhGraph without(PhGraph graph) {
    return fixing(graph, timesS::containsKey, 0);
  }

  /**
   * The graph for a vehicle that is on one of this site's edges, and so has done its waiting. If
   * the state has been reported since it entered, it is taken to have left in the best one.
   */
  public PhGraph entered(PhGraph graph, int edge, long enteredMs) {
    double[] byState = timesS.get(edge);
    if (byState == null) {
      return graph;
    }
    return fixing(
        graph,
        other -> other == edge,
        state >= 0 && stateAtMs <= enteredMs
            ? byState[state]
            : Arrays.stream(byState).min().orElseThrow());
  }

  private static PhGraph fixing(PhGraph graph, IntPredicate edges, double seconds) {
    Delays time = new Delays();
    time.add(seconds, 1);
    Shape shape = time.shape();
    return new PricedGraph(graph, edge -> edges.test(edge) ? shape : null);
  }
}
