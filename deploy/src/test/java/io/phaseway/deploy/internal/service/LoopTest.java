package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Reports change the model, the model the policies, and the policies other vehicles' advice. */
class LoopTest {
  //                  ┌─ main ─┐
  //  s ── in ──► fork          join ── out ──► goal
  //                  └─ side ─┘
  private static final Network FORK =
      TestService.network(
          """
          in s fork 60
          main fork join 60
          side fork join 90
          out join goal 30
          """);

  @Test
  void aJamReportedBySomeVehiclesTurnsAnotherAway() {
    SplittableRandom random = new SplittableRandom(1);
    List<Traversal> history = new ArrayList<>();
    for (int k = 0; k < 60; k++) {
      history.add(
          Telemetry.of("a" + k).recorded("main", -4000 + 60 * k, random.nextDouble(55, 65)));
      history.add(
          Telemetry.of("b" + k).recorded("side", -4000 + 60 * k, random.nextDouble(85, 95)));
    }
    try (TestService service = new TestService(FORK, SharedBroker.settings(), history)) {
      assertThat(service.get("/edges/main").path("mean_s").asDouble()).isCloseTo(60, within(3.0));
      Telemetry van = Telemetry.of("van");
      service.send(van.trip(0, "s", "goal", 400), van.progress("in", 0, 1));
      JsonNode before =
          service.awaitAdvice("van", advice -> advice.path("basis").asText().equals("policy"));
      assertThat(before.path("next_edge").asText()).isEqualTo("main");

      service.send(
          IntStream.range(0, 8)
              .mapToObj(k -> Telemetry.of("stuck" + k).traversal("main", -300 + k, 302))
              .toList());

      JsonNode after =
          service.awaitAdvice(
              "van",
              advice ->
                  advice.path("next_edge").asText().equals("side")
                      && advice.path("basis").asText().equals("policy"));
      assertThat(service.get("/edges/main").path("mean_s").asDouble()).isGreaterThan(120);
      assertThat(after.path("policy_version").asLong())
          .isGreaterThan(before.path("policy_version").asLong());

      service.send(
          van.traversal("in", 0, 60), van.traversal("side", 60, 90), van.traversal("out", 150, 30));
      service.awaitAdvice("van", advice -> advice.path("status").asText().equals("arrived"));
      JsonNode status = service.settle();
      assertThat(status.at("/policies/in_demand").asInt()).isZero();
      assertThat(status.at("/policies/held").asInt()).isZero();
      assertThat(status.at("/events/accepted").asInt()).isEqualTo(13);
      assertThat(service.advice("van"))
          .extracting(advice -> advice.path("seq").asInt())
          .isEqualTo(IntStream.rangeClosed(1, status.path("advice").asInt()).boxed().toList());
    }
  }

  @Test
  void vehiclesAtOneJunctionWithEqualBudgetsPartByHowTheirLastEdgeWent() {
    // A queue on `in` mostly reaches back from `main`; `side` is steady whatever happens.
    SplittableRandom random = new SplittableRandom(2);
    List<Traversal> history = new ArrayList<>();
    for (int k = 0; k < 1200; k++) {
      Telemetry trip = Telemetry.of("h" + k);
      double startS = -7200 - 1733.0 * k;
      boolean queue = random.nextDouble() < 0.35;
      double inS = (queue ? 120 : 40) * random.nextDouble(0.92, 1.08);
      double mainS =
          (queue == random.nextDouble() < 0.95 ? 180 : 45) * random.nextDouble(0.92, 1.08);
      history.add(trip.recorded("in", startS, inS));
      history.add(
          k % 3 == 0
              ? trip.recorded("side", startS + inS, random.nextDouble(92, 108))
              : trip.recorded("main", startS + inS, mainS));
    }
    try (TestService service = new TestService(FORK, SharedBroker.settings(), history)) {
      Telemetry quick = Telemetry.of("quick");
      Telemetry slow = Telemetry.of("slow");
      service.send(
          slow.trip(-120, "s", "join", 120 + 105), quick.trip(-40, "s", "join", 40 + 105),
          slow.traversal("in", -120, 120), quick.traversal("in", -40, 40));

      Predicate<JsonNode> atFork =
          advice ->
              advice.path("at_node").asText().equals("fork")
                  && advice.path("basis").asText().equals("policy");
      assertThat(service.awaitAdvice("quick", atFork).path("next_edge").asText()).isEqualTo("main");
      assertThat(service.awaitAdvice("slow", atFork).path("next_edge").asText()).isEqualTo("side");
    }
  }
}
