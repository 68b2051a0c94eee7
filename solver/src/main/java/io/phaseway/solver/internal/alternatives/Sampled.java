package io.phaseway.solver.internal.alternatives;

import io.phaseway.solver.internal.problem.Figures;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * The default method. A pilot on a wide set of edges shows how narrow the candidates may be, and
 * what they then miss; the samples proper race all routes over the candidates.
 */
public final class Sampled {
  public static final int MOST_SAMPLES = 200_000;

  private static final int LEAST_SAMPLES = 500;
  private static final int USUAL_DRAWS = 2_000_000;
  private static final int SMALL_NETWORK = 300;
  private static final int CHECKS = 150;
  private static final int TOLERATED_MISSES = 2;

  /** Candidates are widened beyond need for as long as they stay this few. */
  private static final int FEW_EDGES = 800;

  /**
   * In standard deviations: the pilot's limit, and the steps by which the candidates' is raised.
   */
  private static final double PILOT = 4;

  private static final double STEP = 0.25;

  private Sampled() {}

  /** Lists up to {@code listed} routes. With 0 samples it takes as many as are quick. */
  public static Alternatives of(Crossing crossing, int listed, int samples, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Candidates candidates = new Candidates(crossing);
    Candidates.Choice chosen;
    int misses = -1;
    if (crossing.homeward.order().length <= SMALL_NETWORK) {
      chosen = candidates.upTo(Double.POSITIVE_INFINITY);
    } else {
      double[] needed = pilot(crossing, candidates, random);
      double limit = limit(candidates, needed[CHECKS - 1 - TOLERATED_MISSES]);
      chosen = candidates.upTo(limit);
      misses = (int) Arrays.stream(needed).filter(need -> need > limit).count();
    }
    int size = chosen.edges().length;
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
            count,
            size,
            Figures.chance((double) Math.max(0, misses) / CHECKS),
            Figures.chance(atMost),
            null));
  }

  /** The limit that each pilot sample's fastest route needs, in rising order. */
  private static double[] pilot(Crossing crossing, Candidates candidates, RandomGenerator random) {
    for (double limit = PILOT; ; limit *= 1.25) {
      Race race = new Race(crossing, candidates.upTo(limit));
      double[] needed =
          DoubleStream.generate(() -> candidates.needed(race.run(random)))
              .limit(CHECKS)
              .sorted()
              .toArray();
      // Winners near the pilot's own limit hint at more beyond it.
      if (needed[CHECKS - 1 - TOLERATED_MISSES] < limit - 2 * STEP) {
        return needed;
      }
    }
  }

  private static double limit(Candidates candidates, double needed) {
    double limit = STEP * Math.ceil(needed / STEP);
    while (limit + 2 * STEP < PILOT
        && candidates.upTo(limit + 2 * STEP).edges().length <= FEW_EDGES) {
      limit += 2 * STEP;
    }
    return limit;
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
