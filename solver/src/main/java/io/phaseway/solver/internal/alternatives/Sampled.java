package io.phaseway.solver.internal.alternatives;

import io.phaseway.solver.internal.problem.Figures;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * The default method. It races all routes over the candidate edges, and measures what those miss by
 * racing a much wider set a few times; if that is too much, the candidates are widened.
 */
public final class Sampled {
  public static final int MOST_SAMPLES = 200_000;

  private static final int LEAST_SAMPLES = 2000;
  private static final int USUAL_DRAWS = 3_000_000;
  private static final int SMALL_NETWORK = 300;
  private static final int CHECKS = 150;
  private static final int TOLERATED_MISSES = 3;

  /** Each is checked against twice as many deviations. */
  private static final double[] DEVIATIONS = {2.5, 3.5, 5};

  private Sampled() {}

  /** Lists up to {@code listed} routes. With 0 samples it takes as many as are quick. */
  public static Alternatives of(Crossing crossing, int listed, int samples, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Candidates candidates = new Candidates(crossing);
    BitSet chosen = candidates.within(Double.POSITIVE_INFINITY);
    int misses = -1;
    for (int k = 0; candidates.usable() > SMALL_NETWORK && k < DEVIATIONS.length; k++) {
      chosen = candidates.within(DEVIATIONS[k]);
      misses = misses(new Race(crossing, candidates.within(2 * DEVIATIONS[k])), chosen, random);
      if (misses <= TOLERATED_MISSES) {
        break;
      }
    }
    int size = chosen.cardinality();
    int count =
        samples > 0 ? samples : Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, USUAL_DRAWS / size));
    Race race = new Race(crossing, chosen);
    Wins wins = new Wins(crossing.network);
    for (int sample = 0; sample < count; sample++) {
      int[] route = race.run(random);
      wins.add(route, race.winnerS());
    }
    // Clopper and Pearson's one-sided 95% limit.
    double atMost =
        misses < 0
            ? 0
            : new BetaDistribution(null, misses + 1, Math.max(1, CHECKS - misses))
                .inverseCumulativeProbability(0.95);
    return describe(
        crossing,
        wins,
        listed,
        new Alternatives.Sampling(
            count, size, Figures.chance((double) misses / CHECKS), Figures.chance(atMost), null));
  }

  private static int misses(Race wider, BitSet chosen, RandomGenerator random) {
    int misses = 0;
    for (int check = 0; check < CHECKS; check++) {
      misses += Arrays.stream(wider.run(random)).allMatch(chosen::get) ? 0 : 1;
    }
    return misses;
  }

  /**
   * Each family's leader is listed before any family's second route, so detours crowd nothing out.
   */
  private static Alternatives describe(
      Crossing crossing, Wins wins, int listed, Alternatives.Sampling sampling) {
    List<Wins.Winner> ranked = wins.ranked();
    List<Family> families = Family.of(ranked, crossing).stream().limit(listed).toList();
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
        families.stream().map(family -> family.describe(wins, crossing.network)).toList(),
        sampling,
        null);
  }
}
