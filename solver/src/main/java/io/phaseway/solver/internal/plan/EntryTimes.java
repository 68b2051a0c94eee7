package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.rules.Schedule;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Notice;
import java.util.ArrayList;
import java.util.List;

/**
 * When a vehicle may enter an edge, by the closures and by the map's rules alike. That can depend
 * on its <em>trail</em>: the last edges that it has driven.
 */
record EntryTimes(Network network, ClosureTimes closures, KindRules rules) {
  /** Hours that shut each other out would be waited for without end. */
  private static final int MOST_WAITS = 20;

  boolean isEmpty() {
    return closures.isEmpty() && !rules.watchesAny();
  }

  /** False for an edge that can always be entered. */
  boolean restricts(int edge) {
    return rules.watches(edge)
        || closures.edges().get(edge)
        || closures.edges().get(network.rules().whole(edge));
  }

  /**
   * The first moment from {@code atMs} on at which the edge may be entered, or {@link
   * Notice#FOR_GOOD}.
   */
  long openFromMs(List<Integer> trail, int edge, long atMs) {
    if (!restricts(edge)) {
      return atMs;
    }
    List<Schedule> hours = rules.hoursInto(trail, edge);
    long openMs = atMs;
    for (int waits = 0; hours != null && waits < MOST_WAITS && openMs != Notice.FOR_GOOD; waits++) {
      long triedMs = openMs;
      openMs = closures.openFromMs(network.rules().whole(edge), closures.openFromMs(edge, openMs));
      for (Schedule each : hours) {
        openMs = openMs == Notice.FOR_GOOD ? openMs : each.liftedFromMs(openMs);
      }
      if (openMs == triedMs) {
        return openMs;
      }
    }
    return Notice.FOR_GOOD;
  }

  /** Whether the edge may not be entered at some moment between two instants. */
  boolean closedBetween(List<Integer> trail, int edge, long fromMs, long toMs) {
    if (!restricts(edge)) {
      return false;
    }
    List<Schedule> hours = rules.hoursInto(trail, edge);
    return hours == null
        || hours.stream().anyMatch(each -> each.holdsBetween(fromMs, toMs))
        || closures.closedBetween(edge, fromMs, toMs)
        || closures.closedBetween(network.rules().whole(edge), fromMs, toMs);
  }

  /** Whether anything that is closed at present opens before {@code toMs}. */
  boolean anyReopens(long atMs, long toMs) {
    return closures.anyReopens(atMs, toMs) || rules.anyReopens(atMs, toMs);
  }

  /** For each edge of a route, the trail with which it is entered. */
  List<List<Integer>> trails(List<Integer> first, int[] route) {
    List<List<Integer>> trails = new ArrayList<>(List.of(first));
    for (int k = 1; k < route.length; k++) {
      trails.add(rules.extend(trails.get(k - 1), route[k - 1]));
    }
    return trails;
  }
}
