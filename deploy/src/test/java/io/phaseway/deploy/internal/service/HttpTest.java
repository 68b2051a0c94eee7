package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest {
  private static final String WRITER = "Bearer write-secret";
  private static final String READER = "Bearer read-secret";

  private static TestService open;
  private static TestService guarded;

  @BeforeAll
  static void start() {
    Settings settings =
        SharedBroker.settings()
            .with(Setting.MAX_REQUEST_BYTES, 100_000)
            .with(Setting.MAX_QUERIES, 1);
    open = new TestService(TestTown.NETWORK, settings, List.of());
    guarded =
        new TestService(
            TestTown.NETWORK,
            SharedBroker.settings()
                .with(Setting.ROLE, "learner")
                .with(Setting.TOKEN, "write-secret")
                .with(Setting.READ_TOKEN, "read-secret"),
            List.of());
  }

  @AfterAll
  static void stop() {
    open.close();
    guarded.close();
  }

  @Test
  void theStatusIsDegradedWhileAdviceIsLateButTheInstanceStaysReady() {
    Cluster cluster = open.pipeline().cluster();
    Telemetry van = Telemetry.of("held-up");
    // Nothing behind an open transaction can be read.
    try (KafkaProducer<byte[], byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.id("slow")))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (JsonNode event : List.of(van.trip(0, "a1", "c3"), van.event("end", 1))) {
        Cluster.await(
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.TELEMETRY),
                    Topologies.utf8(van.vehicle()),
                    Topologies.utf8(event.toString()))));
      }
      JsonNode late =
          TestService.eventually()
              .until(() -> open.get("/status"), status -> !status.path("problems").isEmpty());
      assertThat(late.path("state").asText()).isEqualTo("degraded");
      assertThat(late.at("/problems/0").asText()).matches("advice is \\d+ s late");
      assertThat(open.request("GET", "/health/readiness", null).statusCode()).isEqualTo(200);
      producer.commitTransaction();
    }
    TestService.eventually()
        .until(() -> open.get("/status").path("state").asText().equals("ready"));
  }

  @Test
  void takesOneEventAnArrayOrLinesAndAnswersForAnyId() {
    Telemetry van = Telemetry.of("b63[1]/a b+c.json");
    assertThat(post(van.trip(0, "a1", "c3", 300).toPrettyString()).statusCode()).isEqualTo(202);
    assertThat(
            post(List.of(van.traversal("a1-a2", 0, 40), van.traversal("a2-a3", 40, 40)).toString())
                .body())
        .contains("\"published\":2");
    JsonNode receipt =
        TestService.json(
            post(van.traversal("a3-b3", 80, 40)
                    + "\r\n\n"
                    + van.traversal("nowhere", 120, 40)
                    + "\n")
                .body());
    assertThat(receipt.at("/faults/0/index").asInt()).isEqualTo(1);
    open.settle();

    String path = "/vehicles/b63%5B1%5D%2Fa%20b+c.json";
    assertThat(open.get(path).path("at_node").asText()).isEqualTo("b3");
    assertThat(open.get(path + "?geojson=true").at("/route_geojson/type").asText())
        .isEqualTo("LineString");
    assertThat(open.rejected())
        .anyMatch(rejection -> rejection.path("reason").asText().equals("unknown_edge"));
  }

  @Test
  void showsTheNewestOfOverlappingTripsAndPagesThroughVehicles() {
    Telemetry first = new Telemetry("page-1", "first");
    open.send(
        first.trip(0, "a1", "c3"),
        new Telemetry("page-1", "second").trip(5, "c1", "a3"),
        first.traversal("a1-a2", 0, 40),
        Telemetry.of("page-2").trip(0, "a1", "c3"));
    open.settle();
    assertThat(open.get("/vehicles/page-1").path("trip").asText()).isEqualTo("second");
    assertThat(open.get("/vehicles/page-1?trip=first").path("at_node").asText()).isEqualTo("a2");
    JsonNode page = open.get("/vehicles?after=page&limit=1");
    assertThat(page.at("/vehicles/0/vehicle").asText()).isEqualTo("page-1");
    assertThat(
            open.get("/vehicles?after=" + page.path("next_after").asText())
                .at("/vehicles/0/vehicle")
                .asText())
        .isEqualTo("page-2");
  }

  @Test
  void streamsAdviceFromBeforeTheTripStarts() throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(open.address().resolve("/vehicles/pushed/advice"))
            .header("Accept", "text/event-stream")
            .build();
    HttpResponse<Stream<String>> response =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofLines());
    assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream");
    try (Stream<String> lines = response.body()) {
      Telemetry van = Telemetry.of("pushed");
      open.send(van.trip(0, "a1", "a2"), van.traversal("a1-a2", 0, 40));
      Future<Boolean> arrived =
          CompletableFuture.supplyAsync(
              () ->
                  lines.anyMatch(
                      line -> line.startsWith("data: {") && line.contains("\"arrived\"")));
      assertThat(arrived.get(60, TimeUnit.SECONDS)).isTrue();
    }
  }

  @Test
  void answersQuestionsAtTheTimeAskedFor() {
    JsonNode route =
        open.get("/route?from=43.73,7.41&to=c3&budget_s=200&geojson&at=2025-03-03T09:00:00+01:00");
    assertThat(route.path("at").asText()).isEqualTo("2025-03-03T08:00:00Z");
    assertThat(route.at("/route_geojson/coordinates")).hasSize(5);
    assertThat(open.get("/path?edges=a2-a3&driven=a1-a2=40&budget_s=60").path("quantiles_s"))
        .hasSize(19);
    assertThat(open.get("/edges/c1-c2").path("observations").asInt(-1)).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /route?from=a1                      | 400 | 'to' is missing
      /route?from=a1&to=zz                | 400 | zz
      /route?from=a1&to=40,5              | 400 | 40.0,5.0
      /route?from=a1&to=c3&budget_s=NaN   | 400 | budget_s
      /route?from=a1&to=c3&at=noon        | 400 | noon
      /path?edges=a1-a2,c1-c2             | 400 | does not start where
      /edges/zz                           | 404 | zz
      /vehicles/nobody                    | 404 | nobody
      /nothing                            | 404 | no such route
      /telemetry                          | 405 | not allowed
      """,
      quoteCharacter = '"')
  void refusesWithAProblemThatNamesTheCause(String path, int status, String detail) {
    assertProblem(open.request("GET", path, null), status, detail);
  }

  @Test
  void refusesABodyThatIsNotJsonOrTooLarge() {
    assertProblem(post("{}\n{\"type\":"), 400, "line 2");
    assertProblem(post("[".repeat(5000)), 400, "not a JSON object");
    assertProblem(post("{\"note\":\"" + "x".repeat(70_000) + "\"}"), 413, "65536");
    assertProblem(post("{}".repeat(60_000)), 413, "100000");
  }

  @Test
  void aPageOnAnotherSiteCanNeitherPostNorRead() throws IOException {
    String event = Telemetry.of("forged").event("end", 0).toString();
    assertProblem(
        open.request(
            "POST",
            "/telemetry",
            event,
            "Origin",
            "https://other.example",
            "Content-Type",
            "text/plain"),
        403,
        "other sites");
    assertProblem(
        open.request("POST", "/telemetry", event, "Sec-Fetch-Site", "same-site"),
        403,
        "other sites");
    assertProblem(open.request("GET", "/vehicles", null, "Origin", "null"), 403, "other sites");
    assertThat(
            open.request("POST", "/telemetry", event, "Origin", open.address().toString())
                .statusCode())
        .isEqualTo(202);
    try (Socket socket = new Socket(open.address().getHost(), open.address().getPort())) {
      socket
          .getOutputStream()
          .write(Topologies.utf8("GET /vehicles HTTP/1.1\r\nHost: rebound.example\r\n\r\n"));
      assertThat(Topologies.text(socket.getInputStream().readNBytes(12))).isEqualTo("HTTP/1.1 403");
    }
  }

  @Test
  void tokensSeparateReadingFromWriting() {
    String event = Telemetry.of("van").event("end", 0).toString();
    assertProblem(guarded.request("GET", "/status", null), 401, "Bearer");
    assertProblem(guarded.request("GET", "/assets/../status", null), 401, "Bearer");
    assertProblem(
        guarded.request("GET", "/prometheus", null, "Authorization", "Bearer wrong"),
        401,
        "Bearer");
    assertProblem(
        guarded.request("POST", "/telemetry", event, "Authorization", READER), 403, "only read");
    assertThat(guarded.request("GET", "/status", null, "Authorization", READER).body())
        .contains("ready")
        .doesNotContain("secret");
    assertThat(guarded.request("POST", "/telemetry", event, "Authorization", WRITER).statusCode())
        .isEqualTo(202);
    assertThat(guarded.request("GET", "/health/readiness", null).statusCode()).isEqualTo(200);
  }

  @Test
  void isAliveButAsksForPatienceUntilItHasStarted() throws Exception {
    try (Service starting = Service.open(TestTown.NETWORK, SharedBroker.settings())) {
      Function<String, HttpResponse<String>> get =
          path ->
              HttpClient.newHttpClient()
                  .sendAsync(
                      HttpRequest.newBuilder(starting.address().resolve(path)).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .join();
      assertThat(get.apply("/health/liveness").statusCode()).isEqualTo(200);
      assertThat(get.apply("/status").body()).contains("\"state\":\"starting\"");
      assertProblem(get.apply("/health/readiness"), 503, "loading");
      assertThat(get.apply("/path?edges=a1-a2").headers().firstValue("Retry-After")).hasValue("1");
    }
  }

  @Test
  void everyMetricAndStatusFieldIsDocumented() throws IOException {
    String page = Files.readString(Path.of(System.getProperty("phaseway.root"), "docs", "http.md"));
    List<String> metrics =
        open.request("GET", "/prometheus", null)
            .body()
            .lines()
            .filter(line -> line.startsWith("# TYPE phaseway_") && !line.contains("_max "))
            .map(line -> line.split("[ ]")[2].substring("phaseway_".length()))
            .toList();
    assertThat(metrics)
        .contains("rejected_total", "solve_seconds")
        .allSatisfy(name -> assertThat(page).containsPattern("`" + name + "[`{]"));
    open.get("/status")
        .fieldNames()
        .forEachRemaining(name -> assertThat(page).contains("`" + name + "`"));
  }

  private static HttpResponse<String> post(String body) {
    return open.request(
        "POST", "/telemetry", body, "Content-Type", "application/x-www-form-urlencoded");
  }

  private static void assertProblem(HttpResponse<String> response, int status, String detail) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type")).hasValue("application/problem+json");
    assertThat(TestService.json(response.body()).path("detail").asText()).contains(detail);
  }
}
