package io.phaseway.simulators.internal.backtest;

import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One trip's traversals in the order driven, with the numbers of their edges. */
record RecordedTrip(List<Traversal> legs, int[] edges) {
  /** Shorter trips teach the model but are not forecast. */
  static final int FEWEST_EDGES = 5;

  /** The trips that are long enough, from traversals in order of exit. */
  static List<RecordedTrip> of(List<Traversal> traversals, Network network) {
    Map<List<String>, List<Traversal>> trips = new LinkedHashMap<>();
    for (Traversal leg : traversals) {
      trips
          .computeIfAbsent(List.of(leg.vehicle(), leg.trip()), unused -> new ArrayList<>())
          .add(leg);
    }
    return trips.values().stream()
        .filter(legs -> legs.size() >= FEWEST_EDGES)
        .map(
            legs ->
                new RecordedTrip(
                    legs, legs.stream().mapToInt(leg -> network.requireEdge(leg.edge())).toArray()))
        .toList();
  }

  /** The time of the legs from one up to another, less the pauses. */
  double tookS(int fromLeg, int toLeg) {
    long pausedMs = legs.subList(fromLeg, toLeg).stream().mapToLong(Traversal::pausedMs).sum();
    return (legs.get(toLeg - 1).exitedMs() - legs.get(fromLeg).enteredMs() - pausedMs) / 1000.0;
  }
}
