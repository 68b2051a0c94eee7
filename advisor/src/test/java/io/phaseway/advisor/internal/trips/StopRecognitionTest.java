package io.phaseway.advisor.internal.trips;

import static io.phaseway.advisor.internal.trips.StreetVan.place;
import static io.phaseway.advisor.internal.trips.StreetVan.stop;
import static io.phaseway.advisor.internal.trips.StreetVan.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.solver.internal.guide.Evidence;
import io.phaseway.solver.internal.guide.StopVisit;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is made of a van's halts on the High Street, whose junctions are 400 m apart. */
class StopRecognitionTest {
  private static final String BAKERS_BLOCK = "21:2:3";

  private final StreetVan van = new StreetVan("high-street.osm");
  private final ObjectNode baker = stop("baker", 600, 300);
  private final ObjectNode chemist = stop("chemist", 1100, 300);
  private final ObjectNode school = stop("school", 1800, 300);

  @ParameterizedTest
  @CsvSource({
    "high-street, quiet-tracker, baker:served school:ahead, school",
    "high-street, next-door, baker:served florist:served school:ahead, school",
    "high-street, parked-further-on, baker:served school:ahead, school",
    "median, median, store:ahead school:ahead, store"
  })
  void theFaultCasesAreRight(String map, String telemetry, String statuses, String next)
      throws IOException {
    StreetVan recorded = new StreetVan(map + ".osm");
    Files.readAllLines(StreetVan.FAULTS.resolve(telemetry + ".jsonl")).stream()
        .filter(line -> !line.isBlank())
        .forEach(line -> recorded.send(Telemetry.json(line)));
    assertThat(recorded.statuses()).isEqualTo(statuses);
    assertThat(recorded.nextStop()).isEqualTo(next);
  }

  @ParameterizedTest
  @CsvSource({"1,false,0", "10,false,80", "60,false,-60", "120,false,0", "30,true,0", "60,true,70"})
  void aVisitIsFoundAndTimedWithAnyTracker(int intervalS, boolean sleeps, int parksOffM) {
    van.intervalS = intervalS;
    van.send(van.tour(baker, school)).driveTo(600 + parksOffM);
    int arrivedS = van.second;
    (sleeps ? van.sleep(900) : van.stand(260)).driveTo(1750);
    assertThat(van.statuses()).isEqualTo("baker:served school:ahead");
    assertThat(van.arrivedS("baker")).isCloseTo(arrivedS, within(3 + intervalS / 4.0));
    assertThat(van.leftS("baker") - van.arrivedS("baker"))
        .isCloseTo(sleeps ? 900 : 260, within(6 + intervalS / 4.0));
    assertThat(van.visit("baker").evidence()).isEqualTo(sleeps ? Evidence.INFERRED : Evidence.SEEN);
  }

  @Test
  void twoShortVisitsNextDoorAreTimedApart() {
    van.send(van.tour(baker, stop("florist", 640, 300), school));
    van.driveTo(600).stand(150).driveTo(640).stand(100).driveTo(1000);
    assertThat(van.statuses()).isEqualTo("baker:served florist:served school:ahead");
    assertThat(van.arrivedS("florist")).isCloseTo(225, within(10.0));
  }

  @Test
  void aLongQueueAcrossTheMedianServesNothing() {
    StreetVan queued = new StreetVan("median.osm");
    ObjectNode store = stop("store", 1400, 300);
    store.withObject("place").put("lat", 45.000225);
    queued.send(queued.tour(store)).driveTo(1400).stand(200).driveTo(2000);
    assertThat(queued.statuses()).isEqualTo("store:ahead");
  }

  @Test
  void aStopThatWasDrivenPastHoldsUpNoOther() {
    van.send(van.tour(baker, chemist, school)).driveTo(700);
    assertThat(van.nextStop()).isEqualTo("baker");
    van.driveTo(1400);
    assertThat(van.nextStop()).isEqualTo("chemist");
    van.driveTo(1700);
    assertThat(van.statuses()).isEqualTo("baker:passed chemist:passed school:ahead");
    assertThat(van.expectedS("school") - van.second).isBetween(0.0, 40.0);
  }

  @Test
  void oneStopFarOutOfOrderLeavesTheOthersAhead() {
    ObjectNode[] stops =
        IntStream.of(1000, 1300, 1600, 1900, 600)
            .mapToObj(m -> stop("at" + m, m, 120))
            .toArray(ObjectNode[]::new);
    van.send(van.tour(stops)).driveTo(600).stand(120).driveTo(800);
    assertThat(van.statuses()).contains("at600:served").doesNotContain("passed");
    assertThat(van.nextStop()).isEqualTo("at1000");
  }

  @Test
  void aHaltNearADoorIsNoVisitOnceTheVanParksAtTheDoor() {
    van.send(van.tour(baker, school)).driveTo(480).stand(200).driveTo(600);
    int arrivedS = van.second;
    van.stand(300).driveTo(900);
    assertThat(van.arrivedS("baker")).isCloseTo(arrivedS, within(5.0));
  }

