package io.phaseway.solver;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A way through the network and the time that it takes. Immutable. */
public final class Route {
  private final List<String> edges;
  private final double expectedS;
  private final List<Double> quantilesS;
  private final @Nullable Double onTimeProbability;

  Route(
      List<String> edges,
      double expectedS,
      List<Double> quantilesS,
      @Nullable Double onTimeProbability) {
    this.edges = List.copyOf(edges);
    this.expectedS = expectedS;
    this.quantilesS = quantilesS;
    this.onTimeProbability = onTimeProbability;
  }

  /** The edge ids of the likeliest way. The figures are those of asking again at each junction. */
  public List<String> edges() {
    return edges;
  }

  public double expectedS() {
    return expectedS;
  }

  /** The quantiles 0.05, 0.10 … 0.95 of the time, in seconds. */
  public List<Double> quantilesS() {
    return quantilesS;
  }

  /** Empty if no budget was given. */
  public OptionalDouble onTimeProbability() {
    return onTimeProbability == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(onTimeProbability);
  }
}
