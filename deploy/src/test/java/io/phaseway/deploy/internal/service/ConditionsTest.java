package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites, closures and scenarios on a real broker. Each test has a district of its own. */
class ConditionsTest {
  private static final Network TOWN =
      TestService.network(
          """
      bridge gate shore 40
      round gate shore 600
      in s fork 600
      main fork goal 600
      side fork goal 900
      east p q 600
      ford q z 600
      hill q z 900
      ra r a 100
      ar a r 200
      at a t 100
      rt r t 500
      old x y 60
      new x y 90
          lane l1 l2 60
      """);

  private static Settings settings;
  private static TestService service;

  @BeforeAll
  static void start() {
    settings = SharedBroker.settings();
    service = new TestService(TOWN, settings, List.of());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void aWaitTurnsIntoGo() {
    post(0, "'type':'site_state','node':'gate','state':'raised'");
    post(
        0,
        "'type':'site','node':'gate','step_s':60,'states':['open','raised'],'transitions':[[0.9,0.1],[0.5,0.5]],'edges':[{'edge':'bridge','time_s':[40,900]}]");
    service.send(Telemetry.of("barge").trip(0, "gate", "shore", 1800));
    JsonNode waiting =
        service.awaitAdvice("barge", advice -> advice.path("action").asText().equals("wait"));
    assertThat(waiting.path("expected_remaining_s").asDouble()).isCloseTo(160, within(2.0));
    assertThat(Instant.parse(waiting.path("recheck_at").asText()))
        .isEqualTo(Instant.parse(waiting.path("at").asText()).plusSeconds(60));

    post(20, "'type':'site_state','node':'gate','state':'ajar'");
    post(30, "'type':'site_state','node':'gate','state':'open'");
    JsonNode going =
        service.awaitAdvice("barge", advice -> advice.path("action").asText().equals("go"));
    assertThat(going.path("next_edge").asText() + " " + going.path("at").asText())
        .isEqualTo("bridge " + Telemetry.time(30));
    assertThat(service.get("/conditions").at("/sites/0/state").asText()).isEqualTo("open");
    awaitRejection("bad_field", "state \"ajar\" is none of the site's states, open, raised");
  }

  @Test
  void aClosureReroutesASilentVehicleAndTheNewestWordWins() {
    Telemetry van = Telemetry.of("silent");
    service.send(van.trip(0, "s", "goal"), van.progress("in", 0, 1));
    awaitEdge("silent", "main");
    post(10, "'type':'closed','edge':'main'");
    awaitEdge("silent", "side");
    assertThat(service.get("/alternatives?from=s&to=goal").at("/paths/0/edges").toString())
        .isEqualTo("[\"in\",\"side\"]");

    post(5, "'type':'reopened','edge':'main'");
    post(6, "'type':'closed','edge':'in'");
    TestService.eventually().until(() -> closed().contains("in"));
    assertThat(closed()).contains("main");
    post(11, "'type':'reopened','edge':'main'");
    awaitEdge("silent", "main");
  }

  @Test
  void closuresHaveTimes() {
    post(0, "'type':'closed','edge':'lane','until':'" + Telemetry.time(3000) + "'");
    String works = "'edge':'lane','from':'" + Telemetry.time(90_000) + "'";
    post(0, "'type':'closed'," + works + ",'until':'" + Telemetry.time(91_000) + "'");
    service.send(Telemetry.of("near").trip(0, "l1", "l2", 7200));
    JsonNode waiting =
        service.awaitAdvice("near", advice -> advice.path("action").asText().equals("wait"));
    assertThat(waiting.path("recheck_at").asText()).isEqualTo(Telemetry.time(3000));
    assertThat(waiting.path("on_time_probability").asDouble()).isGreaterThan(0.9);
    TestService.eventually().until(() -> service.get("/conditions").path("planned").size() == 1);
    assertThat(List.of(actionAt(86_400), actionAt(90_500))).containsExactly("go", "wait");

    post(1, "'type':'reopened'," + works);
    TestService.eventually().until(() -> actionAt(90_500).equals("go"));
    assertThat(closed()).contains("lane");
  }

  private static String actionAt(double atS) {
    return service.get("/route?from=l1&to=l2&at=" + Telemetry.time(atS)).path("action").asText();
  }

  @Test
  void oneVehiclesBlockChangesAnothersAdviceUntilAThirdGetsThrough() {
    Telemetry behind = Telemetry.of("behind");
    service.send(behind.trip(0, "p", "z"), behind.progress("east", 0, 1));
    awaitEdge("behind", "ford");
    service.send(Telemetry.of("ahead").event("blocked", 5).put("edge", "ford"));
    awaitEdge("behind", "hill");
    service.send(Telemetry.of("bold").traversal("ford", 6, 20));
    awaitEdge("behind", "ford");
  }

  @Test
  void aTraversalSettlesAScenarioForTheWholeFleet() {
    post(
        0,
        "'type':'scenarios','id':'flood','scenarios':[{'probability':0.2,'closed':[]},{'probability':0.8,'closed':['at']}]");
    service.send(Telemetry.of("wary").trip(0, "r", "t"));
    awaitEdge("wary", "rt");
    assertThat(service.get("/conditions").path("doubtful").toString())
        .isEqualTo("[{\"edge\":\"at\",\"probability_closed\":0.8}]");
    service.send(Telemetry.of("scout").traversal("at", 1, 20));
    awaitEdge("wary", "ra");
    assertThat(service.get("/conditions").at("/scenarios/0/scenarios/0/probability").asDouble())
        .isEqualTo(1);
    post(2, "'type':'scenarios','id':'flood','scenarios':[]");
    TestService.eventually().until(() -> service.get("/conditions").path("scenarios").isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'type':'blocked','edge':'old' | unknown_type | is none of closed
      'type':'closed','edge':'old','until':'2020-01-01T00:00:00Z' | bad_duration | is before at
      'type':'scenarios','id':'a','scenarios':[{'probability':1,'closed':['gone']}] | unknown_edge | 'gone'
      'type':'scenarios','id':'a','scenarios':[{'probability':0.5,'closed':[]}] | bad_field | must sum to 1; found 0.5
      'type':'site','node':'x','states':['a'] | missing_field | 'step_s'
      'type':'site','node':'y','step_s':9,'states':['a'],'edges':[{'edge':'old','time_s':[1]}] | bad_field | does not leave
      """)
  void whatCannotBeUsedIsRejected(String fields, String reason, String detail) {
    assertThat(post(0, fields).at("/faults/0/reason").asText()).isEqualTo(reason);
    awaitRejection(reason, detail);
  }

  @Test
  void conditionsOutliveTheirTopicAndARestart() {
    service.send(Telemetry.of("clock").traversal("new", 0, 30));
    post(10, "'type':'closed','edge':'old','until':'" + Telemetry.time(86_400) + "'");
    TestService.eventually().until(() -> closed().contains("old"));
    Cluster cluster = service.pipeline().cluster();
    try (Admin admin = cluster.admin()) {
      Cluster.await(
          admin
              .deleteRecords(
                  Map.of(
                      new TopicPartition(cluster.name(Topic.CONDITIONS), 0),
                      RecordsToDelete.beforeOffset(-1)))
              .all());
    }
    service.close();
    service = new TestService(TOWN, settings, List.of());
    post(5, "'type':'reopened','edge':'old'");
    post(5, "'type':'closed','edge':'round'");
    TestService.eventually().until(() -> closed().contains("round"));
    assertThat(service.get("/route?from=x&to=y").path("next_edge").asText()).isEqualTo("new");
  }

  private static JsonNode post(double atS, String fields) {
    String body = ("{" + fields + ",'at':'" + Telemetry.time(atS) + "'}").replace('\'', '"');
    HttpResponse<String> response = service.request("POST", "/conditions", body);
    assertThat(response.statusCode()).isEqualTo(202);
    return TestService.json(response.body());
  }

  private static List<String> closed() {
    return service.get("/conditions").path("closed").findValuesAsText("edge");
  }

  private static void awaitEdge(String vehicle, String edge) {
    service.awaitAdvice(vehicle, advice -> advice.path("next_edge").asText().equals(edge));
  }

  private static void awaitRejection(String reason, String detail) {
    TestService.eventually()
        .until(
            () ->
                service.rejected().stream()
                    .anyMatch(
                        each ->
                            each.path("reason").asText().equals(reason)
                                && each.path("detail").asText().contains(detail)
                                && each.path("topic").asText().endsWith("conditions")));
  }
}
