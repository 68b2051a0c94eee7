package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Draws a set of edges once and finds the fastest of all the routes that they make up.
 *
 * <p>It is A*, guided by the edges' fixed delays, on a compact copy of the candidates, drawing each
 * time as it is met. A slot is an edge in one regime. Each edge has one uniform draw, which picks
 * its regime from the row of whichever turn leads in: every route then has exactly the PH-graph's
 * distribution, and routes share an edge's time whenever they share its regime.
 */
final class FastestRouteSampler {
  private final EdgeTimes times;
  private final int[] edges;
  private final double[] levels;
  private final double[] leastToGoS;
  private final int[] slotStart;
  private final int[] slotPlace;
  private final int[] turnStart;

  private final int[] turnPlace;

  /** The regimes' chances, in a row for each turn and regime before it, and then for each start. */
  private final float[] chances;

  private final int[] firstRow;
  private final int[] starts;
  private final boolean[] finishes;
  private final double[] uniforms;
  private final double[] leftS;
  private final int[] cameFrom;

  private double winnerS;

  FastestRouteSampler(Crossing crossing, Candidates.Choice chosen) {
    times = crossing.times;
    Network network = crossing.network;
    edges = chosen.edges();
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
        if (chosen.turns().get(turn)) {
          kept.add(turn);
          turnStart[place + 1]++;
        }
      }
    }
    int[] turns = kept.build().toArray();
    turnPlace = Arrays.stream(turns).map(turn -> places[network.turnTo(turn)]).toArray();
    levels =
        Arrays.stream(edges)
            .mapToDouble(edge -> times.level(edge, crossing.meansS[edge]))
            .toArray();
    leastToGoS =
        Arrays.stream(edges).mapToDouble(edge -> crossing.leastToGoS[network.to(edge)]).toArray();
    starts =
        IntStream.range(0, edges.length)
            .filter(place -> network.from(edges[place]) == crossing.from)
            .toArray();
    slotPlace = new int[slotStart[edges.length]];
    for (int place = 0; place < edges.length; place++) {
      Arrays.fill(slotPlace, slotStart[place], slotStart[place + 1], place);
    }
    finishes = new boolean[edges.length];
    for (int place = 0; place < edges.length; place++) {
      finishes[place] = network.to(edges[place]) == crossing.to;
    }
    firstRow = new int[turns.length + starts.length + 1];
    chances = tabulate(turns);
    uniforms = new double[edges.length];
    leftS = new double[slotPlace.length];
    cameFrom = new int[slotPlace.length];
  }

  private float[] tabulate(int[] turns) {
    DoubleStream.Builder rows = DoubleStream.builder();
    int way = 0;
    for (int place = 0; place < edges.length; place++) {
      for (; way < turnStart[place + 1]; way++) {
        addRows(rows, way, turnPlace[way], turns[way], regimes(place));
      }
    }
    for (int start : starts) {
      addRows(rows, way++, start, -1, 1);
    }
    double[] exact = rows.build().toArray();
    float[] table = new float[exact.length];
    for (int k = 0; k < table.length; k++) {
      table[k] = (float) exact[k];
    }
    return table;
  }

  private void addRows(DoubleStream.Builder rows, int way, int place, int turn, int regimesBefore) {
    for (int cell = 0; cell < regimesBefore * regimes(place); cell++) {
      rows.add(times.chance(edges[place], cell % regimes(place), turn, cell / regimes(place)));
    }
    firstRow[way + 1] = firstRow[way] + regimesBefore * regimes(place);
  }

  private int regimes(int place) {
    return slotStart[place + 1] - slotStart[place];
  }

  /** Draws anew, and returns the fastest route. */
  int[] run(RandomGenerator random) {
    Arrays.fill(leftS, -1);
    Arrays.fill(uniforms, -1);
    EdgeQueue queue = new EdgeQueue();
    for (int k = 0; k < starts.length; k++) {
      enter(starts[k], firstRow[turnPlace.length + k], -1, queue, random);
    }
    int slot = queue.pop();
    for (int place = slotPlace[slot]; !finishes[place]; place = slotPlace[slot]) {
      for (int k = turnStart[place]; k < turnStart[place + 1]; k++) {
        int row = firstRow[k] + (slot - slotStart[place]) * regimes(turnPlace[k]);
        enter(turnPlace[k], row, slot, queue, random);
      }
      slot = queue.pop();
    }
    winnerS = leftS[slot];
    return routeTo(slot);
  }

  /** The time of the last run's fastest route. */
  double winnerS() {
    return winnerS;
  }

  /**
   * Slots that end at one junction leave the queue in order of time, so the first way into a slot
   * is its best.
   */
  private void enter(int place, int row, int before, EdgeQueue queue, RandomGenerator random) {
    int regime = 0;
    int last = regimes(place) - 1;
    if (last > 0) {
      uniforms[place] = uniforms[place] < 0 ? random.nextDouble() : uniforms[place];
      for (double rest = uniforms[place];
          regime < last && rest >= chances[row + regime];
          regime++) {
        rest -= chances[row + regime];
      }
    }
    int slot = slotStart[place] + regime;
    if (leftS[slot] < 0) {
      leftS[slot] =
          (before < 0 ? 0 : leftS[before])
              + levels[place] * times.draw(edges[place], regime, random);
      cameFrom[slot] = before;
      queue.push(slot, leftS[slot] + leastToGoS[place]);
    }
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
