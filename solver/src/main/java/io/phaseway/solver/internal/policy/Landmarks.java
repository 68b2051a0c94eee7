package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Exits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The times from every edge to a few far junctions, by which a search heads for one vehicle instead
 * of spreading in all directions: Goldberg and Harrelson's A* with landmarks. No way between two
 * edges is shorter than the difference of their times to a landmark.
 *
 * <p>That is exact only at the prices that were measured. So the times are renewed as they age, and
 * in between follow the change of the network as a whole. One object serves the searches over one
 * set of {@link Exits}, on any number of threads.
 */
public final class Landmarks {
  private static final int COUNT = 16;

  /** Each costs a look-up for every edge that is met, so a search takes only its best. */
  private static final int USED = 4;

  /** Searches must rank the network so many times over to pay for measuring one landmark. */
  private static final int PRICE = 2;

  private static final long RENEWED_MS = 60_000;
  private static final long USABLE_MS = 300_000;
  private static final int SAMPLED_EDGES = 256;

  /** The last edges of recent searches, among which landmarks are chosen: they can be reached. */
  private final int[] ends = new int[256];

  private volatile List<Landmark> landmarks = List.of();
  private long searches;
  private long ranked;

  /** By edge; the {@code seconds} are NaN where there is no way. */
  private record Landmark(float[] seconds, short[] penalties, double[] sampleS, long atMs) {
    /**
     * What its times are worth now that the sampled edges take {@code nowS}. Where those changed
     * unevenly, the best way finds the ones that gained, so their mean deviation is taken off.
     */
    double scale(double[] nowS) {
      double thenS = 0;
      double sumS = 0;
      for (int k = 0; k < nowS.length; k++) {
        thenS += sampleS[k];
        sumS += nowS[k];
      }
      double deviationS = 0;
      for (int k = 0; k < nowS.length; k++) {
        deviationS += Math.abs(nowS[k] - sumS / thenS * sampleS[k]);
      }
      return Math.max(0, sumS - deviationS) / thenS;
    }

    double cost(int edge, double scale) {
      return scale * seconds[edge] + Exits.PENALTY_S * penalties[edge];
    }
  }

  private record Bound(Landmark landmark, double scale, double startCost) {
    static Bound of(Landmark landmark, double scale, int[] starts) {
      return new Bound(
          landmark,
          scale,
          Arrays.stream(starts).mapToDouble(edge -> landmark.cost(edge, scale)).min().orElse(0));
    }

    double to(int edge) {
      double cost = startCost - landmark.cost(edge, scale);
      return cost > 0 ? cost : 0;
    }
  }

  /**
   * A tree that is good for these {@code starts} alone; null while there are too few landmarks, as
   * there always are for a small fleet.
   */
  public @Nullable MeanTree aimedTree(
      PhGraph graph, Exits exits, Waypoint destination, int[] starts, long atMs) {
    List<Landmark> usable =
        landmarks.stream().filter(each -> Math.abs(atMs - each.atMs) <= USABLE_MS).toList();
    if (usable.size() < USED) {
      return null;
    }
    double[] sampleS = sampleS(graph, atMs);
    int end = destination.ends(graph.network()).stream().mapToInt(Place::edge).findAny().orElse(0);
    Bound[] best =
        usable.stream()
            .map(each -> Bound.of(each, each.scale(sampleS), starts))
            .sorted(Comparator.comparingDouble(bound -> -bound.to(end)))
            .limit(USED)
            .toArray(Bound[]::new);
    IntToDoubleFunction bounds =
        edge -> {
          double most = 0;
          for (Bound bound : best) {
            double cost = bound.to(edge);
            most = cost > most ? cost : most;
          }
          return most;
        };
    return new MeanTree(graph, exits, destination, atMs, atMs, bounds);
  }

  /** Counts a search that is done, and at times measures a landmark that is missing or old. */
  public synchronized void noteSearch(MeanTree search) {
    if (search.found() == 0) {
      return;
    }
    ends[(int) (searches++ % ends.length)] = search.edge(0);
    ranked += search.found();
    if (ranked < (long) PRICE * search.graph().network().edgeCount()) {
      return;
    }
    ranked = 0;
    List<Landmark> kept = new ArrayList<>(landmarks);
    if (kept.size() == COUNT && Math.abs(search.nowMs() - kept.remove(0).atMs) < RENEWED_MS) {
      return;
    }
    int farthest =
        Arrays.stream(ends)
            .limit(searches)
            .boxed()
            .max(Comparator.comparingDouble(edge -> nearestS(kept, edge)))
            .orElseThrow();
    kept.add(measure(search.graph(), search.exits(), farthest, search.nowMs()));
    landmarks = List.copyOf(kept);
  }

  private static double nearestS(List<Landmark> landmarks, int edge) {
    return landmarks.stream()
        .mapToDouble(each -> each.seconds[edge])
        .filter(Double::isFinite)
        .min()
        .orElse(0);
  }

  private static Landmark measure(PhGraph graph, Exits exits, int end, long atMs) {
    MeanTree tree =
        new MeanTree(graph, exits, Waypoint.junction(graph.network().to(end)), atMs, atMs);
    tree.complete();
    float[] seconds = new float[graph.network().edgeCount()];
    short[] penalties = new short[seconds.length];
    for (int edge = 0; edge < seconds.length; edge++) {
      seconds[edge] = tree.rank(edge) < 0 ? Float.NaN : (float) tree.toGoS(edge);
      penalties[edge] = (short) tree.penalties(edge);
    }
    return new Landmark(seconds, penalties, sampleS(graph, atMs), atMs);
  }

  private static double[] sampleS(PhGraph graph, long atMs) {
    long edges = graph.network().edgeCount();
    double[] sampleS = new double[SAMPLED_EDGES];
    Arrays.setAll(sampleS, k -> graph.meanS((int) (k * edges / SAMPLED_EDGES), atMs));
    return sampleS;
  }
}
