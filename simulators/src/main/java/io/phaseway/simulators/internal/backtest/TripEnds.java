package io.phaseway.simulators.internal.backtest;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.SortedFixes;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.TripCutter;
import io.phaseway.solver.internal.plan.Request;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a dispatcher knows of a recorded trip beforehand, its two ends and its start, and its time.
 */
record TripEnds(Waypoint from, Waypoint to, long startMs, long endMs, double tookS) {
  static TripEnds of(RecordedTrip trip, Network network) {
    int count = trip.edges().length;
    return new TripEnds(
        Waypoint.junction(network.from(trip.edges()[0])),
        Waypoint.junction(network.to(trip.edges()[count - 1])),
        trip.legs().get(0).enteredMs(),
        trip.legs().get(count - 1).exitedMs(),
        trip.tookS(0, count));
  }

  /** From each trip's first and last fix, placed as a question's points are. */
  static List<TripEnds> of(SortedFixes fixes, Network network) {
    Map<List<String>, TripCutter.TripFix[]> trips = new LinkedHashMap<>();
    TripCutter cutter = new TripCutter();
    for (Fix fix : fixes) {
      TripCutter.TripFix cut = cutter.cut(fix);
      trips
              .computeIfAbsent(
                  List.of(fix.vehicle(), cut.fix().trip()),
                  unused -> new TripCutter.TripFix[] {cut, cut})[1] =
          cut;
    }
    Places places = new Places(network);
    return trips.values().stream()
        .filter(ends -> ends[1].endMs() > ends[0].fix().atMs())
        .flatMap(ends -> between(ends[0].fix(), ends[1], places))
        .toList();
  }

  /** A trip that begins or ends far from any road cannot be asked about. */
  private static Stream<TripEnds> between(Fix first, TripCutter.TripFix last, Places places) {
    try {
      return Stream.of(
          new TripEnds(
              places.locate(first.lat(), first.lon(), Double.NaN),
              places.locate(last.fix().lat(), last.fix().lon(), Double.NaN),
              first.atMs(),
              last.endMs(),
              (last.endMs() - first.atMs()) / 1000.0));
    } catch (BadInputException offTheMap) {
      return Stream.empty();
    }
  }

  Request request(long atMs) {
    return Request.between(from, to, atMs, Request.Method.LEAST_MEAN);
  }
}
