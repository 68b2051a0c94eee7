package io.phaseway.solver.internal.conditions;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The slow part of the conditions: the closed edges, and the long-run times of sites' edges. */
final class OpenRoads implements Conditions {
  /** Learned transitions move a little with every report, which is not worth solving again for. */
  private static final double SAME_PRICE = 0.03;

  private final BitSet closed;
  private final Map<Integer, Shape> prices;
  private final IntFunction<@Nullable Shape> lookup;
  private volatile @Nullable PricedGraph latest;

  OpenRoads(BitSet closed, Map<Integer, Shape> prices) {
    this.closed = closed;
    this.prices = prices;
    BitSet priced = new BitSet();
    prices.keySet().forEach(priced::set);
    lookup = edge -> priced.get(edge) ? prices.get(edge) : null;
  }

  /** These roads if they still do, else new ones. */
  OpenRoads updated(BitSet nowClosed, Map<Integer, Shape> nowPrices) {
    boolean same =
        closed.equals(nowClosed)
            && prices.keySet().equals(nowPrices.keySet())
            && prices.entrySet().stream()
                .allMatch(
                    old ->
                        Math.abs(
                                requireNonNull(nowPrices.get(old.getKey())).mean()
                                        / old.getValue().mean()
                                    - 1)
                            < SAME_PRICE);
    return same ? this : new OpenRoads(nowClosed, nowPrices);
  }

  @Override
  public boolean closed(int edge) {
    return closed.get(edge);
  }

  /** Gives the same object for the same graph, since readers tell graphs apart by identity. */
  @Override
  public PhGraph priced(PhGraph graph) {
    if (prices.isEmpty() || (graph instanceof PricedGraph done && done.prices().equals(lookup))) {
      return graph;
    }
    PricedGraph priced = latest;
    if (priced == null || !priced.base().equals(graph)) {
      priced = new PricedGraph(graph, lookup);
      latest = priced;
    }
    return priced;
  }
}
