package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a solve covers, each at a <em>place</em>, with the turns between them. An edge's
 * least-mean successor has an earlier place and is the first of its turns.
 */
public final class Corridor {
  private final MeanTree tree;
  private final int[] ranks;
  private final int[] turnStart;
  private final int[] turns;
  private final int[] next;
  private final float[] turnsS;

  /** Takes the edges of these ascending ranks, which include each one's best successor. */
  Corridor(MeanTree tree, int[] ranks) {
    this.tree = tree;
    this.ranks = ranks;
    Network network = tree.graph().network();

    int[] places = new int[tree.found()];
    int most = 0;
    for (int place = 0; place < ranks.length; place++) {
      places[ranks[place]] = place + 1;
      most += network.turnEnd(edge(place)) - network.turnStart(edge(place));
    }
    turnStart = new int[ranks.length + 1];
    turns = new int[most];
    next = new int[most];
    turnsS = new float[most];
    int count = 0;
    for (int place = 0; place < ranks.length; place++) {
      int edge = edge(place);
      int best = tree.next(edge);
      if (best >= 0) {
        int first = count++;
        for (int turn = network.turnStart(edge), end = network.turnEnd(edge); turn < end; turn++) {
          int to = network.turnTo(turn);
          int rank = tree.rank(to);
          if (rank >= 0 && places[rank] > 0 && tree.isRival(edge, turn)) {
            int slot = to == best ? first : count++;
            turnsS[slot] = (float) tree.turnS(turn, edge, to);
            turns[slot] = turn;
            next[slot] = places[rank] - 1;
          }
        }
      }
      turnStart[place + 1] = count;
    }
  }

  /** Every edge that leads to the tree's destination. */
  public static Corridor whole(MeanTree tree) {
    tree.complete();
    return new Corridor(tree, IntStream.range(0, tree.found()).toArray());
  }

  public PhGraph graph() {
    return tree.graph();
  }

  public int size() {
    return ranks.length;
  }

  public int edge(int place) {
    return tree.edge(ranks[place]);
  }

  /** The edge's place, or a negative number. */
  public int place(int edge) {
    return Arrays.binarySearch(ranks, tree.rank(edge));
  }

  public Shape shape(int place) {
    return tree.graph().shape(edge(place));
  }

  public double meanS(int place) {
    return tree.meanS(edge(place));
  }

  public double level(int place) {
    return meanS(place) / shape(place).mean();
  }

  /** The mean time of the least-mean route that starts with the edge. */
  public double fixedS(int place) {
    return tree.toGoS(edge(place));
  }

  int penalties(int place) {
    return tree.penalties(edge(place));
  }

  /**
   * The turns out of a place are in slots from this up to {@link #turnEnd}; none at the
   * destination.
   */
  public int turnStart(int place) {
    return turnStart[place];
  }

  public int turnEnd(int place) {
    return turnStart[place + 1];
  }

  /** The network's number for the turn in a slot. */
  public int turn(int slot) {
    return turns[slot];
  }

  /** The place that the turn in a slot leads to. */
  public int next(int slot) {
    return next[slot];
  }

  /** The time of the turn in a slot. */
  public double turnS(int slot) {
    return turnsS[slot];
  }

  double @Nullable [] transfer(int slot) {
    return tree.graph().transfer(turns[slot]);
  }
}
