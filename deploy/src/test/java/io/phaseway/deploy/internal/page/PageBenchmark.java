package io.phaseway.deploy.internal.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.http.Json;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/**
 * How smoothly the page draws 2,000 wandering vehicles on the map that {@code phaseway.map} names.
 * It runs only when asked for by name, and prints its figures.
 */
class PageBenchmark extends BrowserTests {
  private static final int VEHICLES = 2000;
  private static final int MOVES_PER_SECOND = 200;
  private static final int SECONDS = 10;
  private static final String COUNT_FRAMES =
      """
      let last = performance.now();
      window.gaps = [];
      requestAnimationFrame(function frame(now) { gaps.push(now - last); last = now; requestAnimationFrame(frame); });
      """;

  private final RandomGenerator random = new SplittableRandom(1);
  private final int[] edges = new int[VEHICLES];
  private Network network;
  private TestService service;
  private int moves;

  @Test
  void printsFrameTimes() throws InterruptedException {
    network = NetworkFiles.read(Path.of(System.getProperty("phaseway.map"))).network();
    Settings settings =
        SharedBroker.settings().with(Setting.ROLE, List.of("learner", "advisor"), "role");
    service = closedAtTheEnd(new TestService(network, settings, List.of()));
    List<JsonNode> trips = new ArrayList<>();
    String depot = network.nodeId(network.nodeCount() / 2);
    for (int van = 0; van < VEHICLES; van++) {
      edges[van] = random.nextInt(network.edgeCount());
      trips.add(
          Telemetry.of("van-" + van)
              .trip(
                  nowS(),
                  network.nodeId(network.to(edges[van])),
                  depot,
                  random.nextInt(600, 1800)));
    }
    service.send(trips);
    browser.devTools("Performance.enable", Map.of("timeDomain", "threadTicks"));
    browser.open(service.address(), "");
    browser.expect("#view", "trips under way 2,000");
    browser.run(COUNT_FRAMES + "document.querySelector('#map').focus()");
    System.out.printf("%d edges, %d vehicles%n", network.edgeCount(), VEHICLES);
    measure("whole map", List.of());
    measure("moved each second", List.of(Keys.ARROW_LEFT, Keys.ARROW_RIGHT));
    measure("zoomed each second", List.of("+", "+", "+", "-", "-", "-"));
  }

  private void measure(String what, List<CharSequence> keys) throws InterruptedException {
    double busyS = -mainThreadS();
    browser.run("gaps.length = 0");
    for (int second = 0; second < SECONDS; second++) {
      wander();
      if (!keys.isEmpty()) {
        browser.type(keys.get(second % keys.size()));
      }
      Thread.sleep(1000);
    }
    double[] gapsMs =
        ((List<?>) browser.run("return gaps"))
            .stream().mapToDouble(gap -> ((Number) gap).doubleValue()).sorted().toArray();
    busyS += mainThreadS();
    double tookS = Arrays.stream(gapsMs).sum() / 1000;
    System.out.printf(
        "%-20s %3.0f frames/s, gap p50 %.0f ms, p99 %.0f ms, main thread %.0f%% busy, %.1f ms a frame%n",
        what,
        gapsMs.length / tookS,
        gapsMs[gapsMs.length / 2],
        gapsMs[gapsMs.length * 99 / 100],
        100 * busyS / tookS,
        1000 * busyS / gapsMs.length);
  }

  private void wander() {
    List<JsonNode> events = new ArrayList<>();
    for (int k = 0; k < MOVES_PER_SECOND; k++) {
      int van = moves++ % VEHICLES;
      int edge = edges[van];
      if (network.turnStart(edge) < network.turnEnd(edge)) {
        edges[van] = network.turnTo(random.nextInt(network.turnStart(edge), network.turnEnd(edge)));
        events.add(
            Telemetry.of("van-" + van)
                .progress(network.edgeId(edges[van]), nowS(), nowS() + 0.001));
      }
    }
    service.send(events);
  }

  private double mainThreadS() {
    return Json.MAPPER
        .valueToTree(browser.devTools("Performance.getMetrics", Map.of()))
        .path("metrics")
        .valueStream()
        .filter(metric -> metric.path("name").asText().equals("TaskDuration"))
        .mapToDouble(metric -> metric.path("value").asDouble())
        .sum();
  }

  private static double nowS() {
    return Duration.between(Telemetry.MONDAY, Instant.now()).toMillis() / 1000.0;
  }
}
