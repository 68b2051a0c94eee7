package io.phaseway.solver.internal.guide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.Graphs;
import io.phaseway.solver.internal.conditions.ConditionsTable;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.conditions.StateCounts;
import io.phaseway.solver.internal.problem.Scenarios;
import io.phaseway.solver.internal.waiting.Chain;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites and scenarios in a vehicle's advice. Every time varies by a tenth. */
class HazardsTest {
  //  s --in 100--> gate --bridge 40 or 900--> t
  //  |              \--round 400------------/
  //   \--far 330---------------------------/
  private static final PhGraph RIVER =
      Graphs.of(
          """
      in s gate 100
      bridge gate t 40
      round gate t 400
      far s t 330
      """);

  //  r <--> a --at 100--> t, and r --rt 500--> t: the closures example, in hundreds of seconds.
  private static final PhGraph FLOOD =
      Graphs.of(
          """
      ra r a 100
      ar a r 200
      at a t 100
      rt r t 500
      """);

  private final ConditionsTable ledger = new ConditionsTable(Duration.ofMinutes(10));

  @Test
  void aWaitTurnsIntoGoAndHasSpentTheBudget() {
    Journey van = river(0.5, "raised");
    van.start(0, "gate", "t", 1000);
    // It waits 60 / (1 - 0.5) = 120 s on average, and then crosses in 40.
    assertThat(van.last().action()).isEqualTo("wait");
    assertThat(van.last().recheckAt()).isEqualTo("1970-01-01T00:01:00Z");
    assertThat(van.last().expectedRemainingS()).isCloseTo(160, within(1.0));
    assertThat(van.review(59)).isEmpty();
    assertThat(van.review(60)).isEqualTo("2 at gate: [bridge] by path");
    assertThat(van.last().recheckAt()).isEqualTo("1970-01-01T00:02:00Z");

    van.restart();
    state("open", 90);
    van.under(ledger.at(70_000));
    van.review(70);
    assertThat(van.last().action() + " " + van.last().at()).isEqualTo("go 1970-01-01T00:01:30Z");
    assertThat(van.last().expectedRemainingS()).isCloseTo(40, within(0.1));
  }

  @Test
  void aDeadlineCutsTheWaitShort() {
    Journey van = river(0.5, "raised");
    van.start(0, "gate", "t", 150);
    // Only one step fits, and the bridge opens in it half of the time.
    assertThat(van.last().action()).isEqualTo("wait");
    assertThat(van.last().onTimeProbability()).isCloseTo(0.5, within(1e-3));

    van = river(0.8, "raised");
    van.start(0, "gate", "t", 490);
    // Waiting is quicker on average, 340 s, but on time with only 1 - 0.8^7 = 0.79.
    assertThat(van.last().action() + " " + van.last().nextEdge()).isEqualTo("go round");
    assertThat(van.last().onTimeProbability()).isGreaterThan(0.97);
  }

  @ParameterizedTest
  @CsvSource({"open, in", "raised, far"})
  void theStateCountsBeforeTheSiteIsReached(String state, String edge) {
    Journey van = river(0.9, state);
    van.start(0, "s", "t", Double.NaN);
    assertThat(van.last().nextEdge()).isEqualTo(edge);
    van.start(1, "s", "t", 1.1 * van.last().expectedRemainingS());
    van.solve();
    van.review(1);
    assertThat(van.last().nextEdge() + " " + van.last().basis()).isEqualTo(edge + " policy");
  }

  @ParameterizedTest
  @CsvSource({"open, 30", "raised, 890"})
  void onTheSitesEdgeTheWaitingIsOver(String state, double leftS) {
    Journey van = river(0.5, state);
    van.start(0, "gate", "t", Double.NaN);
    van.progress("bridge", 0, 10);
    assertThat(van.last().expectedRemainingS()).isCloseTo(leftS, withinPercentage(2));
  }

  @Test
  void policiesPriceTheSteadyState() {
    river(0.5, "open");
    // Raised a sixth of the time, for a wait of 120 s.
    assertThat(ledger.at(0).priced(RIVER).meanS(RIVER.network().requireEdge("bridge"), 0))
        .isCloseTo(60, within(0.01));
  }

