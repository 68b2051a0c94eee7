package io.phaseway.solver.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One model for a fleet of vans and of trucks that take half as long again. */
class KindPacesTest {
  private static final long MONDAY_MS = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();

  @Test
  void trucksDoNotSlowTheVansForecasts() {
    NetworkBuilder builder = new NetworkBuilder();
    IntStream.range(0, 6)
        .forEach(edge -> builder.edge("e" + edge, "n" + edge, "n" + (edge + 1), 50));
    for (String name : List.of("van", "truck")) {
      builder.kind(
          new VehicleKind(
              name, VehicleClass.GOODS, Map.of(), Double.POSITIVE_INFINITY, false, false));
    }
    Network network = builder.build();
    RandomGenerator random = new SplittableRandom(1);
    List<Traversal> traversals = new ArrayList<>();
    for (int trip = 0; trip < 300; trip++) {
      // Both drive the first four edges. Only vans drive the fifth, and only trucks the sixth.
      boolean truck = trip % 2 == 0;
      long atMs = MONDAY_MS + 120_000L * trip;
      for (int edge : new int[] {0, 1, 2, 3, truck ? 5 : 4}) {
        long tookMs = (long) ((truck ? 90_000 : 60_000) * random.nextDouble(0.85, 1.15));
        traversals.add(
            new Traversal(
                "v" + trip, "t", "e" + edge, atMs, atMs + tookMs, 0, 0, truck ? "truck" : "van"));
        atMs += tookMs;
      }
    }
    traversals.sort(Comparator.comparingLong(Traversal::exitedMs));
    PhGraph model =
        History.learn(network, LearningSettings.defaults(ZoneOffset.UTC), traversals, lesson -> {})
            .current();

    long atMs = MONDAY_MS + Duration.ofHours(27).toMillis();
    for (int[] route : List.of(new int[] {0, 1, 2, 3}, new int[] {4}, new int[] {5})) {
      for (String kind : List.of("van", "truck")) {
        Request request = Request.along(network, -1, route, atMs).by(network.rules().kind(kind));
        assertThat(new Planner().plan(request, Situation.of(model, atMs)).expectedS())
            .as("%s on %s", kind, Arrays.toString(route))
            .isCloseTo(route.length * (kind.equals("van") ? 60 : 90), withinPercentage(5));
      }
    }
  }
}
