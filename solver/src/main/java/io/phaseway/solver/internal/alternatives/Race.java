package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Draws a set of edges once and finds the fastest of all the routes that they make up.
 *
 * <p>Edges are laid out in the order in which a trip meets them, so one sweep without a heap nearly
 * always does; a turn that improves an earlier edge sends the sweep back. A slot is an edge in one
 * regime. Each edge has one uniform draw, which picks its regime from the row of whichever turn
 * leads in: every route then has exactly the PH-graph's distribution, and routes share an edge's
 * time whenever they share its regime.
 */
final class Race {
  private final EdgeTimes times;
  private final int[] edges;
  private final double[] meansS;
  private final int[] slotStart;
  private final int[] slotPlace;
  private final int[] turnStart;
  private final int[] turns;
  private final int[] turnPlace;
  private final int[] starts;
  private final int[] finishSlots;
  private final double[] uniforms;
  private final double[] drawnS;
  private final double[] enteredS;
  private final int[] cameFrom;
  private final boolean[] stale;
  private double winnerS;

  Race(Crossing crossing, BitSet chosen) {
    times = crossing.times;
    Network network = crossing.network;
    edges =
        chosen.stream()
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    edge -> crossing.outward.seconds()[edge] - crossing.homeward.seconds()[edge]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] places = new int[network.edgeCount()];
    slotStart = new int[edges.length + 1];
    turnStart = new int[edges.length + 1];
    IntStream.Builder kept = IntStream.builder();
    for (int place = 0; place < edges.length; place++) {
      int edge = edges[place];
      places[edge] = place;
      slotStart[place + 1] = slotStart[place] + times.regimes(edge);
      turnStart[place + 1] = turnStart[place];
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        if (chosen.get(network.turnTo(turn)) && crossing.allows(turn)) {
          kept.add(turn);
          turnStart[place + 1]++;
        }
      }
    }
    turns = kept.build().toArray();
    turnPlace = Arrays.stream(turns).map(turn -> places[network.turnTo(turn)]).toArray();
    meansS = Arrays.stream(edges).mapToDouble(edge -> crossing.meansS[edge]).toArray();
    starts =
        Arrays.stream(crossing.firstEdges).filter(chosen::get).map(edge -> places[edge]).toArray();
    slotPlace = new int[slotStart[edges.length]];
    for (int place = 0; place < edges.length; place++) {
      Arrays.fill(slotPlace, slotStart[place], slotStart[place + 1], place);
    }
    finishSlots =
        IntStream.range(0, slotPlace.length)
            .filter(slot -> network.to(edges[slotPlace[slot]]) == crossing.to)
            .toArray();
    uniforms = new double[edges.length];
    drawnS = new double[slotPlace.length];
    enteredS = new double[slotPlace.length];
    cameFrom = new int[slotPlace.length];
    stale = new boolean[slotPlace.length];
  }

  /** Draws anew, and returns the fastest route. */
  int[] run(RandomGenerator random) {
    Arrays.fill(enteredS, Double.POSITIVE_INFINITY);
    Arrays.fill(drawnS, -1);
    for (int place = 0; slotPlace.length > edges.length && place < edges.length; place++) {
      uniforms[place] = random.nextDouble();
    }
    for (int place : starts) {
      enter(place, -1, -1, 0);
    }
    int slot = 0;
    while (slot < stale.length) {
      slot = stale[slot] ? leave(slot, random) : slot + 1;
    }
    int last = -1;
    winnerS = Double.POSITIVE_INFINITY;
    for (int finish : finishSlots) {
      if (enteredS[finish] + drawnS[finish] < winnerS) {
        winnerS = enteredS[finish] + drawnS[finish];
        last = finish;
      }
    }
    return routeTo(last);
  }

  /** The time of the last run's fastest route. */
  double winnerS() {
    return winnerS;
  }

  /** Passes a slot's time on, and returns the slot at which the sweep goes on. */
  private int leave(int slot, RandomGenerator random) {
    int place = slotPlace[slot];
    stale[slot] = false;
    if (drawnS[slot] < 0) {
      drawnS[slot] = times.draw(edges[place], slot - slotStart[place], meansS[place], random);
    }
    double leftS = enteredS[slot] + drawnS[slot];
    int resume = slot + 1;
    for (int k = turnStart[place]; k < turnStart[place + 1]; k++) {
      resume = Math.min(resume, enter(turnPlace[k], turns[k], slot, leftS));
    }
    return resume;
  }

  /** The slot that this way in improves, or a number past all slots. */
  private int enter(int place, int turn, int before, double atS) {
    int slot = slotStart[place];
    if (slotStart[place + 1] - slot > 1) {
      int regimeBefore = before < 0 ? 0 : before - slotStart[slotPlace[before]];
      slot += times.regime(edges[place], turn, regimeBefore, uniforms[place]);
    }
    if (atS >= enteredS[slot]) {
      return Integer.MAX_VALUE;
    }
    enteredS[slot] = atS;
    cameFrom[slot] = before;
    stale[slot] = true;
    return slot;
  }

  private int[] routeTo(int last) {
    int length = 0;
    for (int slot = last; slot >= 0; slot = cameFrom[slot]) {
      length++;
    }
    int[] route = new int[length];
    for (int slot = last; slot >= 0; slot = cameFrom[slot]) {
      route[--length] = edges[slotPlace[slot]];
    }
    return route;
  }
}