  @Test
  void transitionsAreLearnedFromTheReports() {
    int gate = RIVER.network().requireNode("gate");
    ledger.put(
        new Notice.SiteLayout(
            gate, 0, 60, List.of("open", "raised"), null, Map.of(1, new double[] {40, 900})));
    StateCounts counts = StateCounts.NONE;
    for (int lift = 0; lift < 100; lift++) {
      counts =
          counts
              .after("open", 300, "open")
              .after("open", 300, "raised")
              .after("raised", 240, "open");
    }
    ledger.put(new Notice.SiteState(gate, "open", 0, counts));
    Chain chain = ledger.at(0).hazards().sites().get(gate).chain();
    assertThat(chain.chance(0, 1)).isCloseTo(0.1, within(0.005));
    assertThat(chain.chance(1, 0)).isCloseTo(0.25, within(0.005));
    assertThat(ledger.at(86_400_000).hazards().sites().get(gate).state()).isNegative();
  }

  @ParameterizedTest
  @CsvSource({
    "0.4, NaN, ra, 440,",
    "0.6, NaN, rt, 500,",
    "0.4, 350, ra, 440, 0.6",
    "0.4, 650, rt, 500, 0.997",
    "0.9, 300, ra, 740, 0.1"
  })
  void aDoubtfulRoadIsWeighedAgainstTheDetour(
      double closed, double deadlineS, String edge, double expectedS, Double chance) {
    Journey van = flood(closed);
    van.start(0, "r", "t", deadlineS);
    van.solve();
    van.review(0);
    assertThat(van.last().nextEdge()).isEqualTo(edge);
    assertThat(van.last().expectedRemainingS()).isCloseTo(expectedS, within(0.5));
    assertThat(Objects.requireNonNullElse(van.last().onTimeProbability(), -1.0))
        .isCloseTo(Objects.requireNonNullElse(chance, -1.0), within(0.003));
  }

  @Test
  void sightingsMoveTheBeliefAndAreBelievedAgainstIt() {
    Journey van = flood(0.6);
    van.start(0, "r", "t", Double.NaN);
    int at = FLOOD.network().requireEdge("at");
    int rt = FLOOD.network().requireEdge("rt");
    ledger.put(new Notice.Sighting(rt, true, 1000));
    assertThat(ledger.at(1000).closed(rt)).isTrue();
    assertThat(ledger.at(1000).hazards().doubts().chances()).containsExactly(Map.entry(at, 0.6));
    assertThat(ledger.at(601_000).closed(rt)).isFalse();

    ledger.put(new Notice.Sighting(at, false, 2000));
    van.under(ledger.at(601_000));
    assertThat(van.review(3)).isEqualTo("2 at r: [ra, at] by path");
    ledger.put(new Notice.Sighting(at, true, 4000));
    assertThat(ledger.at(7_200_000).closed(at)).isTrue();
    ledger.put(new Notice.Closure(at, false, 5000, Notice.AT_ONCE, Notice.FOR_GOOD));
    assertThat(ledger.at(6000).closed(at)).isFalse();
  }

  @Test
  void withNoDetourTheChanceIsThatOfTheRoadBeingOpen() {
    flood(0.4);
    ledger.put(
        new Notice.Closure(FLOOD.network().requireEdge("rt"), true, 0, Notice.AT_ONCE, 6_000_000));
    Journey van = new Journey(FLOOD);
    van.under(ledger.at(0));
    van.start(0, "r", "t", 5000);
    assertThat(van.last().onTimeProbability()).isEqualTo(0.6);
    van.under(ledger.at(6_000_000));
    van.review(1);
    assertThat(van.last().onTimeProbability()).isEqualTo(1);
  }

