package io.phaseway.solver.internal.alternatives;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.problem.Figures;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that may turn out fastest. A field that the method does not give is null.
 *
 * @param edgeUsage each edge's chance of lying on the fastest route
 * @param unlistedProbability the chance that the fastest route is not among {@code paths}
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Alternatives(
    String method,
    List<Option> paths,
    Fastest fastest,
    Map<String, Double> edgeUsage,
    double unlistedProbability,
    @Nullable List<Family> families,
    @Nullable Sampling sampling,
    @Nullable Integer states) {

  /** One route. {@code family} counts from 1. */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Option(
      List<String> edges,
      double probabilityFastest,
      double meanIfFastestS,
      double sdIfFastestS,
      @Nullable List<Double> quantilesIfFastestS,
      @Nullable Double standardError,
      @Nullable Double probabilityByIntegral,
      @Nullable Integer family) {}

  /** The time of whichever route is fastest. The error bounds that of its distribution function. */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Fastest(
      double meanS, double sdS, List<Double> quantilesS, @Nullable Double errorBound) {}

  /** Routes that differ from the one in {@code edges} by small detours only. */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  public record Family(
      List<String> edges, double probabilityFastest, double standardError, double meanIfFastestS) {}

  /**
   * How the estimates were made.
   *
   * @param missedProbability the estimated chance that the fastest route is not among the
   *     candidates
   * @param missedAtMost the 95% upper limit of that chance
   * @param lastBeatsFirst the figure at which asp stopped listing routes
   */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Sampling(
      int samples,
      int candidateEdges,
      @Nullable Double missedProbability,
      @Nullable Double missedAtMost,
      @Nullable Double lastBeatsFirst) {}

  static List<String> ids(Network network, int[] edges) {
    return Arrays.stream(edges).mapToObj(network::edgeId).toList();
  }

  /** The edges with a chance above 0, likeliest first. */
  static Map<String, Double> usage(Network network, IntToDoubleFunction chance) {
    Map<String, Double> usage = new LinkedHashMap<>();
    IntStream.range(0, network.edgeCount())
        .filter(edge -> chance.applyAsDouble(edge) > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(edge -> -chance.applyAsDouble(edge)))
        .forEach(
            edge -> usage.put(network.edgeId(edge), Figures.chance(chance.applyAsDouble(edge))));
    return usage;
  }

  static double unlisted(List<Option> paths) {
    double rest = 1 - paths.stream().mapToDouble(Option::probabilityFastest).sum();
    return rest < 1e-6 * paths.size() ? 0 : Figures.chance(rest);
  }
}
