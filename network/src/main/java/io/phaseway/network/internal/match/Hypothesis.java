package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.SpatialIndex;
import java.util.ArrayList;
import java.util.List;

/**
 * One account of a vehicle's drive: where it is, and the edges behind it that are not yet settled.
 *
 * @param edge -1 for a vehicle on no road of the map
 * @param atMs when it was last known to be at this place
 * @param cost the negative logarithm of its probability, relative to the best hypothesis
 * @param skipped how many of the newest fixes it holds to be wild
 */
record Hypothesis(
    int edge,
    double alongM,
    double lat,
    double lon,
    long atMs,
    double cost,
    int skipped,
    Visit visit,
    List<MatchedEdge> behind) {
  /** A drive that lacks no more of an edge than a fix is off by, and under a tenth, is whole. */
  private static final double AT_JUNCTION_M = 15;

  /**
   * The time on the present edge so far.
   *
   * @param fromM how far along the edge it began
   * @param fixIntervalMs the time between the fixes before and after it began
   */
  record Visit(
      double fromM, boolean byJunction, long enteredMs, long pausedMs, long fixIntervalMs) {
    MatchedEdge end(int edge, double toM, long exitedMs, long exitIntervalMs, SpatialIndex index) {
      double lengthM = index.lengthM(edge);
      boolean whole = fromM + lengthM - toM <= Math.min(AT_JUNCTION_M, lengthM / 10);
      return new MatchedEdge(
          edge,
          whole || byJunction ? 0 : index.fraction(edge, fromM),
          whole ? 1 : index.fraction(edge, toM),
          enteredMs,
          exitedMs,
          pausedMs,
          Math.max(fixIntervalMs, exitIntervalMs),
          whole);
    }
  }

  /** A vehicle that appears at a place, with no known way there. */
  static Hypothesis appear(
      SpatialIndex.Projection at, long atMs, double cost, List<MatchedEdge> behind) {
    return new Hypothesis(
        at.edge(),
        at.alongM(),
        at.lat(),
        at.lon(),
        atMs,
        cost,
        0,
        new Visit(at.alongM(), false, atMs, 0, 0),
        behind);
  }

  boolean onRoad() {
    return edge >= 0;
  }

  Hypothesis with(double newCost, int newSkipped, List<MatchedEdge> newBehind) {
    return new Hypothesis(edge, alongM, lat, lon, atMs, newCost, newSkipped, visit, newBehind);
  }

  /** The same place at a later instant. */
  Hypothesis waitUntil(long untilMs) {
    return new Hypothesis(
        edge, alongM, lat, lon, Math.max(atMs, untilMs), cost, skipped, visit, behind);
  }

  /** The edges behind it if the match ends here, with the part of the present one. */
  List<MatchedEdge> ended(SpatialIndex index) {
    if (!onRoad() || (!visit.byJunction && alongM == visit.fromM)) {
      return behind;
    }
    List<MatchedEdge> all = new ArrayList<>(behind);
    all.add(visit.end(edge, alongM, atMs, 0, index));
    return all;
  }

  MatchedPosition position(SpatialIndex index, double speedKmh, List<MatchedEdge> passed) {
    double from = onRoad() && !visit.byJunction ? index.fraction(edge, visit.fromM) : 0;
    return new MatchedPosition(
        edge,
        from,
        onRoad() ? index.fraction(edge, alongM) : 0,
        lat,
        lon,
        visit.enteredMs,
        speedKmh,
        passed);
  }
}
