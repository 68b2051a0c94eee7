package io.phaseway.solver.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.WrittenGraph;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.solver.FleetPlan;
import io.phaseway.solver.FleetQuestions;
import io.phaseway.solver.FleetRequest;
import io.phaseway.solver.FleetVehicle;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.TourPlan;
import io.phaseway.solver.TourStop;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Random days, against trying every plan and against a checker of the rules. */
class DispatchPlannerTest {

  /** {@code -Ddispatch.days=N} tries so many days of eight orders. */
  static Stream<Arguments> smallDays() {
    int more = Integer.getInteger("dispatch.days", 0);
    return more > 0
        ? LongStream.range(0, more).mapToObj(seed -> Arguments.of(seed, 8))
        : LongStream.range(0, 4).mapToObj(seed -> Arguments.of(seed, 5 + (int) seed % 3));
  }

  @ParameterizedTest
  @MethodSource("smallDays")
  void aSmallPlanCostsWithinOnePercentOfTheBest(long seed, int orders) {
    RandomGenerator random = new SplittableRandom(seed);
    WrittenGraph graph = Graphs.everyPairJoined(random, orders + 2);
    RandomDay day = RandomDay.of(random, orders, 3, orders + 2);

    List<AllPlans.Drive> ours = checked(day, plan(graph, day.request(node -> "n" + node)));

    // The best is found on few days, and then both are priced on many others.
    AllPlans judge = new AllPlans(day, graph, 50_000);
    List<AllPlans.Drive> best = new AllPlans(day, graph, 1000).best(1.2 * judge.costS(ours));
    assertThat(judge.missing(ours)).isEqualTo(judge.missing(best));
    assertThat(judge.costS(ours))
        .as("%s against %s", ours, best)
        .isLessThan(1.01 * judge.costS(best));
  }

  @Test
  void aLargePlanBreaksNoRuleAndIsTheSameForTheSameSeed() {
    RandomGenerator random = new SplittableRandom(1);
    PhGraph graph = Graphs.random(random, 150, false);
    RandomDay day = RandomDay.of(random, 240, 14, 150);
    FleetRequest request = day.request(node -> "" + node).withEffort(2);

    FleetPlan plan = plan(graph, request);

    List<AllPlans.Drive> drives = checked(day, plan);
    assertThat(plan.unassigned())
        .hasSizeBetween(1, 60)
        .allMatch(stop -> stop.reason().equals("capacity"));
    assertThat(checked(day, plan(graph, request))).isEqualTo(drives);
  }

  @Test
  void aStopIsServedLateBeforeItIsDroppedAndEachDroppedOneHasItsReason() {
    PhGraph street =
        Graphs.of("sa s a 100\nas a s 100\nab a b 100\nba b a 100\nxs x s 100\nby b y 100");
    FleetPlan plan =
        plan(
            street,
            FleetRequest.of(
                RandomDay.AT,
                List.of(
                    FleetVehicle.at("van", "s")
                        .to("s")
                        .capacity(10)
                        .shift(RandomDay.AT, RandomDay.AT.plusSeconds(60))),
                List.of(
                    TourStop.at("late", "b").deadline(RandomDay.AT),
                    TourStop.at("urgent", "b").delivery(8).priority(1),
                    TourStop.at("small", "a").delivery(3),
                    TourStop.at("tiny", "a").delivery(3),
                    TourStop.at("huge", "a").pickup(11),
                    TourStop.at("cold", "a").skills("fridge").pickup(1).shipment("fish"),
                    TourStop.at("kitchen", "b").shipment("fish"),
                    TourStop.at("island", "x"),
                    TourStop.at("dead-end", "y"))));

    assertThat(plan.tours().get(0).tour().stops())
        .map(TourPlan.Visit::id)
        .containsExactlyInAnyOrder("late", "urgent");
    assertThat(plan.unassigned())
        .map(stop -> stop.stop() + " " + stop.reason())
        .containsExactly(
            "small capacity",
            "tiny capacity",
            "huge capacity",
            "cold skills",
            "kitchen skills",
            "island unreachable",
            "dead-end unreachable");
    assertThat(plan.unassigned().get(4).detail()).contains("goes with 'cold'");
  }

  @Test
  void whenTheTimeIsUpThereIsStillAWholePlan() {
    RandomGenerator random = new SplittableRandom(2);
    PhGraph graph = Graphs.random(random, 40, false);
    RandomDay day = RandomDay.of(random, 30, 3, 40);
    DispatchRequest request =
        FleetQuestions.request(graph, day.request(node -> "" + node).withEffort(1_000_000));

    DispatchAnswer answer = planner(graph, request).plan(() -> 61, share -> {});

    assertThat(answer.cutShort()).isTrue();
    assertThat(checked(day, FleetQuestions.plan(answer))).isNotEmpty();
  }

  private static FleetPlan plan(PhGraph graph, FleetRequest request) {
    return FleetQuestions.plan(
        planner(graph, FleetQuestions.request(graph, request)).plan(() -> 0, share -> {}));
  }

  private static DispatchPlanner planner(PhGraph graph, DispatchRequest request) {
    return new DispatchPlanner(
        new Planner(), Situation.of(graph, request.atMs()), new Places(graph.network()), request);
  }

  private static List<AllPlans.Drive> checked(RandomDay day, FleetPlan plan) {
    List<AllPlans.Drive> drives = new ArrayList<>();
    List<Integer> all = new ArrayList<>();
    plan.unassigned().forEach(stop -> all.add(Integer.valueOf(stop.stop())));
    for (FleetPlan.VehicleTour tour : plan.tours()) {
      RandomDay.Van van = day.vans().get(Integer.parseInt(tour.vehicle()));
      List<Integer> stops =
          tour.tour().stops().stream()
              .map(stop -> stop.id().equals("break") ? AllPlans.BREAK : Integer.parseInt(stop.id()))
              .toList();
      List<Integer> orders = stops.stream().filter(k -> k != AllPlans.BREAK).toList();
      int departureS = (int) Duration.between(RandomDay.AT, tour.departure()).toSeconds();
      assertThat(day.brokenRule(van, orders)).isNull();
      assertThat(departureS).isGreaterThanOrEqualTo(van.startS());
      if (van.breakFromS() >= 0 && stops.equals(orders)) {
        assertThat(tour.tour().finish().orElseThrow().until())
            .isBefore(RandomDay.AT.plusSeconds(van.breakFromS()));
      }
      all.addAll(orders);
      drives.add(new AllPlans.Drive(Integer.parseInt(tour.vehicle()), stops, departureS));
    }
    assertThat(all)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, day.orders().size()).boxed().toList());
    return drives;
  }

  @Test
  void aSkillIsTheSameInAnyCaseAndHoweverItsAccentsAreStored() {
    FleetVehicle van = FleetVehicle.at("van", "s").skills("K\u00fchlung");
    TourStop cold = TourStop.at("cold", "a").skills("ku\u0308hlung");

    FleetPlan plan =
        plan(Graphs.of("sa s a 100"), FleetRequest.of(RandomDay.AT, List.of(van), List.of(cold)));

    assertThat(plan.unassigned()).isEmpty();
  }
}