  @Test
  void aWayThatEveryScenarioCutsSomewhereIsNoWay() {
    Network network = FLOOD.network();
    ledger.put(
        new Notice.ScenarioSet(
            "flood",
            0,
            new Scenarios(
                new double[] {0.5, 0.5},
                Map.of(
                    network.requireEdge("ra"),
                    1L,
                    network.requireEdge("at"),
                    2L,
                    network.requireEdge("rt"),
                    3L))));
    Journey van = new Journey(FLOOD);
    van.under(ledger.at(0));
    assertThat(van.start(0, "r", "t", 900)).isEqualTo("1 at r: unreachable");
    assertThat(van.last().reason()).contains("every closure scenario");
  }

  @Test
  void vehiclesThatFollowTheAdviceTakeAsLongAsItSays() {
    RandomGenerator random = new SplittableRandom(8);
    int doubted = 0;
    for (int run = 0; run < 60; run++) {
      PhGraph graph = Graphs.random(random, 12, false);
      Map<Integer, Long> closedIn = new HashMap<>();
      // The ring, edges 0 to 11, stays open.
      IntStream.range(12, graph.network().edgeCount())
          .forEach(edge -> closedIn.put(edge, random.nextLong(8)));
      Scenarios scenarios = new Scenarios(new double[] {0.5, 0.3, 0.2}, closedIn);
      double[] saidS = new double[1];
      double tookS =
          IntStream.range(0, 3)
              .mapToDouble(s -> scenarios.probabilities()[s] * follow(graph, scenarios, s, saidS))
              .sum();
      assertThat(tookS).isBetween(0.85 * saidS[0], 1.01 * saidS[0]);
      doubted += follow(graph, scenarios, 0, saidS) == follow(graph, scenarios, 1, saidS) ? 0 : 1;
    }
    assertThat(doubted).isGreaterThan(20);
  }

  /** The sum of the means that a vehicle drives from 0 to 7 while one scenario is true. */
  private static double follow(PhGraph graph, Scenarios scenarios, int truth, double[] saidS) {
    ConditionsTable fleet = new ConditionsTable(Duration.ofHours(1));
    fleet.put(new Notice.ScenarioSet("flood", 0, scenarios));
    Journey van = new Journey(graph);
    van.under(fleet.at(0));
    van.start(0, "0", "7", Double.NaN);
    saidS[0] = van.last().expectedRemainingS();
    double tookS = 0;
    for (int step = 1; van.last().nextEdge() != null; step++) {
      assertThat(step).isLessThan(60);
      String next = van.last().nextEdge();
      int edge = graph.network().requireEdge(next);
      boolean closed = (scenarios.closedIn().getOrDefault(edge, 0L) >>> truth & 1) == 1;
      fleet.put(new Notice.Sighting(edge, closed, 1000L * step));
      van.under(fleet.at(0));
      tookS += closed ? 0 : graph.meanS(edge, 0);
      assertThat(closed ? van.blocked(next, step) : van.drive(next, step - 1, step)).isNotEmpty();
    }
    assertThat(van.last().status()).isEqualTo(Advice.ARRIVED);
    return tookS;
  }

  private Journey river(double staysRaised, String state) {
    Chain chain = new Chain(new double[][] {{0.9, 0.1}, {1 - staysRaised, staysRaised}});
    ledger.put(
        new Notice.SiteLayout(
            RIVER.network().requireNode("gate"),
            0,
            60,
            List.of("open", "raised"),
            chain,
            Map.of(RIVER.network().requireEdge("bridge"), new double[] {40, 900})));
    state(state, 0);
    Journey van = new Journey(RIVER);
    van.under(ledger.at(0));
    return van;
  }

  private void state(String state, long atS) {
    ledger.put(
        new Notice.SiteState(
            RIVER.network().requireNode("gate"), state, 1000 * atS, StateCounts.NONE));
  }

  private Journey flood(double closed) {
    ledger.put(
        new Notice.ScenarioSet(
            "flood",
            0,
            new Scenarios(
                new double[] {1 - closed, closed}, Map.of(FLOOD.network().requireEdge("at"), 2L))));
    Journey van = new Journey(FLOOD);
    van.under(ledger.at(0));
    return van;
  }
}
