package io.phaseway.simulators.internal.race;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;

/** One trip, driven under every strategy and deadline at once. */
final class TripTrial {
  /** Trips close in time share their luck, so intervals come from the means of such blocks. */
  final int block;

  final int origin;
  final int destination;
  final long startMs;
  final long seed;
  private final double expectedS;
  private final Map<Entry, Double> tookS = new HashMap<>();
  private final Map<Entry, Double> promised = new HashMap<>();

  record Entry(Strategy strategy, Deadline deadline) {}

  TripTrial(int block, int origin, int destination, long startMs, long seed, double expectedS) {
    this.block = block;
    this.origin = origin;
    this.destination = destination;
    this.startMs = startMs;
    this.seed = seed;
    this.expectedS = expectedS;
  }

  long deadlineMs(Deadline deadline) {
    return startMs + (long) (1000 * deadline.budgetS(expectedS));
  }

  void promise(Entry entry, double probability) {
    promised.put(entry, probability);
  }

  void arrive(Entry entry, long atMs) {
    tookS.put(entry, (atMs - startMs) / 1000.0);
  }

  boolean finished() {
    return tookS.size() == Strategy.values().length * Deadline.values().length;
  }

  double tookS(Entry entry) {
    return requireNonNull(tookS.get(entry));
  }

  double onTime(Entry entry) {
    return tookS(entry) <= entry.deadline().budgetS(expectedS) ? 1 : 0;
  }

  /** NaN for a strategy that promises nothing. */
  double promised(Entry entry) {
    return promised.getOrDefault(entry, Double.NaN);
  }
}
