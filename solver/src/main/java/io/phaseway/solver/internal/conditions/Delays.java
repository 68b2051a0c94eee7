package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.HyperErlang;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A distribution of seconds, kept as lumps about 4% wide. */
public final class Delays {
  private static final double BINS_PER_LOG = 25;
  private static final int REGIMES = 4;
  private static final int MOST_PHASES = 400;

  private final Map<Long, Lump> bins = new TreeMap<>();

  /** A probability with the mean and variance of its times. */
  public record Lump(double mass, double meanS, double variance) {
    Lump plus(Lump other) {
      double total = mass + other.mass;
      return new Lump(
          total,
          (mass * meanS + other.mass * other.meanS) / total,
          (mass * variance + other.mass * other.variance + lostTo(other)) / total);
    }

    /** The sum of squares that merging would hide. */
    double lostTo(Lump other) {
      return mass * other.mass / (mass + other.mass) * Math.pow(meanS - other.meanS, 2);
    }
  }

  void add(double seconds, double mass) {
    bins.merge(
        Math.round(BINS_PER_LOG * Math.log1p(seconds)), new Lump(mass, seconds, 0), Lump::plus);
  }

  public List<Lump> lumps() {
    return new ArrayList<>(bins.values());
  }

  public double mass() {
    return bins.values().stream().mapToDouble(Lump::mass).sum();
  }

  /** A few Erlang branches with the same mean, by merging the closest lumps. */
  HyperErlang shape() {
    List<Lump> lumps = lumps();
    while (lumps.size() > REGIMES) {
      int closest =
          IntStream.range(1, lumps.size())
              .boxed()
              .min(Comparator.comparingDouble(k -> lumps.get(k).lostTo(lumps.get(k - 1))))
              .orElseThrow();
      lumps.set(closest - 1, lumps.get(closest - 1).plus(lumps.remove(closest)));
    }
    double total = mass();
    int[] orders =
        lumps.stream()
            .mapToInt(
                lump ->
                    (int)
                        Math.max(
                            1,
                            Math.min(
                                MOST_PHASES, Math.pow(lump.meanS(), 2) / (1e-9 + lump.variance()))))
            .toArray();
    return new HyperErlang(
        0,
        lumps.stream().mapToDouble(lump -> lump.mass() / total).toArray(),
        orders,
        IntStream.range(0, orders.length)
            .mapToDouble(k -> orders[k] / Math.max(1e-3, lumps.get(k).meanS()))
            .toArray());
  }
}
