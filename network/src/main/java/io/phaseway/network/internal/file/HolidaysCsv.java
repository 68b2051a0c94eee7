package io.phaseway.network.internal.file;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import io.phaseway.network.internal.text.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The calendar of public holidays: a table with a column of dates. */
public final class HolidaysCsv {
  private static final Column DATE = Column.of("date", "day", "holiday", "start_date");
  private static final int MOST_DAYS = 10_000;

  private HolidaysCsv() {}

  /** A row that cannot be read is left out, and {@code notes} is told. */
  public static Set<LocalDate> read(Path file, ReadOptions options, Consumer<String> notes) {
    Set<LocalDate> days = new HashSet<>();
    Source.read(file, options, source -> read(source, new Times(options), days))
        .notes()
        .forEach(notes);
    return days;
  }

  private static SkippedRows read(Source source, Times times, Set<LocalDate> days)
      throws IOException {
    // Any row may be the one that shows whether the day or the month comes first.
    List<String> undecided = new ArrayList<>();
    new Table(source, DATE)
        .forEach(
            row -> {
              String noon = row.text(DATE).split("[T ]", 2)[0] + " 12:00Z";
              try {
                if (times.awaitsDateOrder(noon)) {
                  undecided.add(noon);
                } else {
                  days.add(day(times, noon));
                }
              } catch (BadItemException e) {
                throw row.bad(DATE, "is not a date such as 2026-12-25");
              }
              if (days.size() + undecided.size() > MOST_DAYS) {
                throw new BadInputException("has more than " + MOST_DAYS + " days");
              }
            });
    undecided.forEach(noon -> days.add(day(times, noon)));
    if (days.isEmpty()) {
      throw source.report().nothingUsable("dates");
    }
    return source.report();
  }

  private static LocalDate day(Times times, String noon) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(times.epochMs(noon)), ZoneOffset.UTC);
  }
}
