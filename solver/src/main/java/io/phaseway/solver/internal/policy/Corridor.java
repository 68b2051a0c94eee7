package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a solve covers, each at an <em>index</em>, with the turns between them. An edge's
 * least-mean successor has an earlier index and is the first of its turns.
 */
public final class Corridor {
  private final MeanTree tree;
  private final int[] edges;

  /** By rank, the index plus 1. */
  private final int[] indexes;

  private final int[] turnStart;
  private final int[] turns;
  private final int[] next;
  private final float[] turnsS;

  /**
   * Takes the edges of these ranks, which include each one's best successor, the nearest to the
   * destination first.
   */
  Corridor(MeanTree tree, int[] ranks) {
    this.tree = tree;
    Network network = tree.graph().network();
    long[] keys = new long[ranks.length];
    Arrays.setAll(
        keys,
        k -> (long) Float.floatToIntBits((float) tree.cost(tree.edge(ranks[k]))) << 32 | ranks[k]);
    Arrays.sort(keys);
    edges = Arrays.stream(keys).mapToInt(key -> tree.edge((int) key)).toArray();
    indexes = new int[tree.found()];
    int most = 0;
    for (int index = 0; index < ranks.length; index++) {
      indexes[tree.rank(edge(index))] = index + 1;
      most += network.turnEnd(edge(index)) - network.turnStart(edge(index));
    }
    turnStart = new int[ranks.length + 1];
    turns = new int[most];
    next = new int[most];
    turnsS = new float[most];
    int count = 0;
    for (int index = 0; index < ranks.length; index++) {
      int edge = edge(index);
      int best = tree.next(edge);
      if (best >= 0) {
        int first = count++;
        for (int turn = network.turnStart(edge), end = network.turnEnd(edge); turn < end; turn++) {
          int to = network.turnTo(turn);
          int rank = tree.rank(to);
          if (rank >= 0 && indexes[rank] > 0 && tree.isRival(edge, turn)) {
            int slot = to == best ? first : count++;
            turnsS[slot] = (float) tree.turnS(turn, edge, to);
            turns[slot] = turn;
            next[slot] = indexes[rank] - 1;
          }
        }
      }
      turnStart[index + 1] = count;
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
    return edges.length;
  }

  public int edge(int index) {
    return edges[index];
  }

  /** The edge's index, or a negative number. */
  public int index(int edge) {
    int rank = tree.rank(edge);
    return rank < 0 || rank >= indexes.length ? -1 : indexes[rank] - 1;
  }

  public Shape shape(int index) {
    return tree.graph().shape(edge(index));
  }

  public double meanS(int index) {
    return tree.meanS(edge(index));
  }

  public double level(int index) {
    return meanS(index) / shape(index).mean();
  }

  /** The mean time of the least-mean route that starts with the edge. */
  public double fixedS(int index) {
    return tree.toGoS(edge(index));
  }

  int penalties(int index) {
    return tree.penalties(edge(index));
  }

  /**
   * The turns out of an index are in slots from this up to {@link #turnEnd}; none at the
   * destination.
   */
  public int turnStart(int index) {
    return turnStart[index];
  }

  public int turnEnd(int index) {
    return turnStart[index + 1];
  }

  /** The network's number for the turn in a slot. */
  public int turn(int slot) {
    return turns[slot];
  }

  /** The index that the turn in a slot leads to. */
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
