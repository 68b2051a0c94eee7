package io.phaseway.advisor.internal.trips;

import static io.phaseway.advisor.internal.trips.Telemetry.time;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.visits.StopPublisher;
import io.phaseway.streams.internal.kafka.Topic;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The stops topic, for tours on a two-way street with 300 s between junctions.
 *
 * <pre>
 * n0 ── n1 ── n2 ── n3 ── n4
 * </pre>
 */
class StopsTopicTest {
  private final Telemetry van = Telemetry.of("van");
  private final AdvisorDriver advisor =
      new AdvisorDriver(
          TestTown.network(
              IntStream.range(0, 4)
                  .mapToObj(
                      k -> "%1$d%2$d n%1$d n%2$d 300\n%2$d%1$d n%2$d n%1$d 300".formatted(k, k + 1))
                  .collect(Collectors.joining("\n"))));

  @AfterEach
  void close() {
    advisor.close();
  }

  @Test
  void eachStepOfADeliveryIsToldOnceWithTheOfficesData() {
    ObjectNode near = stop("a", "n1");
    near.putObject("data").put("order", "A-1182");
    advisor.send(tour(0, near, stop("b", "n3").put("notice_s", 450)));
    JsonNode first = advisor.json(Topic.STOPS).get(0);
    assertThat(first.path("type").asText()).isEqualTo("approaching");
    assertThat(first.path("data")).hasToString("{\"order\":\"A-1182\"}");
    assertThat(first.path("arrival").has("p50")).isTrue();

    assertThat(news(van.progress("01", 0, 1), van.progress("01", 0, 100))).isEmpty();
    assertThat(news(van.traversal("01", 0, 300), report("served", "a", 420)))
        .isEqualTo("a:arrived a:served");
    assertThat(news(report("served", "a", 421), van.traversal("12", 425, 300)))
        .isEqualTo("b:approaching");
  }

  @Test
  void aChanceThatSwingsAboutEitherLineIsToldOnce() {
    assertThat(news(due(0, 5000))).isEmpty();
    StringBuilder told = new StringBuilder();
    for (int k = 1; k <= 10; k++) {
      told.append(news(due(k, k % 2 == 0 ? 1250 : 1080)));
    }
    assertThat(told).hasToString("a:at_risk");
    assertThat(news(due(11, 5000))).isEqualTo("a:recovered");
    assertThat(news(due(12, 1080), due(13, 5000), due(14, 1080))).isEmpty();
    assertThat(news(due(15, 600))).isEqualTo("a:at_risk");
  }

  @Test
  void aMissedDeadlineIsToldWhileTheVanIsStillAwayAndNotAgainOnArrival() {
    assertThat(news(due(0, 290))).isEqualTo("a:at_risk");
    assertThat(news(van.traversal("01", 0, 300))).isEqualTo("a:late");
    assertThat(
            news(
                van.traversal("12", 300, 300),
                van.traversal("23", 600, 300),
                van.traversal("34", 900, 300),
                report("served", "a", 1320)))
        .isEqualTo("a:approaching a:arrived a:served");
  }

  @Test
  void theDriversWordIsToldAndARetryIsANewAttempt() {
    assertThat(news(tour(0, stop("a", "n1"), stop("b", "n4")))).isEqualTo("a:approaching");
    assertThat(news(report("served", "a", 10), report("skipped", "a", 20)))
        .endsWith("a:served a:skipped");
    assertThat(news(report("retry", "a", 15))).as("older than the last word").isEmpty();
    assertThat(
            news(report("retry", "a", 30), report("skipped", "b", 31), report("skipped", "a", 40)))
        .contains("a:approaching", "b:skipped")
        .endsWith("a:skipped");
  }

  @Test
  void nothingIsToldOfAnOrderThatIsGivenUp() throws InterruptedException {
    ObjectNode tour = tour(0, stop("far", "n4"), stop("near", "n1").put("deadline", time(900)));
    advisor.send(tour.put("order", "best"));
    String told = news();
    for (int k = 0; k < 600 && told.isEmpty(); k++) {
      advisor.pass(Duration.ZERO);
      told = news();
      Thread.sleep(50);
    }
    assertThat(told).isEqualTo("near:approaching");
  }

  @Test
  void aTripIdThatIsDrivenAgainIsToldAgainAndAForgottenOneLeavesNothing() {
    for (int startS : List.of(0, 3000)) {
      assertThat(
              news(
                  tour(startS, stop("a", "n1")),
                  van.traversal("01", startS, 300),
                  report("served", "a", startS + 420)))
          .isEqualTo("a:approaching a:arrived a:served");
    }
    assertThat(advisor.stored(StopPublisher.STORE)).isEqualTo(1);
    for (String other : List.of("x", "y", "z")) {
      advisor.send(Telemetry.of(other).traversal("01", 50_000, 300));
    }
    for (int k = 0; k < 5; k++) {
      advisor.pass(Duration.ofHours(1));
    }
    assertThat(advisor.stored(StopPublisher.STORE)).isZero();
  }

  private String news(JsonNode... events) {
    advisor.send(events);
    return advisor.json(Topic.STOPS).stream()
        .map(each -> each.path("stop").asText() + ":" + each.path("type").asText())
        .collect(Collectors.joining(" "));
  }

  /** One stop, 1,200 s away. */
  private ObjectNode due(double atS, double deadlineS) {
    return tour(atS, stop("a", "n4").put("deadline", time(deadlineS)));
  }

  private ObjectNode tour(double atS, ObjectNode... stops) {
    ObjectNode tour = van.event("trip", atS).put("origin", "n0");
    tour.putArray("stops").addAll(List.of(stops));
    return tour;
  }

  private ObjectNode report(String type, String stop, double atS) {
    return van.event(type, atS).put("stop", stop);
  }

  private static ObjectNode stop(String id, String node) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("stop", id)
        .put("place", node)
        .put("service_s", 120);
  }
}
