package io.phaseway.network.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.phaseway.network.Samples;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.ReadOptions.DateOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraversalFilesTest {
  private static final String HEADER = "vehicle;trip;edge;entered_at;exited_at\n";
  private static final ReadOptions ROME =
      new ReadOptions(ZoneId.of("Europe/Rome"), null, null, null);

  @TempDir Path folder;

  private TraversalFile read(String text, ReadOptions options) {
    return TraversalFiles.read(List.of(Samples.write(folder, text)), options, null);
  }

  private static String rows(String... times) {
    return HEADER
        + Stream.of(times)
            .map(time -> "v;t;e;" + time + ";" + time + "\n")
            .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T07:00:00.5Z", "2026-03-14 12:30:00,500+05:30",
            "2026-03-14 02:00:00.500000 -0500", "2026-03-14 07:00:00.5+00",
        "2026-03-14 07:00:00.5 UTC", "2026/03/14 08:00:00.5", "14.03.2026 08:00:00,5",
            "3/14/2026 8:00:00.5 AM",
        "1773471600.5", "1773471600500", "1773471600500000", "1.7734716005E9"
      })
  void readsTimesInTheirUsualForms(String time) {
    assertThat(Instant.ofEpochMilli(read(rows(time), ROME).traversals().get(0).enteredMs()))
        .isEqualTo("2026-03-14T07:00:00.5Z");
  }

  @Test
  void dayAndMonthAreNeverGuessed() {
    assertThatThrownBy(() -> read(rows("02/03/2026 08:00"), ROME))
        .hasMessageContaining("line 2, column 4")
        .hasMessageContaining("--date-order");
    assertThatThrownBy(() -> read(rows("13/03/2026 08:00", "03/14/2026 08:00"), ROME))
        .hasMessageContaining("another order");
    Traversal shown = read(rows("02/03/2026 08:00", "13/03/2026 08:00"), ROME).traversals().get(0);
    assertThat(Instant.ofEpochMilli(shown.enteredMs())).isEqualTo("2026-03-02T07:00:00Z");
    Traversal told =
        read(rows("02/03/26 08:00"), new ReadOptions(ZoneOffset.UTC, null, null, DateOrder.MDY))
            .traversals()
            .get(0);
    assertThat(Instant.ofEpochMilli(told.enteredMs())).isEqualTo("2026-02-03T08:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "2026-10-25 02:30:00,came twice",
    "2026-02-30 02:30:00,no real date",
    "1.77347E+12,rounded",
    "46083.29,not epoch"
  })
  void refusesTimesThatNameNoOneInstant(String time, String why) {
    assertThatThrownBy(() -> read(rows(time), ROME))
        .hasMessageContaining("no usable traversals")
        .hasMessageContaining(why);
  }

  @Test
  void aRepeatedHourIsReadByEachVehiclesLastRow() {
    String row = "%s,t,e,2025-10-26 %s,2025-10-26 %s";
    StringBuilder text = new StringBuilder("vehicle,trip,edge,entered_at,exited_at\n");
    // Van a drives through both hours; van b's rows follow, and are of the first.
    for (String each :
        List.of(
            "a 01:50 02:10",
            "a 02:30 02:55",
            "a 02:55 02:05",
            "a 02:20 03:00",
            "b 01:55 01:58",
            "b 02:20 02:21")) {
      text.append(row.formatted((Object[]) each.split(" ", -1))).append('\n');
    }
    assertThat(
            TraversalFiles.read(List.of(Samples.write(folder, text.toString())), ROME, null)
                .traversals())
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
  void aLocalTimeNeedsAZone() {
    assertThatThrownBy(() -> read(rows("2026-03-14 08:00:00"), ReadOptions.DEFAULT))
        .hasMessageContaining("--timezone");
  }

  @Test
  void sortsAndAccountsForEveryRow() {
    NetworkBuilder builder = new NetworkBuilder();
    List.of("ab", "bc", "cd", "de")
        .forEach(id -> builder.edge(id, id.substring(0, 1), id.substring(1), 1));
    Path file =
        Samples.write(
            folder,
            HEADER
                + """
                v;t;de;1773471610;1773471620
                v;t;cd;1773471610;1773471610
                v;t;bc;1773471610;1773471610
                v;t;ab;1773471600;1773471610
                v;t;ab;1773471600;1773471610
                v;t;zz;1773471600;1773471610
                v;t;ab;1773471700;1773471600
                v;t;ab;1773471700;1773671600
                w;t;ab;2099-01-01T00:00:00Z;2099-01-01T00:00:09Z
                """);
    TraversalFile read =
        TraversalFiles.read(List.of(file, file), ReadOptions.DEFAULT, builder.build());
    assertThat(read.traversals())
        .extracting(Traversal::edge)
        .containsExactly("ab", "bc", "cd", "de");
    assertThat(read.reports().get(0).leftOut().values()).containsExactly(1L, 2L, 1L, 1L);
    assertThat(read.reports().get(1).leftOut()).containsEntry("duplicates", 5L);
  }
}
