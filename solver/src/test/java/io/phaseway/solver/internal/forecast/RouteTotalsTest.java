package io.phaseway.solver.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.Graphs;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RouteTotalsTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 7, 25, 38})
  void forecastsTheRestOfARouteAsIfPricedInFull(int driven) {
    PhGraph graph = Graphs.random(new SplittableRandom(1), 40, true);
    int[] ring = IntStream.range(0, 40).map(k -> graph.network().edgeIndex("e" + k)).toArray();
    int[] rest = Arrays.copyOfRange(ring, driven + 1, ring.length);
    Tracker tracker = new Tracker();
    tracker.traversed(graph, ring[driven], 0, 3 * graph.meanS(ring[driven], 0));
    Approach approach = tracker.atEndOf(graph, ring[driven]);
    Forecast full =
        Forecaster.forecast(new Drive(graph, approach, rest, 1, 0, false), tracker, null);
    Forecast quick =
        Forecaster.forecast(
            new Drive(graph, approach, rest, 1, 0, false),
            tracker,
            new RouteTotals(Drive.whole(graph, ring, 0), null));
    for (double share : new double[] {0.1, 0.5, 0.9}) {
      assertThat(quick.probability(full.quantile(share))).isCloseTo(share, within(0.01));
    }
  }
}
