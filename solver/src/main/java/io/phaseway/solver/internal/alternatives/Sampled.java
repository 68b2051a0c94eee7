package io.phaseway.solver.internal.alternatives;

import io.phaseway.solver.internal.problem.Figures;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * The default method. A presample on every edge within a wide detour shows how narrow the
 * candidates may be, and what they then miss; the samples proper race all routes over the
 * candidates.
 */
public final class Sampled {
  public static final int MOST_SAMPLES = 200_000;

  private static final int LEAST_SAMPLES = 300;
  private static final int USUAL_DRAWS = 2_000_000;
  private static final int SMALL_NETWORK = 300;

  /** Candidates are widened beyond need for as long as they stay this few. */
  private static final int FEW_EDGES = 800;

  /** In standard deviations: the candidates' highest limit, and the steps by which it is raised. */
  private static final double WIDEST = 4;

  private static final double STEP = 0.25;

  private Sampled() {}

  /** Lists up to {@code listed} routes. With 0 samples it takes as many as are quick. */
  public static Alternatives of(RouteSpace space, int listed, int samples, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Candidates candidates = new Candidates(space);
    if (space.homeward.order().length <= SMALL_NETWORK) {
      Field all = new Field(candidates.upTo(Double.POSITIVE_INFINITY), new Wins(space.network), -1);
      return sample(space, all, listed, samples, random);
    }
    return sample(space, field(space, candidates, samples, random), listed, samples, random);
  }

  /**
   * The edges to race, the samples that they have had, and the presample's misses or -1 for none.
   */
  private record Field(Candidates.Choice edges, Wins wins, int misses) {}

  /** Where delays are so wild that no limit keeps the misses few, the presample itself goes on. */
  private static Field field(
      RouteSpace space, Candidates candidates, int samples, RandomGenerator random) {
    PresampledEdges presample = PresampledEdges.run(space, candidates, random);
    presample.winners().forEach(candidates::adopt);
    double[] needed = presample.winners().mapToDouble(candidates::needed).sorted().toArray();
    double enough = needed[PresampledEdges.SAMPLES - 1 - PresampledEdges.TOLERATED_MISSES];
    Wins fresh = new Wins(space.network);
    if (enough > WIDEST) {
      return new Field(
          presample.edges(),
          samples > 0 && samples < PresampledEdges.SAMPLES ? fresh : presample.wins(),
          presample.near());
    }
    double limit = limit(candidates, enough);
    return new Field(
        candidates.upTo(limit),
        fresh,
        (int) Arrays.stream(needed).filter(need -> need > limit).count());
  }

  private static Alternatives sample(
      RouteSpace space, Field field, int listed, int samples, RandomGenerator random) {
    int size = field.edges().edges().length;
    int count =
        samples > 0 ? samples : Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, USUAL_DRAWS / size));
    FastestRouteSampler race = new FastestRouteSampler(space, field.edges());
    while (field.wins().samples() < count) {
      int[] route = race.run(random);
      field.wins().add(route, race.winnerS());
    }
    int misses = field.misses();
    // Clopper and Pearson's one-sided 95% limit.
    double atMost =
        misses < 0
            ? 0
            : new BetaDistribution(null, misses + 1, PresampledEdges.SAMPLES - misses)
                .inverseCumulativeProbability(0.95);
    return describe(
        space,
        field.wins(),
        listed,
        new Alternatives.Sampling(
            count,
            size,
            Figures.chance((double) Math.max(0, misses) / PresampledEdges.SAMPLES),
            Figures.chance(atMost),
            null));
  }

  private static double limit(Candidates candidates, double needed) {
    double limit = STEP * Math.ceil(needed / STEP);
    while (limit + 2 * STEP < WIDEST
        && candidates.upTo(limit + 2 * STEP).edges().length <= FEW_EDGES) {
      limit += 2 * STEP;
    }
    return limit;
  }

  /**
   * Each family's leader is listed before any family's second route, so detours crowd nothing out.
   */
  private static Alternatives describe(
      RouteSpace space, Wins wins, int listed, Alternatives.Sampling sampling) {
    List<Wins.Winner> ranked = wins.ranked();
    List<Family> families = Family.of(ranked, space).stream().limit(listed).toList();
    Map<Wins.Winner, Integer> numbers = new HashMap<>();
    for (int k = 0; k < families.size(); k++) {
      for (Wins.Winner member : families.get(k).members) {
        numbers.put(member, k + 1);
      }
    }
    List<Alternatives.Option> paths =
        Stream.concat(families.stream().map(family -> family.members.get(0)), ranked.stream())
            .distinct()
            .limit(listed)
            .sorted(Comparator.comparingInt(winner -> -winner.count))
            .map(winner -> wins.option(winner, null, numbers.get(winner)))
            .toList();
    return new Alternatives(
        "sampled",
        paths,
        wins.fastest(),
        wins.usage(),
        Alternatives.unlisted(paths),
        families.stream().map(family -> family.describe(wins, space.network)).toList(),
        sampling,
        null);
  }
}