  @Test
  void aDeliveryBeforeTheWindowOpensCounts() {
    van.send(van.tour(baker.put("earliest", time(3600)), school))
        .driveTo(600)
        .stand(250)
        .driveTo(900);
    assertThat(van.statuses()).isEqualTo("baker:served school:ahead");
  }

  @Test
  void stopsInARowAtOneDockAreReachedTogether() {
    ObjectNode[] orders =
        IntStream.range(0, 6).mapToObj(k -> stop("o" + k, 600 + k, 60)).toArray(ObjectNode[]::new);
    van.send(van.tour(orders).set("destination", place(1900))).driveTo(600).stand(200).driveTo(900);
    assertThat(van.statuses()).doesNotContain("ahead", "passed");
    assertThat(van.arrivedS("o5")).isEqualTo(van.arrivedS("o0"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVanParkedAtItsLastStopArrivesAndIsStillSeenToLeave(boolean sleeps) {
    van.send(van.tour(baker)).driveTo(600);
    assertThat((sleeps ? van.sleep(250) : van.stand(250)).statuses()).isEqualTo("baker:serving");
    assertThat((sleeps ? van.sleep(250) : van.stand(250)).status()).isEqualTo("arrived");
    assertThat(van.statuses()).isEqualTo("baker:served");
    van.driveTo(900);
    assertThat(van.leftS("baker")).isCloseTo(570, within(6.0));
    assertThat(van.lessons).filteredOn(Lesson.Visit.class::isInstance).hasSize(1);
  }

  @Test
  void fixesWithNoTripStillReachATourThatHasArrived() {
    List<JsonNode> advice = new ArrayList<>();
    try (AdvisorDriver advisor = new AdvisorDriver(van.network)) {
      advisor.send(van.tour(stop("baker", 600, 60)));
      for (int eastM : new int[] {270, 520, 600, 600, 600, 600, 600, 800, 1050}) {
        van.second += 30;
        advice.addAll(
            advisor.send(van.event("position").<ObjectNode>setAll(place(eastM)).without("trip")));
      }
    }
    assertThat(advice.subList(advice.size() - 2, advice.size()))
        .map(each -> each.path("status").asText() + " " + each.at("/stops/0").has("left_at"))
        .containsExactly("arrived false", "arrived true");
  }

  @Test
  void aVanThatParksAtItsDestinationHasLeftItsLastStopOut() {
    ObjectNode aside = stop("aside", 1000, 300);
    aside.withObject("place").put("lat", 45.003597);
    van.send(van.tour(baker, aside).set("destination", place(1800)));
    van.driveTo(600).stand(300).driveTo(1800).stand(240);
    assertThat(van.status() + " " + van.statuses()).isEqualTo("arrived baker:served aside:passed");
  }

  @ParameterizedTest
  @ValueSource(ints = {90, 380})
  void aPauseOrAnEndAtTheDepotServesNothing(int eastM) {
    van.send(van.tour(stop("shop", eastM, 300), stop("depot", 20, 300)));
    van.second = 60;
    assertThat(van.send(van.event("paused")).statuses()).isEqualTo("shop:ahead depot:ahead");
    van.second = 400;
    van.send(van.event("resumed")).send(van.event("end"));
    assertThat(van.status() + " " + van.statuses()).isEqualTo("ended shop:ahead depot:ahead");
  }

  @Test
  void aFirstStopAtTheOriginIsServedThere() {
    van.intervalS = 30;
    assertThat(van.send(van.tour(stop("load", 20, 300), school)).statuses())
        .isEqualTo("load:serving school:ahead");
    assertThat(van.sleep(280).driveTo(900).statuses()).isEqualTo("load:served school:ahead");
  }

  @Test
  void theDriversNewestWordWinsAndLeavesTheTimes() {
    van.send(van.tour(baker.set("data", place(1)), school)).driveTo(600).stand(300).driveTo(1000);
    StopVisit seen = van.visit("baker");
    assertThat(van.report("skipped", "baker").statuses()).isEqualTo("baker:skipped school:ahead");
    van.send(van.event("served").put("stop", "baker").put("at", time(380)));
    assertThat(van.statuses()).as("an older word").isEqualTo("baker:skipped school:ahead");
    van.driveTo(1200).report("served", "baker");
    assertThat(van.visit("baker"))
        .isEqualTo(
            new StopVisit(
                seen.stop(), seen.status(), seen.arrivedMs(), seen.leftMs(), Evidence.REPORTED));
    assertThat(van.last.tour().stops().get(0).data()).isEqualTo(place(1).toString());

    van.driveTo(1300).report("retry", "baker").driveTo(1400);
    assertThat(van.statuses()).isEqualTo("baker:ahead school:ahead");
    assertThat(van.visit("baker").arrivedMs()).isEqualTo(StopVisit.UNKNOWN);
  }

  @Test
  void aStopsDataComesBackWithAllItsDigits() {
    String data = "{\"price\":1.10,\"id\":12345678901234567890.123,\"note\":\"<b>é\"}";
    van.send(van.tour(baker.putRawValue("data", new RawValue(data))));
    assertThat(van.last.tour().stops().get(0).data()).isEqualTo(data);
  }

  @Test
  void aWordAfterTheArrivalStillCountsAndARetryTakesTheTourUpAgain() {
    van.send(van.tour(baker)).driveTo(600).stand(200).driveTo(800);
    assertThat(van.report("skipped", "baker").status() + " " + van.statuses())
        .isEqualTo("arrived baker:skipped");
    van.second++;
    assertThat(van.report("retry", "baker").status() + " " + van.statuses())
        .isEqualTo("en_route baker:ahead");
  }

  @Test
  void aTapInTheSilenceOfASleepingTrackerIsNotTheArrival() {
    van.intervalS = 30;
    van.send(van.tour(stop("baker", 600, 60), school))
        .driveTo(600)
        .sleep(130)
        .report("served", "baker");
    van.sleep(10).driveTo(1000);
    assertThat(van.arrivedS("baker")).isCloseTo(70, within(8.0));
  }

  @Test
  void aPlannedBreakIsRecognisedAndForecast() {
    ObjectNode lunch =
        stop("lunch", 0, 1800).put("break", true).put("deadline", time(7200)).without("place");
    van.send(van.tour(baker, lunch, school)).driveTo(600).stand(300).driveTo(1000).stand(600);
    assertThat(van.statuses()).isEqualTo("baker:served lunch:serving school:ahead");
    assertThat(van.expectedS("school") - van.second).isBetween(1200.0, 1450.0);
    van.stand(1200).driveTo(1300);
    assertThat(van.statuses()).isEqualTo("baker:served lunch:served school:ahead");
  }

  @Test
  void aBreakAtACustomersDoorIsNotThatCustomersTime() {
    ObjectNode lunch = stop("lunch", 0, 1800).put("break", true).without("place");
    van.send(van.tour(baker, lunch, school))
        .driveTo(600)
        .stand(2100)
        .driveTo(1000)
        .send(van.event("end"));
    assertThat(van.statuses()).isEqualTo("baker:served lunch:served school:ahead");
    assertThat(van.lessons).noneMatch(Lesson.Visit.class::isInstance);
  }

  @Test
  void aPauseLastsUntilItsEndAndAnUnexplainedStandGoesOn() {
    van.send(van.tour(school)).driveTo(600).stand(900);
    assertThat(van.expectedS("school") - van.second).isGreaterThan(400);
    van.send(van.event("paused").put("until", time(4000)));
    assertThat(van.expectedS("school")).isBetween(4100.0, 4250.0);
  }

  @Test
  void whereVansParkForACustomerIsLearned() {
    ObjectNode flats = stop("flats", 1000, 200);
    for (int day = 0; day < 4; day++) {
      van.send(van.tour(stop("flats", 1000, 200), school))
          .driveTo(1130)
          .stand(200)
          .driveTo(1500)
          .next();
    }
    // The kiosk's door is at that very space, and it is due first.
    van.send(van.tour(flats, stop("kiosk", 1170, 200), school))
        .driveTo(1130)
        .stand(200)
        .driveTo(1350);
    assertThat(van.statuses()).startsWith("flats:served").doesNotContain("kiosk:served");
  }

  @ParameterizedTest
  @CsvSource({"true,5,25", "true,30,80", "true,60,40", "false,5,80", "false,30,80", "false,5,35"})
  void aShortDropTeachesTheRoadNothing(boolean announced, int intervalS, int dropS) {
    van.intervalS = intervalS;
    for (int k = 0; k < 12; k++) {
      if (announced) {
        van.send(van.tour(stop("baker", 600, dropS), school));
      }
      van.driveTo(600).stand(k % 3 == 0 ? 0 : dropS).driveTo(1700).next();
    }
    assertThat(van.meanS(BAKERS_BLOCK)).as("400 m take 48 s").isBetween(42.0, 54.0);
  }

  @Test
  void aRedLightIsLearned() {
    for (int k = 0; k < 12; k++) {
      van.send(van.tour(school)).driveTo(790).stand(k % 3 == 0 ? 0 : 60).driveTo(1700).next();
    }
    assertThat(van.meanS(BAKERS_BLOCK))
        .as("48 s, and 40 s on average at the light")
        .isBetween(75.0, 95.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"unsaid", "served", "paused"})
  void aDropWithinATraversalIsAVisitAndNoTraffic(String word) {
    van.send(van.tour(stop("baker", 600, 90), school).put("origin", "2"));
    if (word.equals("paused")) {
      van.send(van.event("paused").put("at", time(24)))
          .send(van.event("resumed").put("at", time(104)));
    } else if (word.equals("served")) {
      van.send(van.event("served").put("stop", "baker").put("at", time(100)));
    }
    van.send(
        van.event("traversal")
            .put("edge", BAKERS_BLOCK)
            .put("entered_at", time(0))
            .put("exited_at", time(128)));
    assertThat(van.statuses()).isEqualTo("baker:served school:ahead");
    assertThat(van.arrivedS("baker")).isCloseTo(24, within(8.0));
    assertThat(van.lessons)
        .noneMatch(each -> each instanceof Lesson.Passage passage && passage.seconds() > 50);
  }
}
