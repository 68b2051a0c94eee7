package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.file.NetworkFile;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.text.ReadOptions;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Routes on a map that nothing has been learned on, for the example kinds, in Rome's time zone. */
final class Maps {
  static final ZoneId ZONE = ZoneId.of("Europe/Rome");
  static final ReadOptions OPTIONS = new ReadOptions(ZONE, null, null, null);
  static final Path KINDS =
      Path.of(System.getProperty("phaseway.root"), "examples", "vehicle-kinds.csv");

  final NetworkFile file;
  final Network network;
  final PhGraph graph;
  private final Planner planner = new Planner();

  Maps(Path map) {
    this(NetworkFiles.read(map, null, KINDS, OPTIONS));
  }

  Maps(NetworkFile file) {
    this.file = file;
    network = file.network();
    graph = new OfflineModel(network, LearningSettings.defaults(ZONE)).current();
  }

  /** The time of day is on Monday, 2 March 2026. */
  static long atMs(String time) {
    return LocalDate.of(2026, 3, 2)
        .atTime(LocalTime.parse(time))
        .atZone(ZONE)
        .toInstant()
        .toEpochMilli();
  }

  Plan plan(String kind, String time, int from, int to, Request.Method method) {
    Request request =
        Request.between(Waypoint.junction(from), Waypoint.junction(to), atMs(time), method);
    return planner.plan(request.by(network.rules().kind(kind)), Situation.of(graph, atMs(time)));
  }

  Plan plan(String kind, String time, String from, String to) {
    Plan plan =
        plan(
            kind,
            time,
            network.requireNode(from),
            network.requireNode(to),
            Request.Method.OWN_POLICY);
    assertThat(plan.route())
        .as("by policy and by path")
        .isEqualTo(
            plan(
                    kind,
                    time,
                    network.requireNode(from),
                    network.requireNode(to),
                    Request.Method.LEAST_MEAN)
                .route());
    return plan;
  }

  /** The ids of the route's ways, or "wait" or "none". */
  String ways(String kind, String time, String from, String to) {
    if (network.nodeIndex(from) < 0 || network.nodeIndex(to) < 0) {
      return "none";
    }
    Plan plan = plan(kind, time, from, to);
    return !plan.reachable()
        ? "none"
        : plan.waits()
            ? "wait"
            : Arrays.stream(plan.route())
                .mapToObj(edge -> network.edgeId(edge).split(":")[0])
                .distinct()
                .collect(Collectors.joining(" "));
  }
}
