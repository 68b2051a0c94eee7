package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** What each of four advisors reads and holds, against one alone, with two solvers beside them. */
@EnabledIfSystemProperty(
    named = "phaseway.scaleOut",
    matches = ".*",
    disabledReason = "takes minutes; ask for it with -Dphaseway.scaleOut")
class ScaleOutTest {
  private static final int SIDE = 30;
  private static final int TRIPS = 600;
  private static final int EVENTS = 5;

  /** Bytes read of the two topics, and policies held. */
  private record Share(double policyBytes, double adviceBytes, double policies) {}

  @Test
  void eachOfFourAdvisorsReadsAndHoldsItsOwnShare(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) throws IOException {
    Share alone = run(folder.resolve("one"), 1).get(0);
    Rig.report("One advisor: %s", alone);
    for (Share share : run(folder.resolve("four"), 4)) {
      double[] ratios = {
        share.policyBytes / alone.policyBytes,
        share.adviceBytes / alone.adviceBytes,
        share.policies / alone.policies
      };
      Rig.report(
          "One of four: %.2f of the policy bytes, %.2f of the advice bytes, %.2f of the policies",
          ratios[0], ratios[1], ratios[2]);
      assertThat(Arrays.stream(ratios)).allMatch(ratio -> ratio > 0 && ratio <= 0.4);
    }
  }

  private static List<Share> run(Path folder, int count) throws IOException {
    int kafkaPort = Rig.freePort();
    String kafka = "127.0.0.1:" + kafkaPort;
    Path grid = Grid.write(Files.createDirectories(folder), SIDE);
    try (Rig rig = new Rig(folder)) {
      Child broker =
          rig.run(
              "broker",
              Rig.java(BrokerProcess.class.getName(), Integer.toString(kafkaPort)),
              Map.of());
      Rig.eventually()
          .failFast(broker::requireAlive)
          .until(() -> broker.log().contains("listening"));
      List<Instance> all =
          IntStream.range(0, count + 2)
              .mapToObj(
                  k ->
                      rig.serve(
                          "instance" + k,
                          Rig.BRIEF,
                          "--network",
                          grid,
                          "--kafka",
                          kafka,
                          "--role",
                          k < count ? "advisor" : "solver,learner"))
              .toList();
      List<Instance> advisors = all.subList(0, count);
      all.forEach(Instance::awaitReady);
      Groups.awaitMembers(kafka, Map.of("advisor", count, "solver", 2));
      // An advisor goes on reading the partitions that it gave up, for a few seconds.
      Rig.pause(6000);

      drive(advisors.get(0));
      Rig.eventually()
          .untilAsserted(
              () -> {
                for (Instance advisor : advisors) {
                  JsonNode status = advisor.json("/status");
                  assertThat(status.at("/policies/in_demand").asInt()).isEqualTo(TRIPS);
                  assertThat(status.at("/events/accepted").asInt()).isEqualTo(TRIPS * (1 + EVENTS));
                  assertThat(status.path("lag").valueStream()).allMatch(lag -> lag.asLong() == 0);
                }
              });
      List<Share> shares = advisors.stream().map(ScaleOutTest::share).toList();
      for (Instance any : all) {
        assertThat(any.json("/vehicles/van0").path("basis").asText()).isEqualTo("policy");
        assertThat(any.json("/vehicles").path("total").asInt()).isEqualTo(TRIPS);
      }
      return shares;
    }
  }

  /** Each van has a destination of its own, and reports from its first street. */
  private static void drive(Instance gateway) {
    for (int event = 0; event <= EVENTS; event++) {
      StringBuilder lines = new StringBuilder();
      for (int k = 0; k < TRIPS; k++) {
        Telemetry van = Telemetry.of("van" + k);
        int x = k % SIDE;
        int y = k / SIDE;
        String origin = Grid.node((x + 10) % SIDE, y + 10);
        String street = Grid.edge(origin, Grid.node((x + 10) % SIDE, y + 9));
        lines
            .append(
                event == 0
                    ? van.trip(0, origin, Grid.node(x, y), 1500)
                    : van.progress(street, 0, event))
            .append('\n');
      }
      assertThat(gateway.post("/telemetry", lines.toString()).orElseThrow().statusCode())
          .isEqualTo(202);
    }
  }

  private static Share share(Instance advisor) {
    String metrics = advisor.text("/prometheus");
    ToDoubleFunction<String> read =
        topic ->
            metrics
                .lines()
                .filter(line -> line.startsWith("phaseway_read_bytes_total{topic=\"" + topic))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    return new Share(
        read.applyAsDouble("policies"),
        read.applyAsDouble("advice"),
        advisor.json("/status").at("/policies/held").asDouble());
  }
}
