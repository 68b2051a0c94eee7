package io.phaseway.simulators.internal.traffic;

import io.phaseway.network.internal.graph.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** One edge as a queue: what it holds, how fast it empties, and the signal at its end. */
final class Link {
  private static final double CAR_SPACE_M = 7.5;
  private static final long HEADWAY_MS = 2_000;
  private static final double MAJOR_KMH = 45;
  private static final double ASSUMED_SPEED_MS = 11;
  private static final long ALL_RED_MS = 3_000;

  /** An incident slows the drive and the outflow by these factors. */
  private static final int INCIDENT_SLOWER = 3;

  private static final int INCIDENT_NARROWER = 12;

  final Deque<Car> cars = new ArrayDeque<>(4);
  final List<Rider> riders = new ArrayList<>(0);
  final int lanes;
  final int room;
  final double lengthM;
  private final double freeFlowMs;
  private long cycleMs;
  private long greenFromMs;
  private long greenMs;

  /** How many cars have left it. */
  long departed;

  /** No car leaves before this. */
  long freeMs;

  long incidentUntilMs;
  boolean closed;

  Link(Network network, int edge, boolean signals) {
    double mappedM = network.road(edge).lengthM();
    lengthM = Double.isNaN(mappedM) ? ASSUMED_SPEED_MS * network.typicalS(edge) : mappedM;
    freeFlowMs = 1000 * network.typicalS(edge);
    lanes = lanes(network, edge);
    room = (int) Math.max(3, lanes * lengthM / CAR_SPACE_M);
    if (signals) {
      addSignal(network, edge);
    }
  }

  private static int lanes(Network network, int edge) {
    return network.road(edge).speedKmh() >= MAJOR_KMH ? 2 : 1;
  }

  /**
   * A crossing with a major road has two phases, and shares its cycle between them by their lanes.
   */
  private void addSignal(Network network, int edge) {
    int node = network.to(edge);
    int[] widest = new int[2];
    for (int k = network.inStart(node); k < network.inEnd(node); k++) {
      int phase = phase(network, network.inEdge(k));
      widest[phase] = Math.max(widest[phase], lanes(network, network.inEdge(k)));
    }
    if (network.inEnd(node) - network.inStart(node) >= 3 && widest[0] * widest[1] >= 2) {
      RandomGenerator timing = new SplittableRandom(node);
      cycleMs = timing.nextLong(50_000, 90_000);
      long firstMs = cycleMs * widest[0] / (widest[0] + widest[1]);
      boolean first = phase(network, edge) == 0;
      greenFromMs = timing.nextLong(cycleMs) + (first ? 0 : firstMs);
      greenMs = (first ? firstMs : cycleMs - firstMs) - ALL_RED_MS;
    }
  }

  private static int phase(Network network, int edge) {
    double across = Math.abs(network.x(network.to(edge)) - network.x(network.from(edge)));
    double along = Math.abs(network.y(network.to(edge)) - network.y(network.from(edge)));
    return Double.isNaN(across) ? edge % 2 : across > along ? 0 : 1;
  }

  boolean green(long atMs) {
    return cycleMs == 0 || Math.floorMod(atMs - greenFromMs, cycleMs) < greenMs;
  }

  /**
   * When a vehicle that enters now would reach the end with no queue, at that multiple of the
   * free-flow time.
   */
  long readyMs(long enteredMs, double slowness) {
    return enteredMs
        + (long) (freeFlowMs * slowness * (enteredMs < incidentUntilMs ? INCIDENT_SLOWER : 1));
  }

  long headwayMs(long atMs) {
    return HEADWAY_MS / lanes * (atMs < incidentUntilMs ? INCIDENT_NARROWER : 1);
  }
}
