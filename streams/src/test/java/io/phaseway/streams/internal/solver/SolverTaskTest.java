package io.phaseway.streams.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.streams.internal.live.Fixtures;
import io.phaseway.streams.internal.live.Live;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;

class SolverTaskTest {
  private final Live live = Fixtures.live();

  @Test
  void aSolveThatThrowsCostsOnlyItsDestinationAndAPolicyEndsWithItsLastTrip() {
    SolverPool.Method failingOnTwo =
        (graph, conditions, demands, nowMs) -> {
          if (demands.iterator().next().destination().node() == 2) {
            throw new IllegalStateException("planted by a test");
          }
          return PolicySolver.solve(graph, conditions, demands, nowMs);
        };
    Properties properties = new Properties();
    properties.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    properties.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class);
    try (SolverPool pool = new SolverPool(live, 1, failingOnTwo);
        TopologyTestDriver driver =
            new TopologyTestDriver(
                SolverTask.topology(topic -> topic.named(""), 1, live, pool), properties)) {
      BiConsumer<Integer, DemandRecord> send =
          (to, record) ->
              driver
                  .createInputTopic("demand", new StringSerializer(), new ByteArraySerializer())
                  .pipeInput("0/" + to, record.encode(live.network()));
      TestOutputTopic<String, byte[]> policies =
          driver.createOutputTopic(
              "policies", new StringDeserializer(), new ByteArrayDeserializer());
      send.accept(2, need(1, 2, -1));
      driver.advanceWallClockTime(Duration.ofMillis(30));
      send.accept(3, need(2, 3, -1));
      send.accept(3, need(3, 3, -1));
      for (int tries = 0; tries < 3000 && policies.isEmpty(); tries++) {
        LockSupport.parkNanos(10_000_000);
        driver.advanceWallClockTime(Duration.ofMillis(5));
      }
      assertThat(policies.readKeyValuesToMap()).containsOnlyKeys("0:0/3");

      send.accept(3, new DemandRecord(2, 0, 0, null));
      assertThat(policies.isEmpty()).isTrue();
      send.accept(3, new DemandRecord(3, 0, 0, null));
      assertThat(policies.readKeyValuesToMap()).containsEntry("0:0/3", null);
      assertThat(driver.getKeyValueStore("published").approximateNumEntries()).isZero();
    }
  }

  @Test
  void uncoveredTripsAndClosuresComeBeforeAgeAndAFreshPolicyIsLeftAlone() {
    Destination fresh = solvedAt(100_000, -1);
    Destination old = solvedAt(50_000, -1);
    Destination strayed = solvedAt(100_000, 1);
    strayed.add(need(2, 3, -1), 100_500);

    assertThat(fresh.urgency(Conditions.NONE, 101_000)).isLessThan(Destination.DUE);
    assertThat(old.urgency(Conditions.NONE, 101_000))
        .isBetween(Destination.DUE, Destination.PRESSING - 1);
    assertThat(strayed.urgency(Conditions.NONE, 101_000)).isGreaterThan(Destination.PRESSING);
    Conditions firstClosed = edge -> edge == 0;
    assertThat(fresh.urgency(firstClosed, 101_000))
        .as("its corridor is cut")
        .isGreaterThan(solvedAt(100_000, 1).urgency(firstClosed, 101_000));
  }

  @Test
  void aJamInTheCorridorComesBeforeATripThatHasWaitedAMinute() {
    OfflineModel model = new OfflineModel(live.network(), live.learning());
    for (int van = 0; van < 3; van++) {
      model.learn(new Lesson.Passage(0, 0, 600, true, -1, 0, van));
    }
    LearnedGraph jammed = model.refresh();
    Destination before = solvedAt(100_000, -1);
    Destination past = solvedAt(100_000, 1);
    Destination waiting = new Destination("0/3");
    waiting.add(need(1, 3, -1), 41_000);

    assertThat(jammed.jams()).containsOnlyKeys(0);
    List.of(before, past).forEach(each -> each.noteJams(jammed, new int[] {0}, 600_000));
    assertThat(before.urgency(Conditions.NONE, 101_000))
        .isGreaterThan(waiting.urgency(Conditions.NONE, 101_000));
    assertThat(past.urgency(Conditions.NONE, 101_000)).isLessThan(Destination.DUE);
  }

  @Test
  void aDeadlineInDoubtIsSolvedBeforeOneThatIsSafeOrHopelessButNoneStarves() {
    Map<Integer, Destination> byDeadlineS = new HashMap<>();
    for (int deadlineS : List.of(60, 185, 600)) {
      Demand demand =
          new Demand(
              "0/3", VehicleKind.CAR, Waypoint.junction(3), 0, -1, 0, 180_000, 1000L * deadlineS);
      byDeadlineS
          .computeIfAbsent(deadlineS, unused -> new Destination("0/3"))
          .add(new DemandRecord(1, 0, 0, demand), 1000);
    }
    double inDoubt = byDeadlineS.get(185).urgency(Conditions.NONE, 11_000);
    for (Destination settled : List.of(byDeadlineS.get(60), byDeadlineS.get(600))) {
      assertThat(settled.urgency(Conditions.NONE, 21_000)).isBetween(Destination.PRESSING, inDoubt);
      assertThat(settled.urgency(Conditions.NONE, 71_000)).isGreaterThan(inDoubt);
    }
  }

  @Test
  void aCrowdsPolicyRestsBeforeItIsSolvedForOneThatStrayed() {
    Destination crowd = solvedAt(100_000, 1);
    LongStream.range(2, 51).forEach(trip -> crowd.add(need(trip, 3, -1), 100_500));

    assertThat(crowd.urgency(Conditions.NONE, 100_900)).isLessThan(Destination.DUE);
    assertThat(crowd.urgency(Conditions.NONE, 102_000)).isGreaterThan(Destination.PRESSING);
  }

  private Destination solvedAt(long wallMs, int afterEdge) {
    Destination destination = new Destination("0/3");
    destination.add(need(1, 3, afterEdge), wallMs);
    Destination.Order order = destination.order(live.graph(), Conditions.NONE, 0);
    destination.solved(
        order, PolicySolver.solve(order.graph(), order.conditions(), order.demands(), 0), wallMs);
    return destination;
  }

  private static DemandRecord need(long trip, int to, int afterEdge) {
    return new DemandRecord(
        trip,
        0,
        0,
        new Demand(
            "0/" + to,
            VehicleKind.CAR,
            Waypoint.junction(to),
            afterEdge + 1,
            afterEdge,
            0,
            180_000,
            200_000));
  }
}
