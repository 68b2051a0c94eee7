package io.phaseway.benchmarks.internal;

import io.phaseway.network.internal.graph.Components;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.FixCheck;
import io.phaseway.network.internal.match.Trace;
import io.phaseway.simulators.internal.traffic.GpsReceiver;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Map matching on one thread, with fixes 1 s and 15 s apart. They give only a time and a place,
 * from vehicles that wander through the city at its speed limits.
 */
final class MatchBenchmark implements Benchmark {
  static final List<Integer> INTERVALS_S = List.of(1, 15);
  private static final int DRIVES = 40;
  private static final int DRIVE_S = 900;

  @Override
  public String name() {
    return "match";
  }

  @Override
  public void run(Bench bench) {
    Network city = bench.city();
    FixCheck.requireDegrees(city);
    for (int intervalS : INTERVALS_S) {
      List<List<Fix>> drives = drives(city, DRIVE_S, intervalS);
      List<List<Fix>> longer = drives(city, 10 * DRIVE_S, intervalS);
      double longerMs = Bench.medianMs(1, () -> match(city, longer));
      double ms = Bench.medianMs(5, () -> match(city, drives));
      bench.report("fixes " + intervalS + " s apart", 1000 * count(drives) / ms, "fixes/s");
      bench.report(
          "drives ten times as long at " + intervalS + " s, time over the short ones'",
          longerMs / ms,
          "x");
    }
  }

  static List<List<Fix>> drives(Network city, int seconds, int intervalS) {
    Components parts = new Components(city, city::isOpenTurn);
    RandomGenerator random = new SplittableRandom(1);
    List<List<Fix>> drives = new ArrayList<>();
    while (drives.size() < DRIVES) {
      int edge = random.nextInt(city.edgeCount());
      if (parts.sizeAround(edge) < parts.largestSize()) {
        continue;
      }
      GpsReceiver receiver = new GpsReceiver(city, "v" + drives.size());
      List<Fix> fixes = new ArrayList<>();
      double enteredS = 0;
      for (int second = 0; second < seconds; second += intervalS) {
        while (second >= enteredS + driveS(city, edge)) {
          enteredS += driveS(city, edge);
          edge = onward(city, parts, edge, random);
        }
        Fix fix =
            receiver.fix("", 1000L * second, edge, (second - enteredS) / driveS(city, edge), 0);
        fixes.add(new Fix(fix.vehicle(), "", fix.atMs(), fix.lat(), fix.lon()));
      }
      drives.add(fixes);
    }
    return drives;
  }

  /** Returns the number of edges matched. */
  static long match(Network city, List<List<Fix>> drives) {
    long[] edges = {0};
    for (List<Fix> drive : drives) {
      Trace trace = new Trace(city);
      drive.forEach(fix -> trace.add(fix, city::typicalS, unused -> edges[0]++));
      trace.finish(city::typicalS, unused -> edges[0]++);
    }
    return edges[0];
  }

  static int count(List<List<Fix>> drives) {
    return drives.stream().mapToInt(List::size).sum();
  }

  private static double driveS(Network city, int edge) {
    return Math.max(0.1, city.typicalS(edge));
  }

  /** Mostly straight on, and never into a part of the map with no way back. */
  private static int onward(Network city, Components parts, int edge, RandomGenerator random) {
    SpatialIndex index = city.spatialIndex();
    int choice = edge;
    double total = 0;
    for (int turn = city.turnStart(edge); turn < city.turnEnd(edge); turn++) {
      int next = city.turnTo(turn);
      if (city.isOpenTurn(turn) && parts.sizeAround(next) == parts.largestSize()) {
        double weight =
            Geometry.angle(index.lastBearing(edge), index.firstBearing(next)) < 30 ? 8 : 1;
        total += weight;
        choice = random.nextDouble(total) < weight ? next : choice;
      }
    }
    return choice;
  }
}
