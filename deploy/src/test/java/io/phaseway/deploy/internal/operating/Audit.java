package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.IsolationLevel;

/** Holds what the service published and learned against what a {@link Fleet} had acknowledged. */
final class Audit {
  private final Rig rig;
  private final Fleet fleet;
  private final Map<String, Last> vehicles = new ConcurrentHashMap<>();
  private final Queue<String> breaks = new ConcurrentLinkedQueue<>();
  private final AtomicLong committed = new AtomicLong();
  private final AtomicLong written = new AtomicLong();
  private final Map<String, List<String>> stopNews = new ConcurrentHashMap<>();
  private final Set<String> interrupted = new HashSet<>();

  private record Last(long seq, String status) {}

  Audit(Rig rig, String kafka, Fleet fleet) {
    this.rig = rig;
    this.fleet = fleet;
    Tail.follow(
        rig,
        kafka,
        "phaseway.advice",
        IsolationLevel.READ_COMMITTED,
        record -> take(TestService.json(Topologies.text(record.value()))));
    Tail.follow(
        rig,
        kafka,
        "phaseway.advice",
        IsolationLevel.READ_UNCOMMITTED,
        record -> written.incrementAndGet());
    Tail.follow(
        rig,
        kafka,
        "phaseway.stops",
        IsolationLevel.READ_COMMITTED,
        record ->
            stopNews
                .computeIfAbsent(
                    Topologies.text(record.key()), unused -> new CopyOnWriteArrayList<>())
                .add(TestService.json(Topologies.text(record.value())).path("type").asText()));
  }

  private void take(JsonNode advice) {
    Last now = new Last(advice.path("seq").asLong(), advice.path("status").asText());
    Last before = vehicles.put(advice.path("vehicle").asText(), now);
    if (now.seq != (before == null ? 1 : before.seq + 1)) {
      breaks.add("after " + before + " came " + advice);
    }
    committed.incrementAndGet();
    fleet.answered();
  }

  /** Notes the trips that are under way as a fault strikes. */
  void fault() {
    vehicles.forEach(
        (vehicle, last) -> {
          if (last.status.equals("en_route")) {
            interrupted.add(vehicle);
          }
        });
  }

  /**
   * Waits until new trips on every partition are answered; gives the seconds since {@code sinceMs}.
   */
  double awaitAdvice(long sinceMs) {
    List<String> probes = fleet.probe();
    Rig.eventually()
        .alias("advice for new trips")
        .until(() -> vehicles.keySet().containsAll(probes));
    return (System.currentTimeMillis() - sinceMs) / 1000.0;
  }

  /** For a fleet that has finished. Each instance must give the same exact counts. */
  void verify(List<Instance> instances) {
    long traversals = fleet.traversals().values().stream().mapToLong(Long::longValue).sum();
    Rig.eventually()
        .untilAsserted(
            () -> {
              List<String> astray =
                  fleet.endings().entrySet().stream()
                      .filter(
                          ending ->
                              !vehicles.containsKey(ending.getKey())
                                  || !vehicles
                                      .get(ending.getKey())
                                      .status
                                      .equals(ending.getValue()))
                      .map(ending -> ending + " but " + vehicles.get(ending.getKey()))
                      .toList();
              assertThat(astray).as("trips that did not end as driven").isEmpty();
            });
    instances.forEach(
        instance ->
            Rig.eventually().untilAsserted(() -> verify(instance.json("/status"), traversals)));
    Instance any = instances.get(0);
    fleet
        .traversals()
        .forEach(
            (edge, count) ->
                assertThat(any.json("/edges/" + edge).path("observations").asLong())
                    .as(edge)
                    .isEqualTo(count));
    assertThat(any.json("/conditions").path("planned").findValuesAsText("from"))
        .as("planned closures")
        .doesNotHaveDuplicates()
        .containsAll(fleet.plannedClosures());
    verifyStops(any);
    JsonNode status = any.json("/status");
    Rig.report(
        "Events: %d acknowledged, %s accepted, %s resent and dropped",
        fleet.events(), status.at("/events/accepted"), status.at("/events/duplicate"));
    Rig.report(
        "Traversals: %d acknowledged, %s learned", traversals, status.at("/model/observations"));
    Rig.report(
        "Advice: %d committed, %d undone, %d gaps or repeats",
        committed.get(), written.get() - committed.get(), breaks.size());
    Rig.report(
        "Trips: %d ended as driven, %d of them under way at a fault",
        fleet.endings().size(), interrupted.size());
    Rig.report("Planned closures: %d, all still listed", fleet.plannedClosures().size());
    assertThat(breaks).isEmpty();
    rig.answers().verify();
  }

  /** Each stop that was served was approached, reached and served once, and has one visit. */
  private void verifyStops(Instance any) {
    assertThat(fleet.served()).isNotEmpty();
    Rig.eventually()
        .untilAsserted(
            () ->
                assertThat(fleet.served())
                    .allSatisfy(
                        vehicle ->
                            assertThat(stopNews.get(vehicle))
                                .as(vehicle)
                                .containsSubsequence("approaching", "arrived", "served")));
    stopNews.forEach((vehicle, types) -> assertThat(types).as(vehicle).doesNotHaveDuplicates());
    assertThat(
            any.json("/visits?from=" + Telemetry.time(0))
                .path("visits")
                .valueStream()
                .filter(visit -> visit.path("status").asText().equals("served"))
                .map(visit -> visit.path("vehicle").asText())
                .sorted())
        .isEqualTo(fleet.served().stream().sorted().toList());
    Rig.report(
        "Stops: %d served, %d records, none lost or doubled",
        fleet.served().size(), stopNews.values().stream().mapToInt(List::size).sum());
  }

  private void verify(JsonNode status, long traversals) {
    assertThat(status.path("lag").valueStream())
        .as("lag in %s", status)
        .allMatch(lag -> lag.asLong() == 0);
    assertThat(status.at("/events/accepted").asLong())
        .as("events accepted")
        .isEqualTo(fleet.events());
    assertThat(status.at("/events/rejected").asLong()).as("events rejected").isZero();
    assertThat(status.at("/model/observations").asLong())
        .as("traversals learned")
        .isEqualTo(traversals);
    assertThat(status.path("advice").asLong()).as("advice counted").isEqualTo(committed.get());
    assertThat(status.at("/trips/active").asLong()).as("trips under way").isZero();
    assertThat(status.at("/policies/in_demand").asLong()).as("policies in demand").isZero();
  }
}
