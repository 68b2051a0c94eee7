package io.phaseway.streams.internal.intake;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.network.internal.text.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads the times in messages. The usual spelling, in UTC, takes a short cut. */
public final class EventTimes {
  /** Years 1 and 1970 are what programs write for a time that was never set. */
  private static final long EARLIEST_MS = Instant.parse("1971-01-01T00:00:00Z").toEpochMilli();

  private static final int MOST_CHARS = 64;
  private static final String USUAL = "0000-00-00T00:00:00.000";
  private static final int TO_SECONDS = 19;

  private EventTimes() {}

  /** Epoch milliseconds. A text that is no time, or is ambiguous, is bad input. */
  public static long parse(String text, @Nullable ZoneId zone) {
    return parse(text, zone, RepeatedHour.Choice.NONE);
  }

  /** The same, where {@code choice} reads a local time that came twice. */
  static long parse(String text, @Nullable ZoneId zone, RepeatedHour.Choice choice) {
    long atMs = read(text, zone, choice);
    if (atMs < EARLIEST_MS) {
      throw notATime(text);
    }
    return atMs;
  }

  private static long read(String text, @Nullable ZoneId zone, RepeatedHour.Choice choice) {
    try {
      if (isUsual(text)) {
        return usual(text);
      }
      // One message cannot show which of day and month comes first, so the year must lead.
      if (text.length() <= MOST_CHARS && !text.matches("\\d{1,3}[-/.]\\d+[-/.].*")) {
        return new Times(new ReadOptions(zone, null, null, null)).epochMs(text, choice);
      }
    } catch (DateTimeException | BadItemException e) {
      throw notATime(text);
    }
    throw notATime(text);
  }

  private static BadInputException notATime(String text) {
    return new BadInputException(
        Limits.quote(text) + " is not a time such as 2026-03-02T07:00:00Z");
  }

  private static boolean isUsual(String text) {
    int last = text.length() - 1;
    if ((last != TO_SECONDS && last != USUAL.length()) || text.charAt(last) != 'Z') {
      return false;
    }
    for (int k = 0; k < last; k++) {
      char found = text.charAt(k);
      if (USUAL.charAt(k) == '0' ? found < '0' || found > '9' : found != USUAL.charAt(k)) {
        return false;
      }
    }
    return true;
  }

  private static long usual(String text) {
    LocalDateTime time =
        LocalDateTime.of(
            digits(text, 0, 4),
            digits(text, 5, 7),
            digits(text, 8, 10),
            digits(text, 11, 13),
            digits(text, 14, 16),
            digits(text, 17, 19));
    return 1000 * time.toEpochSecond(ZoneOffset.UTC)
        + (text.length() > USUAL.length() ? digits(text, 20, 23) : 0);
  }

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }
}
