package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.deploy.internal.cli.Main;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.solver.internal.history.History;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.query.PathAnswer;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
  private static final int HISTORY_TRIPS = 40;
  private static final Path RECORDED = TestTown.FOLDER.resolve("town-traversals.csv");
  private static final List<Traversal> TRAVERSALS =
      TraversalFiles.read(List.of(RECORDED), ReadOptions.DEFAULT, TestTown.NETWORK).traversals();

  @Test
  void aRestartOnAChangedNetworkKeepsModelCalibrationAndTripsAndLearnsNoHistoryTwice(
      @TempDir Path folder) throws IOException {
    Settings settings = SharedBroker.settings();
    Telemetry van = Telemetry.of("van");
    Telemetry stranded = Telemetry.of("stranded");
    JsonNode before;
    long observations;
    try (TestService service =
        new TestService(TestTown.NETWORK, settings, TRAVERSALS.subList(0, 250))) {
      assertThat(service.get("/status").at("/calibration/outcomes").asInt()).isPositive();
      Telemetry obedient = Telemetry.of("obedient");
      service.send(
          obedient.trip(-80, "a1", "a2", 100),
          obedient.traversal("a1-a2", -80, 40),
          van.trip(0, "a1", "a3", 300),
          van.traversal("a1-a2", 0, 40),
          stranded.trip(30, "a1", "c3"));
      TestService.eventually()
          .until(() -> service.get("/status").at("/calibration/trips").asInt() > 0);
      before = service.settle();
      observations = service.get("/edges/a1-a2").path("observations").asLong();
      assertThat(before.at("/calibration/trips").asInt()).isEqualTo(1);
      assertThat(before.at("/calibration/observed").asDouble()).isEqualTo(1);
    }

    // The junction c3 is gone, and every edge has another number.
    List<String> rows = new ArrayList<>(Files.readAllLines(TestTown.FOLDER.resolve("town.csv")));
    rows.removeIf(row -> row.contains("c3"));
    Collections.reverse(rows.subList(1, rows.size()));
    Network changed = NetworkFiles.read(Files.write(folder.resolve("town.csv"), rows)).network();
    List<Traversal> history =
        TRAVERSALS.stream().filter(each -> changed.edgeIndex(each.edge()) >= 0).toList();
    long added = TRAVERSALS.stream().skip(250).filter(each -> each.edge().equals("a1-a2")).count();

    try (TestService service = new TestService(changed, settings, history)) {
      assertThat(service.get("/edges/a1-a2").path("observations").asLong())
          .isEqualTo(observations + added);
      JsonNode after = service.get("/status");
      assertThat(after.at("/calibration/bands")).isEqualTo(before.at("/calibration/bands"));
      assertThat(after.at("/calibration/outcomes").asInt())
          .isGreaterThanOrEqualTo(before.at("/calibration/outcomes").asInt());
      assertThat(after.path("fleet_time")).isEqualTo(before.path("fleet_time"));
      assertThat(service.get("/vehicles/van").path("at_node").asText()).isEqualTo("a2");
      assertThat(
              service
                  .awaitAdvice("stranded", advice -> advice.has("reason"))
                  .path("reason")
                  .asText())
          .contains("no longer in the network");

      service.send(van.traversal("a1-a2", 0, 40), van.traversal("a2-a3", 40, 40));
      JsonNode arrived =
          service.awaitAdvice("van", advice -> advice.path("status").asText().equals("arrived"));
      assertThat(arrived.path("seq").asInt()).isEqualTo(service.advice("van").size());
      JsonNode status = service.settle();
      assertThat(status.at("/events/duplicate").asInt()).isEqualTo(1);
      assertThat(status.at("/policies/in_demand").asInt()).isZero();
    }
  }

  /**
   * Only the calibration may differ, as it compares each trip with the model that had reached the
   * advisor by then.
   */
  @Test
  void afterAReplayThePathAgreesWithOfflineLearningFromTheSameEvents(@TempDir Path folder)
      throws IOException {
    Predicate<String> early = trip -> Integer.parseInt(trip.substring(1)) <= HISTORY_TRIPS;
    List<String> rows = new ArrayList<>(Files.readAllLines(RECORDED));
    rows.subList(1, rows.size()).removeIf(row -> early.test(row.split(",")[1]));
    Path later = Files.write(folder.resolve("later.csv"), rows);
    Settings settings = SharedBroker.settings();
    try (TestService service =
        new TestService(
            TestTown.NETWORK,
            settings,
            TRAVERSALS.stream().filter(each -> early.test(each.trip())).toList())) {
      StringWriter out = new StringWriter();
      int exit =
          Main.commandLine()
              .setOut(new PrintWriter(out))
              .execute(
                  "replay",
                  later.toString(),
                  "--kafka",
                  SharedBroker.address(),
                  "--topic-prefix",
                  settings.get(Setting.TOPIC_PREFIX),
                  "--json");
      assertThat(exit).isZero();
      JsonNode sent = TestService.json(out.toString());
      JsonNode status = service.settle();
      assertThat(status.at("/events/accepted")).isEqualTo(sent.path("events"));
      assertThat(status.at("/calibration/trips").asInt())
          .as("replayed deadlines are no promises")
          .isZero();
      assertThat(service.advice())
          .filteredOn(advice -> advice.path("status").asText().equals("arrived"))
          .hasSize(sent.path("trips").asInt());

      LearnedGraph offline =
          History.learn(
                  TestTown.NETWORK,
                  LearningSettings.defaults(ZoneOffset.UTC),
                  TRAVERSALS,
                  lesson -> {})
              .current();
      int[] edges = TestTown.ACROSS.stream().mapToInt(TestTown.NETWORK::requireEdge).toArray();
      PathAnswer expected =
          PathAnswer.of(
              new Planner(),
              Situation.of(offline, offline.asOfMs()),
              VehicleKind.CAR,
              edges,
              Double.NaN,
              List.of(),
              offline.asOfMs());
      JsonNode path =
          service.get(
              "/path?edges=" + String.join(",", TestTown.ACROSS) + "&at=" + offline.asOfMs());
      assertThat(path.path("mean_s").asDouble()).isCloseTo(expected.meanS(), withinPercentage(2));
      for (int k : new int[] {1, 9, 17}) {
        assertThat(path.path("quantiles_s").get(k).asDouble())
            .isCloseTo(expected.quantilesS().get(k), withinPercentage(5));
      }
    }
  }
}
