package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.problem.Figures;
import io.phaseway.solver.internal.query.Quantiles;
import java.nio.IntBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/** Counts which route won each sample, and in what time. */
final class Wins {
  private final Network network;
  private final Map<IntBuffer, Winner> winners = new LinkedHashMap<>();
  private final DescriptiveStatistics times = new DescriptiveStatistics();

  /** A route with the count, mean and squared deviations of its winning times. */
  static final class Winner {
    final int[] route;
    int count;
    double meanS;
    private double squares;

    private Winner(int[] route) {
      this.route = route;
    }

    private void add(double seconds) {
      double off = seconds - meanS;
      meanS += off / ++count;
      squares += off * (seconds - meanS);
    }
  }

  Wins(Network network) {
    this.network = network;
  }

  void add(int[] route, double seconds) {
    winners.computeIfAbsent(IntBuffer.wrap(route), key -> new Winner(route)).add(seconds);
    times.addValue(seconds);
  }

  int samples() {
    return (int) times.getN();
  }

  /** Every route that won, the most frequent first. */
  List<Winner> ranked() {
    return winners.values().stream()
        .sorted(Comparator.comparingInt(winner -> -winner.count))
        .toList();
  }

  double share(int count) {
    return Figures.chance((double) count / samples());
  }

  double standardError(int count) {
    return Figures.chance(Math.sqrt(share(count) * (1 - share(count)) / samples()));
  }

  Alternatives.Option option(Winner winner, @Nullable Double byIntegral, @Nullable Integer family) {
    return new Alternatives.Option(
        Alternatives.ids(network, winner.route),
        share(winner.count),
        Advice.seconds(winner.meanS),
        Advice.seconds(Math.sqrt(winner.squares / Math.max(1, winner.count - 1))),
        null,
        standardError(winner.count),
        byIntegral,
        family);
  }

  Alternatives.Fastest fastest() {
    double[] sorted = times.getSortedValues();
    return new Alternatives.Fastest(
        Advice.seconds(times.getMean()),
        Advice.seconds(times.getStandardDeviation()),
        Quantiles.of(share -> sorted[(int) (share * sorted.length)]),
        null);
  }

  Map<String, Double> usage() {
    int[] counts = new int[network.edgeCount()];
    for (Winner winner : winners.values()) {
      for (int edge : winner.route) {
        counts[edge] += winner.count;
      }
    }
    return Alternatives.usage(network, edge -> (double) counts[edge] / samples());
  }
}
