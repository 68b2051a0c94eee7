package io.phaseway.network.internal.text;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.text.ReadOptions.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of one file, and remembers what they show of its order of day and month.
 *
 * <p>A time that is wrong is a {@link BadItemException}. One that only the user can settle, for
 * want of a zone, is a {@link BadInputException}, since every row will be like it.
 */
public final class Times {
  private static final Pattern WRITTEN =
      Pattern.compile(
          "(\\d{1,4})[-/.](\\d{1,2})[-/.](\\d{1,4})(?:T|,? +)(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,](\\d{1,9})\\d*)?)?"
              + " ?([AP]M)? ?(?:(Z|UTC|GMT)|(?:UTC|GMT)?([-+]\\d{1,2}(?::?\\d{2})?))?(?:\\[[\\w/+-]+])?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern COUNTED =
      Pattern.compile("\\d{1,19}([.,]\\d{1,19})?([eE]\\+?\\d{1,2})?");
  private static final double FIRST_EPOCH_S = 1e8;
  private static final double LAST_EPOCH_S = 1e10;
  private static final int ROUNDED_DIGITS = 6;

  private final ReadOptions options;
  private @Nullable DateOrder order;

  public Times(ReadOptions options) {
    this.options = options;
    order = options.dateOrder();
  }

  /** Whether the time cannot be read until some other date shows the order of day and month. */
  public boolean awaitsDateOrder(String text) {
    if (order != null
        || (text.length() > 4 && text.charAt(4) == '-' && Character.isDigit(text.charAt(2)))) {
      return false;
    }
    Matcher parts = WRITTEN.matcher(Numbers.plain(text));
    return parts.matches() && parts.group(1).length() <= 2 && orderOf(parts) == null;
  }

  /** Milliseconds since 1970. A local time that came twice is a bad item. */
  public long epochMs(String text) {
    return epochMs(text, RepeatedHour.Choice.NONE);
  }

  /** The same, where {@code choice} reads a local time that came twice. */
  public long epochMs(String text, RepeatedHour.Choice choice) {
    String plain = Numbers.plain(text);
    Matcher parts = WRITTEN.matcher(plain);
    if (parts.matches()) {
      try {
        return written(parts, text, choice);
      } catch (DateTimeException e) {
        throw bad(text, "is no real date and time");
      }
    }
    if (COUNTED.matcher(plain).matches()) {
      return counted(new BigDecimal(plain.replace(',', '.')), text);
    }
    double grouped = Numbers.parse(plain, Numbers.UNKNOWN);
    if (grouped >= FIRST_EPOCH_S && Double.isFinite(grouped)) {
      return counted(BigDecimal.valueOf(grouped), text);
    }
    throw bad(text, "is not a time such as 2026-03-02T07:00:00Z");
  }

  private long counted(BigDecimal number, String text) {
    if (number.scale() < 0 && number.precision() <= ROUNDED_DIGITS) {
      throw bad(text, "was rounded by a spreadsheet; export the column with all its digits");
    }
    double value = number.doubleValue();
    if (value < FIRST_EPOCH_S && options.startTime() != null) {
      return options.startTime().toEpochMilli() + Math.round(1000 * value);
    }
    for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
      if (value >= FIRST_EPOCH_S * perSecond && value < LAST_EPOCH_S * perSecond) {
        return Math.round(value / perSecond * 1000);
      }
    }
    throw bad(text, "is not epoch seconds or milliseconds; seconds from a start need --start-time");
  }

  private long written(Matcher parts, String text, RepeatedHour.Choice choice) {
    int hour = number(parts, 4);
    if (parts.group(8) != null) {
      hour = hour % 12 + (parts.group(8).equalsIgnoreCase("PM") ? 12 : 0);
    }
    int nanos =
        parts.group(7) == null
            ? 0
            : Integer.parseInt((parts.group(7) + "00000000").substring(0, 9));
    LocalDateTime local =
        date(parts, text).atTime(LocalTime.of(hour, number(parts, 5), number(parts, 6), nanos));
    long[] instants =
        offsets(parts, local, text).stream()
            .mapToLong(offset -> local.toInstant(offset).toEpochMilli())
            .toArray();
    long atMs =
        instants.length == 1
            ? instants[0]
            : instants.length == 2 ? choice.of(instants[0], instants[1]) : RepeatedHour.UNKNOWN;
    if (atMs == RepeatedHour.UNKNOWN) {
      throw bad(
          text,
          (instants.length == 0 ? "never came" : "came twice")
              + " in "
              + options.zone()
              + ", as the clocks changed; give its offset");
    }
    return atMs;
  }

  /** In the order in which they applied. */
  private List<ZoneOffset> offsets(Matcher parts, LocalDateTime local, String text) {
    if (parts.group(9) != null) {
      return List.of(ZoneOffset.UTC);
    }
    String written = parts.group(10);
    if (written != null) {
      return List.of(
          ZoneOffset.of(
              written.indexOf(':') == 2
                  ? written.charAt(0) + "0" + written.substring(1)
                  : written));
    }
    ZoneId zone = options.zone();
    if (zone == null) {
      throw new BadInputException(
          Limits.quote(text) + " has no offset; name its zone, as in --timezone Europe/Rome");
    }
    return zone.getRules().getValidOffsets(local);
  }

  private LocalDate date(Matcher parts, String text) {
    if (parts.group(1).length() > 2) {
      return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
    }
    DateOrder shown = orderOf(parts);
    if (shown == null) {
      throw new BadInputException(
          Limits.quote(text)
              + " may have the day or the month first; give --date-order dmy or mdy");
    }
    int year = number(parts, 3) + (parts.group(3).length() <= 2 ? 2000 : 0);
    return shown == DateOrder.DMY
        ? LocalDate.of(year, number(parts, 2), number(parts, 1))
        : LocalDate.of(year, number(parts, 1), number(parts, 2));
  }

  /**
   * The file's order, once one date allows only one. A two-digit year proves nothing: it may lead.
   */
  private @Nullable DateOrder orderOf(Matcher parts) {
    int first = number(parts, 1);
    int second = number(parts, 2);
    if (options.dateOrder() != null || parts.group(3).length() <= 2) {
      return order;
    }
    if ((first > 12) != (second > 12) && Math.max(first, second) <= 31) {
      DateOrder shown = first > 12 ? DateOrder.DMY : DateOrder.MDY;
      if (order != null && order != shown) {
        throw new BadInputException(
            Limits.quote(parts.group())
                + " has day and month in another order than the dates before it");
      }
      order = shown;
    }
    return order == null && first == second ? DateOrder.DMY : order;
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  private static BadItemException bad(String text, String why) {
    return new BadItemException(Limits.quote(text) + " " + why);
  }
}
