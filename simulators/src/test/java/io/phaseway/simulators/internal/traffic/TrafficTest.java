package io.phaseway.simulators.internal.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrafficTest {
  private static final Network TOWN = Town.generate(8, 1);
  private static final int AVENUE = TOWN.requireEdge("D5-E5");

  private final List<Event.Traversal> driven = new ArrayList<>();

  private Traffic traffic(World world) {
    return new Traffic(
        TOWN,
        world,
        5,
        0,
        Integer.MAX_VALUE,
        (car, event) -> {
          if (event instanceof Event.Traversal traversal) {
            driven.add(traversal);
          }
        });
  }

  private static void run(Traffic traffic, int seconds) {
    IntStream.range(0, seconds).forEach(second -> traffic.step());
  }

  private double meanS(IntPredicate edges) {
    return driven.stream()
        .filter(t -> edges.test(t.edge()) && t.exitedMs() > 900_000)
        .mapToDouble(t -> (t.exitedMs() - t.enteredMs()) / 1e3)
        .average()
        .orElseThrow();
  }

  @Test
  void anIncidentSpillsBackIntoTheEdgesBehind() {
    IntPredicate behind = edge -> TOWN.to(edge) == TOWN.from(AVENUE);
    run(traffic(World.SIGNALS), 1_500);
    double usualS = meanS(behind);
    driven.clear();
    Traffic choked = traffic(World.SIGNALS);
    choked.incident(AVENUE, Duration.ofHours(1));
    run(choked, 1_500);
    assertThat(meanS(behind)).isGreaterThan(2 * usualS);
  }

  @Test
  void ridersChangeNothingAndTwinsFareAlike() {
    run(traffic(World.INCIDENTS), 300);
    List<Event.Traversal> alone = List.copyOf(driven);
    driven.clear();
    Traffic traffic = traffic(World.INCIDENTS);
    List<Long> exits = new ArrayList<>();
    run(traffic, 100);
    for (int twin = 0; twin < 2; twin++) {
      traffic.enter(
          new Rider(9) {
            @Override
            protected int reached(int edge, long enteredAtMs, long exitedMs) {
              exits.add(exitedMs);
              return -1;
            }
          },
          AVENUE,
          traffic.nowMs());
    }
    run(traffic, 200);
    assertThat(driven).isEqualTo(alone);
    assertThat(exits).hasSize(2).containsOnly(exits.get(0));
  }
}
