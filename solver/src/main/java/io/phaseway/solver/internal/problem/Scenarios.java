package io.phaseway.solver.internal.problem;

import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Sets of closed edges of which exactly one is true.
 *
 * @param closedIn for each edge that any scenario closes, the set of those that do
 */
public record Scenarios(double[] probabilities, Map<Integer, Long> closedIn) {
  public static final int MOST = Long.SIZE;

  /** Reads the list {@code scenarios}. */
  public static Scenarios read(Fields root, Network network) {
    List<Fields> entries = root.objects("scenarios", MOST);
    double[] probabilities = new double[entries.size()];
    Map<Integer, Long> closedIn = new TreeMap<>();
    for (int k = 0; k < probabilities.length; k++) {
      Fields entry = entries.get(k);
      probabilities[k] = entry.number("probability");
      for (String id : entry.ids("closed")) {
        closedIn.merge(entry.placing(() -> network.requireEdge(id)), 1L << k, (a, b) -> a | b);
      }
    }
    return new Scenarios(
        root.distribution(probabilities, "the scenarios' probabilities"), closedIn);
  }

  /** The scenarios whose probability is above 0. */
  public long possible() {
    return IntStream.range(0, probabilities.length)
        .filter(k -> probabilities[k] > 0)
        .mapToLong(k -> 1L << k)
        .sum();
  }

  public double mass(long set) {
    double mass = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      mass += probabilities[Long.numberOfTrailingZeros(rest)];
    }
    return mass;
  }

  public static int[] members(long set) {
    return BitSet.valueOf(new long[] {set}).stream().toArray();
  }
}
