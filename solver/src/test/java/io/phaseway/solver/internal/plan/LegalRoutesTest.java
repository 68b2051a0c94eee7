package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.KindGraph;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.plan.RawTagChecker.Vehicle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random routes on real maps, judged by their raw tags. All five maps run with -Dphaseway.allMaps.
 */
class LegalRoutesTest {
  private static final boolean ALL = Boolean.getBoolean("phaseway.allMaps");
  private static final int ROUTES = ALL ? 1000 : 200;
  private static final int ROUTES_PER_DESTINATION = 10;
  private static final List<Vehicle> VEHICLES =
      List.of(
          new Vehicle("car", List.of("motorcar", "motor_vehicle", "vehicle"), 1.6, 1.8, 4.5, 1.5),
          new Vehicle(
              "van", List.of("goods", "motorcar", "motor_vehicle", "vehicle"), 2.6, 2, 6, 3.5),
          new Vehicle("truck", List.of("hgv", "motor_vehicle", "vehicle"), 4, 2.5, 10, 18));

  static Stream<String> maps() {
    return Stream.of(
            "osm/monaco.osm.pbf",
            "osm/andorra.osm.pbf",
            "osm/campo-grande.osm.gz",
            "osm/porto-alegre.osm.pbf",
            "gps/porto/porto.osm.pbf")
        .limit(ALL ? 5 : 1);
  }

  @ParameterizedTest
  @MethodSource("maps")
  void noRouteBreaksARule(String name) throws Exception {
    Path file = Path.of(System.getProperty("phaseway.data"), name);
    assumeTrue(Files.exists(file), file + " is absent");
    Maps map = new Maps(file);
    RawTagChecker checker = new RawTagChecker(file);
    Set<String> faults = new TreeSet<>();
    for (Vehicle vehicle : VEHICLES) {
      for (String time : List.of("08:00", "23:00")) {
        Random random = new Random(time.hashCode());
        int found = 0;
        int local = 0;
        int destination = 0;
        for (int tried = 0; found < ROUTES; tried++) {
          destination =
              tried % ROUTES_PER_DESTINATION == 0
                  ? random.nextInt(map.network.nodeCount())
                  : destination;
          Request.Method method =
              tried % 50 == 0 ? Request.Method.OWN_POLICY : Request.Method.LEAST_MEAN;
          Plan plan =
              map.plan(
                  vehicle.kind(),
                  time,
                  random.nextInt(map.network.nodeCount()),
                  destination,
                  method);
          if (plan.route().length > 0) {
            found++;
            List<LocalDateTime> times = entries(map, plan, vehicle, time);
            checker
                .faults(map.network, plan.route(), times, vehicle)
                .forEach(fault -> faults.add(vehicle.kind() + ": " + fault));
            local +=
                checker.passesThroughLocalRoad(map.network, plan.route(), vehicle, times.get(0))
                    ? 1
                    : 0;
          }
        }
        System.out.printf(
            "%s, %s at %s: %d routes, %d through a road for local traffic%n",
            name, vehicle.kind(), time, found, local);
      }
    }
    assertThat(faults).isEmpty();
  }

  @Test
  void theCheckerFindsACarsRoutesIllegalForATruck() throws Exception {
    Path file = Path.of(System.getProperty("phaseway.data"), "osm/monaco.osm.pbf");
    assumeTrue(Files.exists(file), file + " is absent");
    Maps map = new Maps(file);
    RawTagChecker checker = new RawTagChecker(file);
    Random random = new Random(1);
    assertThat(
            Stream.generate(
                    () ->
                        map.plan(
                            "car",
                            "08:00",
                            random.nextInt(map.network.nodeCount()),
                            random.nextInt(map.network.nodeCount()),
                            Request.Method.LEAST_MEAN))
                .limit(50)
                .flatMap(
                    plan ->
                        checker
                            .faults(
                                map.network,
                                plan.route(),
                                entries(map, plan, VEHICLES.get(0), "08:00"),
                                VEHICLES.get(2))
                            .stream()))
        .isNotEmpty();
  }

  /** When each edge is entered, on mean times, by a vehicle that waits where it is told to. */
  private static List<LocalDateTime> entries(Maps map, Plan plan, Vehicle vehicle, String time) {
    VehicleKind kind = map.network.rules().kind(vehicle.kind());
    EntryTimes open = new EntryTimes(map.network, ClosureTimes.NONE, map.network.rules().of(kind));
    PhGraph graph = KindGraph.of(map.graph, kind);
    double slackS = plan.expectedS() - Drive.whole(graph, plan.route(), Maps.atMs(time)).meanS();
    List<List<Integer>> trails = open.trails(List.of(), plan.route());
    List<LocalDateTime> entries = new ArrayList<>();
    long atMs = Maps.atMs(time);
    for (int k = 0; k < plan.route().length; k++) {
      // A wait counts only if the plan's expected time includes it.
      long openMs = open.openFromMs(trails.get(k), plan.route()[k], atMs);
      atMs = openMs - atMs <= 1000 * (1.1 * slackS + 1) ? openMs : atMs;
      entries.add(LocalDateTime.ofInstant(Instant.ofEpochMilli(atMs), Maps.ZONE));
      atMs += (long) (1000 * graph.meanS(plan.route()[k], atMs));
    }
    return entries;
  }
}
