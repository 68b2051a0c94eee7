package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Very large questions, on one straight two-way road of a thousand edges. */
class QuestionLimitsTest {
  private static final int EDGES = 1000;

  private static TestService service;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    List<String> rows =
        new ArrayList<>(List.of("edge,from,to,length_m,from_lon,from_lat,to_lon,to_lat"));
    for (int k = 0; k < EDGES; k++) {
      rows.add("e%d,%d,%d,111,%s,%s".formatted(k, k, k + 1, point(k), point(k + 1)));
      rows.add("w%d,%d,%d,111,%s,%s".formatted(k, k + 1, k, point(k + 1), point(k)));
    }
    service =
        new TestService(
            NetworkFiles.read(Files.write(folder.resolve("road.csv"), rows)).network(),
            SharedBroker.settings().with(Setting.ROLE, "advisor"),
            List.of());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static String point(int junction) {
    return String.format(Locale.ROOT, "%.3f,1", 1 + junction / 1000.0);
  }

  private static String points(IntStream junctions) {
    return junctions.mapToObj(QuestionLimitsTest::point).collect(Collectors.joining(";"));
  }

  /** The tables that are left behind would take many times as long as a request may. */
  @Test
  void aFullQueueRefusesAndHoldsUpNoSmallerQuestionAndEmptiesWhenItsClientsHangUp()
      throws IOException {
    String table = "/table/v1/car.p80/" + points(IntStream.range(0, 1500).map(k -> k % EDGES));
    List<Socket> clients = new ArrayList<>();
    try {
      for (int k = 0; k < 40; k++) {
        clients.add(new Socket(service.address().getHost(), service.address().getPort()));
        clients
            .get(k)
            .getOutputStream()
            .write(Topologies.utf8("GET " + table + " HTTP/1.1\r\nHost: localhost\r\n\r\n"));
      }
      assertThat(TestService.eventually().until(() -> answer(clients), text -> !text.isEmpty()))
          .startsWith("HTTP/1.1 503")
          .containsIgnoringCase("Retry-After: 1");
      assertThat(service.get("/nearest/v1/car/" + point(3)).path("code").asText()).isEqualTo("Ok");
      assertThat(service.get("/route?from=0&to=3&budget_s=900").path("next_edge").asText())
          .isEqualTo("e0");
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
    String next = "/table/v1/car/" + points(IntStream.range(0, 101));
    TestService.eventually().until(() -> service.request("GET", next, null).statusCode() == 200);
  }

  private static String answer(List<Socket> clients) throws IOException {
    for (Socket client : clients) {
      int count = client.getInputStream().available();
      if (count > 0) {
        return Topologies.text(client.getInputStream().readNBytes(count));
      }
    }
    return "";
  }

  @Test
  void aRouteOfFewEnoughCoordinatesIsRefusedOnceItsLegsHaveTooManyEdges() {
    String toAndFro = points(IntStream.range(0, 600).map(k -> k % 2 * EDGES));
    HttpResponse<String> response = service.request("GET", "/route/v1/car/" + toAndFro, null);
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains("TooBig", "500000 edges");
  }
}
