package io.phaseway.streams.internal.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.solver.internal.history.History;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Recorded telemetry and visits, on the example town. */
class HistoryFilesTest {
  private static final Network TOWN =
      NetworkFiles.read(Path.of(System.getProperty("phaseway.root"), "examples/town.csv"))
          .network();
  private static final ZoneId ROME = ZoneId.of("Europe/Rome");
  private static final String VISITS =
      "vehicle,trip,stop,lat,lon,arrived_at,left_at,status,evidence,customer\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        {"type":"position","vehicle":"van","at":"2026-03-02T07:00:00Z","lat":43.731,"lon":"7.41","speed_kmh":37.04,"heading":85}""",
        """
        [{"vehicle":"van","at":"2026-03-02 08:00:00","lat":43.731,"lon":7.41,"speed_kmh":37.04,"heading":85,"kind":"car"}]""",
        """
        {"position":{"id":0,"deviceId":7,"valid":true,"serverTime":"2026-03-02T07:00:09.000+00:00",\
        "fixTime":"2026-03-02T07:00:00.000+00:00","latitude":43.731,"longitude":7.41,"speed":20.0,\
        "course":85.0,"accuracy":0.0},"device":{"id":7,"name":"Ann","uniqueId":"van"}}"""
      })
  void everyFormGivesTheSameFixWithOrWithoutANetwork(String text) {
    for (Network network : new Network[] {TOWN, null}) {
      assertThat(read(network, text).unannounced().fixes())
          .singleElement()
          .usingRecursiveComparison()
          .withComparatorForType(
              Comparator.comparingLong(value -> Math.round(1000 * value)), Double.class)
          .ignoringFields("accuracyM")
          .isEqualTo(new Fix("van", "", 1772434800000L, 43.731, 7.41, 37.04, 85, 0));
    }
  }

  @Test
  void aRepeatedHourIsReadByEachVehiclesLastReport() {
    String line =
        "{'vehicle':'%s','trip':'t','edge':'a1-a2','entered_at':'2025-10-26T%s','exited_at':'2025-10-26T%s'}\n";
    String text =
        Stream.of(
                "a 01:50 02:10",
                "a 02:30 02:55",
                "a 02:55 02:05",
                "a 02:20 03:00",
                "b 01:55 01:58",
                "b 02:20 02:21")
            .map(each -> line.formatted((Object[]) each.split(" ", -1)))
            .collect(Collectors.joining());
    assertThat(read(TOWN, text).driving().traversals())
        .extracting(
            each ->
                each.vehicle()
                    + Instant.ofEpochMilli(each.enteredMs()).toString().substring(10, 16)
                    + "+"
                    + Math.round(each.trafficS() / 60))
        .containsExactly(
            "bT23:55+3", "aT23:50+20", "bT00:20+1", "aT00:30+25", "aT00:55+10", "aT01:20+40");
  }

  @Test
  void aReplayOrABacktestGetsTraversalsThatHoldTheirPauses() {
    String text =
        """
        {"type":"traversal","vehicle":7,"trip":"t","edge":"a1-a2","entered_at":1773471600,"exited_at":1773471700}
        {"type":"resumed","vehicle":7,"trip":"t","at":1773471680}
        {"type":"paused","vehicle":7,"trip":"t","at":1773471610}
        {"type":"paused","vehicle":7,"trip":"t","at":1773471620}
        {"type":"trav
        {"type":"paused","vehicle":7,"trip":"t","at":1773471720}
        {"type":"traversal","vehicle":7,"trip":"t","edge":"a2-a3","entered_at":1773471700,"exited_at":1773471750}
        {"type":"resumed","vehicle":7,"trip":"t","at":1773471752}
        {"type":"traversal","vehicle":7,"trip":"t","edge":"a3-b3","entered_at":1773471750,"exited_at":1773471790}
        {"type":"end","vehicle":7,"trip":"t","at":1773471790}
        """;
    for (Network network : new Network[] {TOWN, null}) {
      HistoryFiles read = read(network, text);
      assertThat(read.unannounced().traversals())
          .extracting(Traversal::trafficS)
          .containsExactly(30.0, 38.0);
      assertThat(read.driving().reports().get(0).notes().get(1)).startsWith("  line 5, column 14");
    }
  }

  @Test
  void whatTheServiceWouldRejectIsCountedWithItsLineAndReason() {
    HistoryFiles read =
        read(
            TOWN,
            """
            {"type":"served","vehicle":"v","trip":"t","stop":"a","at":1773471600}
            {"type":"parked","vehicle":"v","trip":"t","at":1773471600}
            {"type":"trip","vehicle":"v","trip":"t","at":1773471600,"origin":"nowhere"}
            """);
    assertThat(read.events()).hasSize(1);
    assertThat(String.join("\n", read.driving().reports().get(0).notes()))
        .contains("line 2: type \"parked\" is none of", "line 3: origin \"nowhere\" is not a node");
    History history = new History(TOWN, LearningSettings.defaults(ROME), lesson -> {});
    read.forEach(item -> item.play().accept(history));
    assertThat(history.notes())
        .singleElement()
        .asString()
        .startsWith("Events rejected as unknown stop: 1, first for vehicle 'v'");
  }

  @Test
  void visitsTeachEachCustomerOnceAndShareAStandAmongItsStops() {
    String visits =
        VISITS
            + """
            v,t,depot,43.73,7.41,,2026-03-02T07:00:00Z
            v,t,a,43.7327,7.41,2026-03-02T07:01:00Z,2026-03-02T07:16:00Z,,,baker
            v,t,b,43.7354,7.41,2026-03-02T07:20:00Z,2026-03-02T07:24:00Z,Served,seen
            v,t,c,43.7354,7.41,2026-03-02T07:20:00Z,2026-03-02T07:24:00Z,served,reported
            v,t,d,43.7354,7.415,2026-03-02T07:30:00Z,2026-03-02T07:31:00Z,skipped
            v,t,e,43.7354,7.42,2026-03-02T07:40:00Z,2026-03-02T07:41:00Z,served,inferred
            v,t,f,43.7354,7.42,2026-03-02T07:50:00Z,2026-03-02T07:49:00Z
            v,t,g,43.7354,7.42,2026-03-02T07:55:00Z,2026-03-02T07:56:00Z,done
            """;
    HistoryFiles twice = read(TOWN, visits, visits);
    assertThat(lessons(twice, Lesson.Visit.class))
        .extracting(Lesson.Visit::tookS)
        .containsExactly(900.0, 120.0);
    assertThat(String.join("\n", twice.driving().reports().get(0).notes()))
        .contains(
            "whose length was not seen: 1", "line 8, column 7 (left_at)", "'done' is none of");
  }

  @Test
  void rowsWithArrivalsAloneAreATourInTheOrderOfTheirTimes() {
    String rows =
        """
        v,t,b,43.7354,7.41,2026-03-02T07:04:00Z,
        v,t,missed,43.7354,7.415,,,passed
        w,t,,43.7354,7.415,2026-03-02T07:04:00Z,
        v,t,depot,43.73,7.41,,2026-03-02T07:00:00Z
        v,t,a,43.7327,7.41,2026-03-02T07:01:00Z,
        """;
    HistoryFiles files = read(TOWN, VISITS + rows);
    assertThat(files.allTours().get(0).rows())
        .extracting(row -> row.stop().id())
        .containsExactly("depot", "a", "b", "missed");
    assertThat(lessons(files, Lesson.Visit.class)).isEmpty();
  }

  @Test
  void aFileThatIsGivenAsVisitsAndIsNoneSaysWhatItLacks() {
    Path file = write("vehicle,trip,stop,lat,lon,left_at\nv,t,a,43.73,7.41,1773471600\n");
    assertThatThrownBy(() -> HistoryFiles.read(List.of(), List.of(file), ReadOptions.DEFAULT, TOWN))
        .hasMessageContaining("the header lacks arrived_at");
  }

  @Test
  void aVisitIsNoTrafficOnTheSameDrivesEdges() {
    HistoryFiles read =
        read(
            TOWN,
            """
            vehicle,trip,edge,entered_at,exited_at
            v,t,a1-a2,1773471600,1773471640
            v,t,a2-a3,1773471640,1773471705
            v,t,a3-b3,1773471705,1773471755
            """,
            VISITS + "v,t,a,43.734,7.41,1773471660,1773471685");
    assertThat(lessons(read, Lesson.Passage.class))
        .extracting(Lesson.Passage::seconds)
        .containsExactly(40.0, 40.0, 50.0);
  }

  /** The fixes name no trip, the same one, or come beside the edges of an announced one. */
  @ParameterizedTest
  @ValueSource(strings = {"", "t", "announced"})
  void aDriveGivenAsEdgesAndAsFixesIsLearnedOnce(String trip) {
    List<String> edges = List.of("a1-b1", "b1-c1", "c1-c2", "c2-c3");
    String leg = "{'vehicle':'v','trip':'t','edge':'%s','entered_at':%d,'exited_at':%d}\n";
    StringBuilder legs = new StringBuilder();
    if (trip.equals("announced")) {
      legs.append(
          "{'type':'trip','vehicle':'v','trip':'t','at':1773471600,'origin':'a1','destination':'c3'}\n");
    }
    IntStream.range(0, 4)
        .forEach(
            k ->
                legs.append(leg.formatted(edges.get(k), 1773471600 + 40 * k, 1773471640 + 40 * k)));
    StringBuilder fixes = new StringBuilder("vehicle,trip,at,lat,lon\n");
    for (int atS = 2; atS < 160; atS += 5) {
      double lat = 43.73 + 0.0027 * Math.max(0, atS - 80) / 40;
      double lon = 7.41 + 0.005 * Math.min(80, atS) / 40;
      fixes.append(
          "v,"
              + (trip.equals("t") ? trip : "")
              + ","
              + (1773471600 + atS)
              + ","
              + lat
              + ","
              + lon
              + "\n");
    }
    assertThat(lessons(read(TOWN, fixes.toString()), Lesson.Passage.class))
        .as("the fixes alone")
        .hasSizeGreaterThan(1);

    HistoryFiles both = read(TOWN, legs.toString(), fixes.toString());
    assertThat(lessons(both, Lesson.Passage.class))
        .allSatisfy(passage -> assertThat(passage.seconds()).isCloseTo(40, within(3.0)))
        .extracting(passage -> TOWN.edgeId(passage.edge()))
        .doesNotHaveDuplicates()
        .as("all but the first, which a trip that began with a fix on it has not driven whole")
        .containsAll(edges.subList(1, 4));
    assertThat(lessons(both, Lesson.Pace.class))
        .singleElement()
        .satisfies(pace -> assertThat(pace.drivenS() * pace.pace()).isLessThan(200));
  }

  private static <T> List<T> lessons(HistoryFiles files, Class<T> type) {
    List<Lesson> lessons = new ArrayList<>();
    History history = new History(TOWN, LearningSettings.defaults(ROME), lessons::add);
    files.forEach(item -> item.play().accept(history));
    history.finish();
    return lessons.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private HistoryFiles read(Network network, String... texts) {
    return HistoryFiles.read(
        Stream.of(texts).map(this::write).toList(),
        List.of(),
        new ReadOptions(ROME, null, null, null),
        network);
  }

  private Path write(String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "", ""), text.replace('\'', '"'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
