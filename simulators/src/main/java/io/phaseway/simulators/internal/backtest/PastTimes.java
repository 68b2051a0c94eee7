package io.phaseway.simulators.internal.backtest;

import io.phaseway.solver.internal.history.RecordedTour;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;

/** The plain rival for tours: a table of the times that finished tours took between two stops. */
final class PastTimes {
  private static final int REMEMBERED_TOURS = 200;

  /** For each stop, the tours that made it, newest first, each from that stop on. */
  private final Map<List<Object>, Deque<List<RecordedTour.Row>>> tours = new HashMap<>();

  void learn(RecordedTour tour) {
    List<RecordedTour.Row> made =
        tour.rows().stream().filter(row -> row.atMs() != RecordedTour.UNKNOWN).toList();
    for (int k = 0; k < made.size() - 1; k++) {
      tours
          .computeIfAbsent(key(made.get(k).stop()), unused -> new ArrayDeque<>())
          .addFirst(made.subList(k, made.size()));
    }
  }

  /** Null until two tours have gone from the one stop to the other. */
  double @Nullable [] quantilesS(Stop from, Stop to) {
    List<Object> end = key(to);
    double[] tookS =
        tours.getOrDefault(key(from), new ArrayDeque<>()).stream()
            .flatMapToDouble(
                rows ->
                    rows.stream()
                        .skip(1)
                        .filter(row -> key(row.stop()).equals(end))
                        .mapToDouble(row -> (row.atMs() - rows.get(0).atMs()) / 1000.0))
            .limit(REMEMBERED_TOURS)
            .toArray();
    Percentile table = new Percentile();
    table.setData(tookS);
    return tookS.length < 2
        ? null
        : Arrays.stream(Score.LEVELS).map(level -> table.evaluate(100 * level)).toArray();
  }

  /** An id alone may be "1" in every tour. */
  private static List<Object> key(Stop stop) {
    return List.of(stop.id(), stop.details(), stop.place().node());
  }
}
