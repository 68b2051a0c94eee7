package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Network;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Made-up driving for the benchmarks of the learned model. */
final class Fleets {
  private Fleets() {}

  /**
   * One vehicle on a route. It flows, waits or queues, and does as on the last edge half the time.
   */
  static void drive(
      Network network,
      int[] route,
      long startMs,
      RandomGenerator random,
      Consumer<Lesson> lessons) {
    long vehicle = random.nextLong();
    long atMs = startMs;
    double luck = random.nextDouble();
    double lastS = 0;
    for (int k = 0; k < route.length; k++) {
      luck = random.nextBoolean() ? luck : random.nextDouble();
      double slowness = luck < 0.65 ? 1 : luck < 0.9 ? 2.5 : 5;
      double seconds =
          network.typicalS(route[k]) * slowness * Math.exp(0.15 * random.nextGaussian());
      lessons.accept(
          new Lesson.Passage(
              route[k], atMs, seconds, true, k == 0 ? -1 : route[k - 1], lastS, vehicle));
      atMs += (long) (1000 * seconds);
      lastS = seconds;
    }
  }

  /** A walk without U-turns from a random edge of a network that has no dead ends. */
  static int[] walk(Network network, int edges, RandomGenerator random) {
    int[] route = new int[edges];
    route[0] = random.nextInt(network.edgeCount());
    for (int k = 1; k < edges; ) {
      int turn = random.nextInt(network.turnStart(route[k - 1]), network.turnEnd(route[k - 1]));
      if (network.isOpenTurn(turn)) {
        route[k++] = network.turnTo(turn);
      }
    }
    return route;
  }
}
