package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.problem.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Ramsey's Approximate Stochastic Paths, as published. It draws whole routes independently, which
 * is right only for routes that share no edge.
 */
public final class Asp {
  public static final double PATH_TOLERANCE = 0.001;
  public static final double SAMPLE_TOLERANCE = 0.0005;

  private static final int PATH_BATCH = 10;
  private static final int MOST_PATHS = 500;
  private static final int SAMPLE_BATCH = 50_000;
  private static final int MOST_BATCHES = 20;

  private Asp() {}

  /**
   * Lists routes until the last beats the first with no more than {@code pathTolerance}, then
   * samples until half a batch moves no estimate by more than {@code sampleTolerance}.
   */
  public static Alternatives of(
      RouteSpace space, int listed, double pathTolerance, double sampleTolerance, long seed) {
    Yen yen = new Yen(space);
    List<int[]> routes = new ArrayList<>();
    List<PathTime> times = new ArrayList<>();
    double rival = 1;
    while (rival > pathTolerance && routes.size() < MOST_PATHS) {
      int[] route = yen.next();
      if (route == null) {
        rival = 0;
        break;
      }
      routes.add(route);
      times.add(PathTime.of(space, route));
      if (routes.size() % PATH_BATCH == 0) {
        rival = times.get(times.size() - 1).beats(times.get(0));
      }
    }
    Wins wins =
        frequencies(space.network, routes, times, sampleTolerance, new SplittableRandom(seed));
    double[] integrals = PathTime.chancesOfLeast(times);
    List<Alternatives.Option> paths =
        wins.ranked().stream()
            .limit(listed)
            .map(
                winner ->
                    wins.option(
                        winner, Figures.chance(integrals[routes.indexOf(winner.route)]), null))
            .toList();
    int edges = (int) routes.stream().flatMapToInt(Arrays::stream).distinct().count();
    return new Alternatives(
        "asp",
        paths,
        wins.fastest(),
        wins.usage(),
        Alternatives.unlisted(paths),
        null,
        new Alternatives.Sampling(wins.samples(), edges, null, null, Figures.chance(rival)),
        null);
  }

  private static Wins frequencies(
      Network network,
      List<int[]> routes,
      List<PathTime> times,
      double tolerance,
      RandomGenerator random) {
    Wins wins = new Wins(network);
    int[] counts = new int[routes.size()];
    double change = 1;
    for (int batch = 0; batch < MOST_BATCHES && change > tolerance; batch++) {
      sample(routes, times, counts, wins, random);
      int[] earlier = counts.clone();
      double before = wins.samples();
      sample(routes, times, counts, wins, random);
      change =
          IntStream.range(0, counts.length)
              .mapToDouble(k -> Math.abs((double) counts[k] / wins.samples() - earlier[k] / before))
              .max()
              .orElse(0);
    }
    return wins;
  }

  private static void sample(
      List<int[]> routes, List<PathTime> times, int[] counts, Wins wins, RandomGenerator random) {
    for (int sample = 0; sample < SAMPLE_BATCH / 2; sample++) {
      Cancellation.check();
      int winner = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k < counts.length; k++) {
        double seconds = times.get(k).draw(random);
        winner = seconds < least ? k : winner;
        least = Math.min(least, seconds);
      }
      counts[winner]++;
      wins.add(routes.get(winner), least);
    }
  }
}
