package io.phaseway.simulators.internal.race;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;

/** One tour from a depot and back, driven under every strategy at once. */
final class TourTrial {
  static final int STOPS = 12;

  private static final double SERVICE_S = 180;

  /** The deviation of the log of a service time, which makes it vary by about 60%. */
  private static final double SERVICE_SPREAD = 0.55;

  private static final long WINDOW_MS = 1_200_000;

  /** How the order of the stops is chosen. All strategies see the same learned model. */
  enum Ordering {
    /** By jsprit on the mean times at the start, and then kept. */
    FIXED,
    /** By jsprit on mean times padded by a fifth, and again after each stop. */
    PADDED,
    PHASEWAY
  }

  /** What one strategy has made of it so far. */
  static final class Outcome {
    int late;
    double drivingS;
    boolean finished;
  }

  final int block;
  final int depot;
  final long startMs;
  final long seed;
  final List<Stop> stops = new ArrayList<>();

  /** The late stops that Phaseway expected at the start. */
  double promisedLate;

  private final Map<String, Double> servicesS = new HashMap<>();
  private final Map<Ordering, Outcome> outcomes = new HashMap<>();

  /**
   * The windows lie around the mean arrivals of a random order, so one order at least can keep them
   * all.
   */
  TourTrial(int block, int nodes, long startMs, Navigator navigator, RandomGenerator random) {
    this.block = block;
    this.startMs = startMs;
    seed = random.nextLong();
    int[] places = random.ints(0, nodes).distinct().limit(STOPS + 1).toArray();
    depot = places[0];
    long clockMs = startMs;
    for (int k = 1; k <= STOPS; k++) {
      clockMs += (long) (1000 * navigator.expectedS(navigator.route(places[k - 1], -1, places[k])));
      long opensMs = clockMs - random.nextLong(WINDOW_MS);
      stops.add(
          Stop.at("s" + k, Waypoint.junction(places[k]))
              .within(opensMs, opensMs + WINDOW_MS)
              .taking(SERVICE_S, Double.NaN));
      servicesS.put(
          "s" + k,
          SERVICE_S * Math.exp(SERVICE_SPREAD * (random.nextGaussian() - SERVICE_SPREAD / 2)));
      clockMs += (long) (1000 * SERVICE_S);
    }
    Collections.shuffle(stops, new Random(seed));
  }

  /**
   * Scores an arrival, and returns when the stop has been served. That takes all strategies equally
   * long.
   */
  long serve(Ordering ordering, Stop stop, long arrivedMs) {
    of(ordering).late += arrivedMs > stop.deadlineMs() ? 1 : 0;
    return Math.max(arrivedMs, stop.earliestMs())
        + (long) (1000 * requireNonNull(servicesS.get(stop.id())));
  }

  Outcome of(Ordering ordering) {
    return outcomes.computeIfAbsent(ordering, unused -> new Outcome());
  }

  boolean finished() {
    return Arrays.stream(Ordering.values()).allMatch(ordering -> of(ordering).finished);
  }
}
