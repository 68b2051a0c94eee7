package io.phaseway.deploy.internal.contract;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The few minutes in the example town that every release's fixtures record. Add to the story only
 * what the checks on earlier releases' fixtures do not count.
 */
final class Story {
  static final Path FIXTURES =
      Path.of(System.getProperty("phaseway.root"), "deploy/src/test/resources/releases");
  static final Path TOWN = Path.of(System.getProperty("phaseway.root"), "examples/town.csv");
  static final int PARTITIONS = 2;
  static final Telemetry VAN = Telemetry.of("van");
  static final List<Traversal> HISTORY =
      IntStream.range(0, 40)
          .mapToObj(k -> Telemetry.of("h" + k).recorded("a1-a2", -3000 + 60 * k, 35 + k % 11))
          .toList();

  /** Every type of condition. They leave c1-c2 closed, c3-b3 in doubt, and a site at b1. */
  static final List<String> CONDITIONS =
      """
      {"type":"closed","edge":"c1-c2","at":"2025-03-03T06:50:00Z","until":"2025-03-03T09:00:00Z"}
      {"type":"closed","edge":"b1-c1","at":"2025-03-03T06:50:00Z"}
      {"type":"reopened","edge":"b1-c1","at":"2025-03-03T06:55:00Z"}
      {"type":"scenarios","id":"flood","at":"2025-03-03T06:50:00Z","scenarios":[{"probability":0.6,"closed":[]},{"probability":0.4,"closed":["c3-b3"]}]}
      {"type":"site","node":"b1","at":"2025-03-03T06:50:00Z","step_s":60,"states":["open","raised"],"transitions":[[0.9,0.1],[0.5,0.5]],"edges":[{"edge":"b1-a1","time_s":[48,600]}]}
      {"type":"site_state","node":"b1","state":"open","at":"2025-03-03T06:55:00Z"}
      {"type":"site_state","node":"b1","state":"raised","at":"2025-03-03T06:59:00Z"}
      {"type":"site_removed","node":"c1","at":"2025-03-03T06:59:00Z"}
      """
          .lines()
          .toList();

  private Story() {}

  static Settings settings() {
    return SharedBroker.settings().with(Setting.PARTITIONS, PARTITIONS);
  }

  /**
   * The settings of a service whose own broker keeps its data in the folder. The fixtures grow old,
   * and must not be cleared for their age.
   */
  static Settings settings(Path dataFolder) {
    return Settings.defaults()
        .with(Setting.DATA_DIR, dataFolder)
        .with(Setting.TOPIC_RETENTION, "3650d")
        .with(Setting.PARTITIONS, PARTITIONS)
        .with(Setting.PORT, 0)
        .with(Setting.KAFKA_PORT, 0);
  }

  /**
   * Every type of telemetry. The van is left at a2, with enough events to fill a page of
   * fingerprints.
   */
  static List<ObjectNode> telemetry() {
    Telemetry quitter = Telemetry.of("quitter");
    List<ObjectNode> events =
        new ArrayList<>(List.of(VAN.trip(0, "a1", "b3", 400).put("geojson", true)));
    IntStream.rangeClosed(1, 12).forEach(atS -> events.add(VAN.progress("a1-a2", 0, atS)));
    events.addAll(
        List.of(VAN.event("paused", 20), VAN.event("resumed", 24), VAN.traversal("a1-a2", 0, 44)));
    events.addAll(
        List.of(
            quitter.trip(0, "c2", "c1"),
            quitter.event("blocked", 1).put("edge", "c2-c1"),
            quitter.event("end", 20)));
    return events;
  }

  /** A trip along a1-a2 that keeps its promise. */
  static List<ObjectNode> errand(String vehicle) {
    Telemetry errand = Telemetry.of(vehicle);
    return List.of(
        errand.trip(-30, "a1", "a3", 200),
        errand.traversal("a1-a2", -30, 40),
        errand.traversal("a2-a3", 10, 36));
  }

  static void sendConditions(TestService service) {
    CONDITIONS.forEach(
        condition -> service.sendRaw(Topic.CONDITIONS, 0, null, Topologies.utf8(condition)));
  }
}
