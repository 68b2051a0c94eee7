package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two advisors and two solvers that also learn, each a process, against a broker that is another.
 */
class ClusterTest {
  private static final int SIDE = Fleet.SIDE + 1;

  private static final List<String> ROUTES =
      List.of(
          "/status",
          "/health/readiness",
          "/health/liveness",
          "/vehicles?limit=3",
          "/vehicles/van1",
          "/edges/0_0-0_1",
          "/route?from=0_0&to=2_2&budget_s=200",
          "/prometheus");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final SplittableRandom random = new SplittableRandom(Round.SEED);
  private final int kafkaPort = Rig.freePort();
  private final String kafka = "127.0.0.1:" + kafkaPort;
  private final Map<String, List<Double>> resumedS = new LinkedHashMap<>();
  private Rig rig;
  private Child broker;
  private List<Instance> advisors;
  private List<Instance> solvers;
  private List<Instance> all;
  private Fleet fleet;
  private Audit audit;

  @BeforeEach
  void start() throws IOException {
    rig = new Rig(folder);
    Path config =
        Files.write(
            folder.resolve("phaseway.properties"),
            List.of(
                "network=" + Stall.withLongRoad(Grid.write(folder, SIDE)),
                "kafka=" + kafka,
                "partitions=4",
                "kafka.producer.interceptor.classes=" + Stall.class.getName()));
    broker =
        rig.run(
            "broker",
            Rig.java(BrokerProcess.class.getName(), Integer.toString(kafkaPort)),
            Map.of());
    Rig.eventually().failFast(broker::requireAlive).until(() -> broker.log().contains("listening"));
    BiFunction<String, String, List<Instance>> pair =
        (name, roles) ->
            Stream.of(1, 2)
                .map(k -> rig.serve(name + k, Rig.BRIEF, "--config", config, "--role", roles))
                .toList();
    advisors = pair.apply("advisor", "advisor");
    solvers = pair.apply("solver", "solver,learner");
    all = Stream.concat(advisors.stream(), solvers.stream()).toList();
    SplittableRandom asking = random.split();
    rig.repeat(
        () -> {
          all.get(asking.nextInt(all.size())).get(ROUTES.get(asking.nextInt(ROUTES.size())));
          Rig.pause(50);
        },
        () -> {});
    awaitSharing();
    fleet = new Fleet(advisors, Round.SEED, new Fleet.Load(100, 20, 0));
    audit = new Audit(rig, kafka, fleet);
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void instancesAndTheBrokerComeAndGoAndNothingIsLost() throws IOException {
    audit.awaitAdvice(0);
    killASolverBetweenTwoChunks();
    for (int round = 0; round < Math.max(1, Round.KILLS / 7); round++) {
      killAnAdvisor(advisors.get(round % 2));
      restartTheBroker();
    }
    awaitSharing();
    audit.fault();
    long signalledMs = System.currentTimeMillis();
    assertThat(advisors.get(1).process().terminate()).isZero();
    resumed("an advisor's SIGTERM", signalledMs);
    fleet.finish();

    List<Instance> left = all.stream().filter(instance -> instance != advisors.get(1)).toList();
    resumedS.forEach(
        (fault, seconds) -> Round.reportSeconds("From " + fault + " to new advice", seconds));
    audit.verify(left);
    for (String vehicle : fleet.probe()) {
      JsonNode advice = left.get(0).json("/vehicles/" + vehicle);
      assertThat(left)
          .allSatisfy(
              instance -> assertThat(instance.json("/vehicles/" + vehicle)).isEqualTo(advice));
    }
  }

  private void killASolverBetweenTwoChunks() throws IOException {
    Queue<String> chunks = new ConcurrentLinkedQueue<>();
    Tail.follow(
        rig,
        kafka,
        "phaseway.policies",
        IsolationLevel.READ_UNCOMMITTED,
        record -> {
          if (Stall.isChunk(record.topic(), record.key())) {
            chunks.add(Topologies.text(record.key()));
          }
        });
    Telemetry far = Telemetry.of("far");
    fleet.post(List.of(far.trip(fleet.nowS(), "0_0", Stall.DESTINATION, 15_000)));
    Path mark = folder.resolve(Stall.MARK);
    Rig.eventually()
        .alias("an uncommitted policy in the log")
        .until(() -> Files.exists(mark) && Files.size(mark) > 0 && !chunks.isEmpty());
    long pid = Long.parseLong(Files.readString(mark));
    Instance victim =
        solvers.stream().filter(solver -> solver.process().pid() == pid).findFirst().orElseThrow();
    // Time for an advisor to take it up, were it going to.
    Rig.pause(1500);
    assertThat(chunks).singleElement().asString().startsWith("0:");
    assertThat(advisors.get(0).json("/vehicles/far").path("basis").asText()).isEqualTo("path");

    audit.fault();
    victim.process().kill();
    long killedMs = System.currentTimeMillis();
    Rig.eventually()
        .alias("the other solver's policy")
        .until(() -> advisors.get(0).json("/vehicles/far").path("basis").asText().equals("policy"));
    Rig.report(
        "From a solver's kill as it published to the other's policy in use: %.1f s",
        (System.currentTimeMillis() - killedMs) / 1000.0);
    Rig.eventually().until(() -> chunks.stream().anyMatch(key -> key.startsWith("1:")));
    fleet.endings().put("far", "ended");
    fleet.post(List.of(far.event("end", fleet.nowS())));
    startWithAnEmptyDisk(victim);
  }

  private void killAnAdvisor(Instance advisor) throws IOException {
    Rig.pause(random.nextLong(2000));
    audit.fault();
    advisor.process().kill();
    resumed("an advisor's kill", System.currentTimeMillis());
    startWithAnEmptyDisk(advisor);
    awaitSharing();
  }

  private void restartTheBroker() {
    Rig.pause(random.nextLong(2000));
    // Asked once, an instance follows this vehicle's partition.
    advisors.get(0).json("/vehicles/far");
    audit.fault();
    broker.kill();
    for (Instance instance : all) {
      Rig.eventually().alias("not ready").until(() -> instance.status("/health/readiness") == 503);
      assertThat(instance.status("/health/liveness")).isEqualTo(200);
    }
    assertThat(advisors.get(0).status("/vehicles/far"))
        .as("known advice, with no broker")
        .isEqualTo(200);
    // Past every timeout of a transaction, a session and a post.
    Rig.pause(Round.LONG ? random.nextLong(15_000, 30_000) : 0);
    broker.start();
    resumed("the broker's start after a kill", System.currentTimeMillis());
  }

  private void resumed(String fault, long sinceMs) {
    resumedS.computeIfAbsent(fault, unused -> new ArrayList<>()).add(audit.awaitAdvice(sinceMs));
  }

  private static void startWithAnEmptyDisk(Instance instance) throws IOException {
    Utils.delete(instance.process().folder().toFile());
    instance.process().start();
  }

  /** Waits until all are ready, and each role has two members that hold partitions. */
  private void awaitSharing() {
    all.forEach(Instance::awaitReady);
    Groups.awaitMembers(kafka, Map.of("advisor", 2, "solver", 2, "learner", 2));
  }
}
