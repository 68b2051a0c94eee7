package io.phaseway.advisor.internal.trips;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Step;
import io.phaseway.solver.internal.guide.StopVisit;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.streams.internal.intake.TelemetryParser;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A van that drives east at 30 km/h along the 45th parallel, where the fault cases have their main
 * road. Places are metres east of its start. The trip is stored and read again after every event.
 */
final class StreetVan {
  static final Path FAULTS = Path.of("src", "test", "resources", "faults");
  private static final long START_MS = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final double SPEED_MS = 30 / 3.6;

  final Network network;
  final OfflineModel model;
  final List<Lesson> lessons = new ArrayList<>();
  private final TelemetryParser parser;
  private final Guide guide = new Guide();
  private Trip trip = new Trip("van", "t1");
  Step last;
  int intervalS = 10;
  int second;
  private double eastM = 20;

  StreetVan(String map) {
    network = NetworkFiles.read(FAULTS.resolve(map)).network();
    model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    parser = new TelemetryParser(network, new Places(network), null);
  }

  /** Another van sets off from the start, a quarter of an hour later. */
  void next() {
    send(event("end"));
    model.refresh();
    second += 900;
    eastM = 20;
    trip = new Trip("van" + second, "t1");
  }

  static ObjectNode stop(String id, double eastM, double serviceS) {
    ObjectNode stop =
        JsonNodeFactory.instance.objectNode().put("stop", id).put("service_s", serviceS);
    return stop.set("place", place(eastM));
  }

  static ObjectNode place(double eastM) {
    double lon = 9 + eastM / Geometry.METRES_PER_DEGREE / Math.cos(Math.toRadians(45));
    return JsonNodeFactory.instance.objectNode().put("lat", 45).put("lon", lon);
  }

  static String time(double seconds) {
    return Instant.ofEpochMilli(START_MS + Math.round(1000 * seconds)).toString();
  }

  ObjectNode event(String type) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("type", type)
        .put("vehicle", "van")
        .put("trip", "t1")
        .put("at", time(second));
  }

  ObjectNode tour(ObjectNode... stops) {
    ObjectNode tour = event("trip").set("origin", place(eastM));
    tour.putArray("stops").addAll(List.of(stops));
    return tour;
  }

  StreetVan send(JsonNode json) {
    Event event = parser.parse(json.toString().getBytes(UTF_8), Long.MAX_VALUE / 2).event();
    take(guide.on(trip, event, Situation.of(model.current(), event.atMs())));
    trip = Trip.decode(network, trip.encode(network));
    return this;
  }

  StreetVan report(String type, String stop) {
    return send(event(type).put("stop", stop));
  }

  StreetVan driveTo(double toM) {
    for (; eastM < toM; eastM = Math.min(toM, eastM + SPEED_MS)) {
      tick(30);
    }
    return this;
  }

  StreetVan stand(int seconds) {
    for (int left = seconds; left > 0; left--) {
      tick(0);
    }
    return this;
  }

  /** It stands with its tracker off, and is looked at once a minute. */
  StreetVan sleep(int seconds) {
    for (int until = second + seconds; second < until; second++) {
      if (second % 60 == 0) {
        take(guide.review(trip, Situation.of(model.current(), START_MS + 1000L * second)));
      }
    }
    return this;
  }

  private void tick(int speedKmh) {
    if (second % intervalS == 0) {
      send(event("position").put("speed_kmh", speedKmh).<ObjectNode>setAll(place(eastM)));
    }
    second++;
  }

  private void take(Step step) {
    lessons.addAll(step.lessons());
    step.lessons().forEach(model::learn);
    last = step.advice().isEmpty() ? last : step;
  }

  String statuses() {
    return requireNonNull(last.tour()).stops().stream()
        .map(stop -> stop.stop() + ":" + stop.status())
        .collect(Collectors.joining(" "));
  }

  String status() {
    return last.advice().get(0).status();
  }

  String nextStop() {
    return last.tour().nextStop();
  }

  StopVisit visit(String stop) {
    return trip.visits().stream()
        .filter(each -> each.stop().id().equals(stop))
        .findFirst()
        .orElseThrow();
  }

  double arrivedS(String stop) {
    return (visit(stop).arrivedMs() - START_MS) / 1000.0;
  }

  double leftS(String stop) {
    return (visit(stop).leftMs() - START_MS) / 1000.0;
  }

  /** The median of its forecast. */
  double expectedS(String stop) {
    return last.tour().stops().stream()
        .filter(each -> each.stop().equals(stop))
        .mapToDouble(
            each -> (Instant.parse(each.arrival().p50()).toEpochMilli() - START_MS) / 1000.0)
        .findFirst()
        .orElseThrow();
  }

  /** The model's time for an edge, once all is learned. */
  double meanS(String edge) {
    return model.refresh().meanS(network.requireEdge(edge), START_MS + 1000L * second);
  }
}
