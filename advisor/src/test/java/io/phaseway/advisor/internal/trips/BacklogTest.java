package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.graph.Network;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private static final Network TOWN = TestTown.NETWORK;

  /** Played slowly, trips are also reviewed and reminded between their events. */
  @Test
  void theSameEventsGiveTheSameRoutesSlowlyAndAsABacklog() {
    List<ObjectNode> events = wanderings();

    List<String> slowly = routes(events, true);

    assertThat(slowly).hasSizeGreaterThan(100).isEqualTo(routes(events, false));
  }

  private static List<String> routes(List<ObjectNode> events, boolean slowly) {
    List<String> routes = new ArrayList<>();
    try (AdvisorDriver advisor = new AdvisorDriver(TOWN)) {
      for (ObjectNode event : events) {
        advisor
            .send(event)
            .forEach(advice -> routes.add(advice.path("vehicle") + " " + advice.path("route")));
        if (slowly) {
          advisor.pass(Duration.ofSeconds(5));
        }
      }
    }
    return routes;
  }

  /** Vans that take any turn, whatever they are told. */
  private static List<ObjectNode> wanderings() {
    SplittableRandom random = new SplittableRandom(1);
    List<ObjectNode> events = new ArrayList<>();
    for (int k = 0; k < 20; k++) {
      Telemetry van = Telemetry.of("van-" + k);
      double atS = 7 * k;
      events.add(van.trip(atS, "a1", "c3", 200 + 20 * k));
      int edge = TOWN.requireEdge("a1-a2");
      for (int step = 0; step < 10; step++) {
        double tookS = random.nextInt(25, 130);
        events.add(van.traversal(TOWN.edgeId(edge), atS, tookS));
        atS += tookS;
        edge = TOWN.turnTo(random.nextInt(TOWN.turnStart(edge), TOWN.turnEnd(edge)));
      }
    }
    events.sort(Comparator.comparing(TestTown::time));
    return events;
  }
}
