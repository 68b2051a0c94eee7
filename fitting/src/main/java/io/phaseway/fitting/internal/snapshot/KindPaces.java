package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.KindMix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * How much slower each kind of vehicle is than the others on the same edges.
 *
 * <p>An edge's level is the mean over whoever drove it. A kind's time there is that level times the
 * kind's pace, over the mean pace of those who drove it. Paces are fitted by least squares to the
 * differences between kinds within each edge, so a kind that keeps to slow streets is not taken for
 * slow. Immutable.
 */
final class KindPaces {
  /** An edge's own mix of kinds counts against the fleet's as if that had been seen so often. */
  private static final double FLEET_MIX_WEIGHT = 0.5;

  private final Map<String, Double> paces = new HashMap<>();
  private final double fleetPace;

  /** The sums over all edges, which are kept current as their records are replaced. */
  static final class Sums {
    /**
     * The doubt that two kinds differ at all, in the unit of the weights: two traversals of 30 s.
     */
    private static final double PRIOR_WEIGHT = 1;

    /**
     * A longer edge says more, since a clock's second counts for less, but no more than one this
     * long.
     */
    private static final double FULL_EDGE_S = 30;

    private final Map<String, Double> weights = new TreeMap<>();

    /** By pair of kinds: the weight, and the weighted difference of the first from the second. */
    private final Map<List<String>, double[]> pairs = new HashMap<>();

    /** Adds an edge, or with a sign of -1 takes it out. */
    void count(KindMix mix, int sign) {
      double total = 0;
      for (KindMix.Share share : mix.shares()) {
        total += share.weight();
        weights.merge(share.kind(), sign * (double) share.weight(), Double::sum);
      }
      for (KindMix.Share one : mix.shares()) {
        for (KindMix.Share other : mix.shares()) {
          if (!one.equals(other)) {
            double oneS = Math.max(1, Math.expm1(one.meanLog()));
            double otherS = Math.max(1, Math.expm1(other.meanLog()));
            double weight =
                sign
                    * one.weight()
                    * other.weight()
                    / total
                    * Math.min(1, Math.sqrt(oneS * otherS) / FULL_EDGE_S);
            double[] sums =
                pairs.computeIfAbsent(List.of(one.kind(), other.kind()), unused -> new double[2]);
            sums[0] += weight;
            sums[1] += weight * Math.log(oneS / otherS);
          }
        }
      }
    }

    /** Null while no two kinds have driven the same edge. */
    @Nullable KindPaces fit() {
      if (pairs.isEmpty()) {
        return null;
      }
      List<String> kinds = List.copyOf(weights.keySet());
      SimpleMatrix normal = SimpleMatrix.identity(kinds.size()).scale(PRIOR_WEIGHT);
      SimpleMatrix moments = new SimpleMatrix(kinds.size(), 1);
      pairs.forEach(
          (pair, sums) -> {
            int one = kinds.indexOf(pair.get(0));
            normal.set(one, one, normal.get(one, one) + sums[0]);
            normal.set(one, kinds.indexOf(pair.get(1)), -sums[0]);
            moments.set(one, moments.get(one) + sums[1]);
          });
      return new KindPaces(kinds, normal.solve(moments), weights);
    }
  }

  private KindPaces(List<String> kinds, SimpleMatrix logPaces, Map<String, Double> weights) {
    IntStream.range(0, kinds.size())
        .forEach(k -> paces.put(kinds.get(k), Math.exp(logPaces.get(k))));
    fleetPace =
        weights.entrySet().stream()
                .mapToDouble(each -> each.getValue() * paces.getOrDefault(each.getKey(), 1.0))
                .sum()
            / weights.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /**
   * The factor on an edge's level for a kind. One that has never driven is like the fleet at large.
   */
  double factor(String kind, @Nullable EdgeRecord record) {
    double weight = FLEET_MIX_WEIGHT;
    double sum = weight * fleetPace;
    List<KindMix.Share> shares = record == null ? List.of() : record.kinds().shares();
    for (int k = 0; k < shares.size(); k++) {
      weight += shares.get(k).weight();
      sum += shares.get(k).weight() * paces.getOrDefault(shares.get(k).kind(), fleetPace);
    }
    return paces.getOrDefault(kind, fleetPace) * weight / sum;
  }
}
