package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The least-mean ways from one origin to everywhere: Dijkstra's algorithm over turns, with the
 * costs of {@link MeanTree} laid out flat once for many origins. Not for several threads.
 */
final class OutwardSearch {
  private static final Ending NO_ENDING = new Ending(-1, -1, Double.POSITIVE_INFINITY);

  private final Network network;
  private final PhGraph graph;
  private final long atMs;
  private final float[] meansS;

  /** By turn: the edge before it and the turn itself; infinite if it may not be taken. */
  private final float[] stepsS;

  /**
   * By edge: the cost until it is entered, and the edge before, or -1 minus the question it began
   * with.
   */
  private final float[] enteredS;

  private final int[] before;
  private final BitSet settled = new BitSet();
  private EdgeQueue queue = new EdgeQueue();

  private List<Question> questions = List.of();

  /** A way's last edge, what comes before it, and its cost. */
  private record Ending(int edge, int before, double seconds) {}

  /** A route from the junction of one of the questions. */
  record Way(int question, int[] route) {}

  OutwardSearch(PhGraph graph, Exits exits, long atMs) {
    this.graph = graph;
    this.atMs = atMs;
    network = graph.network();
    meansS = new float[network.edgeCount()];
    enteredS = new float[meansS.length];
    before = new int[meansS.length];
    for (int edge = 0; edge < meansS.length; edge++) {
      meansS[edge] = (float) graph.meanS(edge, atMs);
    }
    stepsS = new float[network.turnCount()];
    for (int turn = 0; turn < stepsS.length; turn++) {
      double meanS = meansS[network.turnFrom(turn)];
      stepsS[turn] =
          exits.allows(turn)
              ? (float)
                  (meanS
                      + graph.turnS(turn, meanS, meansS[network.turnTo(turn)])
                      + Exits.PENALTY_S * exits.penalty(turn))
              : Float.POSITIVE_INFINITY;
    }
  }

  /** Begins anew, from the directions in which a vehicle can set off. */
  void start(List<Question> questions) {
    this.questions = questions;
    Arrays.fill(enteredS, Float.POSITIVE_INFINITY);
    settled.clear();
    queue = new EdgeQueue();
    for (int k = 0; k < questions.size(); k++) {
      for (int edge : questions.get(k).choices()) {
        reach(edge, -1 - k, (float) firstS(k, edge, meansS[edge]));
      }
    }
  }

  /** Searches as far as this destination needs; null if no way leads there. */
  @Nullable Way to(List<Place> ends) {
    Ending best = NO_ENDING;
    while (true) {
      for (Place end : ends) {
        best = enteredS[end.edge()] < Float.POSITIVE_INFINITY ? ending(end, best) : best;
      }
      if (queue.isEmpty() || queue.topKey() >= best.seconds) {
        return best.edge < 0 ? null : way(best);
      }
      for (int step = 0; step < 64 && !queue.isEmpty(); step++) {
        expand(queue.pop());
      }
    }
  }

  /**
   * The best way known to a place, or the {@code rival}. The turn into a part of an edge is priced
   * for that part.
   */
  private Ending ending(Place end, Ending rival) {
    int edge = end.edge();
    double partS = end.fraction() * meansS[edge];
    Ending best = rival;
    if (before[edge] < 0) {
      double seconds = firstS(-1 - before[edge], edge, partS) + partS;
      best = seconds < best.seconds ? new Ending(edge, before[edge], seconds) : best;
    }
    for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
      int turn = network.turnIn(k);
      int from = network.turnFrom(turn);
      if (settled.get(from)) {
        double seconds =
            enteredS[from]
                + stepsS[turn]
                - graph.turnS(turn, meansS[from], meansS[edge])
                + graph.turnS(turn, meansS[from], partS)
                + partS;
        best = seconds < best.seconds ? new Ending(edge, from, seconds) : best;
      }
    }
    return best;
  }

  /** The cost until a question's vehicle enters an edge out of its junction. */
  private double firstS(int question, int edge, double meanS) {
    Approach approach = questions.get(question).approach();
    return approach.remainingS()
        + approach.turnS(graph, edge, meanS, atMs)
        + Exits.PENALTY_S * questions.get(question).exits().penalty(approach.edge(), edge);
  }

  private void expand(int edge) {
    if (!settled.get(edge)) {
      settled.set(edge);
      for (int turn = network.turnStart(edge), end = network.turnEnd(edge); turn < end; turn++) {
        reach(network.turnTo(turn), edge, enteredS[edge] + stepsS[turn]);
      }
    }
  }

  private void reach(int edge, int from, float seconds) {
    if (seconds < enteredS[edge] && !settled.get(edge)) {
      enteredS[edge] = seconds;
      before[edge] = from;
      queue.push(edge, seconds);
    }
  }

  private Way way(Ending ending) {
    int length = 1;
    int edge = ending.before;
    for (; edge >= 0; edge = before[edge]) {
      length++;
    }
    int[] route = new int[length];
    route[length - 1] = ending.edge;
    for (int k = length - 2, at = ending.before; k >= 0; at = before[at]) {
      route[k--] = at;
    }
    return new Way(-1 - edge, route);
  }
}
