package io.phaseway.solver.internal.alternatives;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Samples over every edge within a detour, which is widened until winners seldom come near it.
 *
 * @param near how many winners came near the detour, which hints at as many beyond it
 */
record PresampledEdges(Candidates.Choice edges, Wins wins, int near) {
  static final int SAMPLES = 150;
  static final int TOLERATED_MISSES = 2;

  /** In deviations of the least-mean route's time. */
  private static final double FIRST_DETOUR = 2.5;

  private static final double NEAR = 0.8;

  static PresampledEdges run(RouteSpace space, Candidates candidates, RandomGenerator random) {
    for (double detourS = FIRST_DETOUR * candidates.bestSdS() + 1e-3; ; detourS *= 1.5) {
      Candidates.Choice edges = candidates.upToDetour(detourS);
      FastestRouteSampler race = new FastestRouteSampler(space, edges);
      Wins wins = new Wins(space.network);
      double nearS = NEAR * detourS;
      int near = 0;
      while (near <= TOLERATED_MISSES && wins.samples() < SAMPLES) {
        int[] route = race.run(random);
        near += Arrays.stream(route).anyMatch(edge -> candidates.detourS(edge) > nearS) ? 1 : 0;
        wins.add(route, race.winnerS());
      }
      if (near <= TOLERATED_MISSES) {
        return new PresampledEdges(edges, wins, near);
      }
    }
  }

  /** The winning route of each sample. */
  Stream<int[]> winners() {
    return wins.ranked().stream()
        .flatMap(winner -> Stream.generate(() -> winner.route).limit(winner.count));
  }
}
