package io.phaseway.network.internal.rules;

import static java.util.Objects.requireNonNullElse;

import ch.poole.openinghoursparser.DateRange;
import ch.poole.openinghoursparser.DateWithOffset;
import ch.poole.openinghoursparser.OpeningHoursParseException;
import ch.poole.openinghoursparser.OpeningHoursParser;
import ch.poole.openinghoursparser.Rule;
import ch.poole.openinghoursparser.RuleModifier;
import ch.poole.openinghoursparser.RuleModifier.Modifier;
import ch.poole.openinghoursparser.TimeSpan;
import ch.poole.openinghoursparser.TokenMgrError;
import java.io.StringReader;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Times in OpenStreetMap's {@code opening_hours} syntax: years, dates, weekdays and times of day.
 * No day is known to be a holiday, so {@code PH} and {@code SH} never match.
 */
@SuppressWarnings("EnumOrdinal") // The parser declares weekdays and months in the calendar's order.
public final class OpeningHours {
  private static final int DAY_MINUTES = 24 * 60;

  private final String text;
  private final List<Rule> parts;

  private OpeningHours(String text, List<Rule> parts) {
    this.text = text;
    this.parts = parts;
  }

  /**
   * Null if the text is no such time, or needs more than a calendar and a clock, as sunset does.
   */
  public static @Nullable OpeningHours read(String text) {
    try {
      List<Rule> parts = new OpeningHoursParser(new StringReader(text)).rules(false);
      return !parts.isEmpty() && parts.stream().allMatch(OpeningHours::isPlain)
          ? new OpeningHours(text.strip(), parts)
          : null;
    } catch (OpeningHoursParseException | RuntimeException | TokenMgrError e) {
      return null;
    }
  }

  private static boolean isPlain(Rule part) {
    RuleModifier modifier = part.getModifier();
    return !part.isEmpty()
        && !part.isFallBack()
        && part.getComment() == null
        && (modifier == null
            || (modifier.getComment() == null && modifier.getModifier() != Modifier.UNKNOWN))
        && list(part.getWeeks()).isEmpty()
        && list(part.getYears()).stream().allMatch(years -> years.getInterval() <= 1)
        && list(part.getDays()).stream().allMatch(days -> list(days.getNths()).isEmpty())
        && list(part.getDates()).stream()
            .allMatch(
                dates ->
                    dates.getInterval() <= 1
                        && dates.getStartDate().getMonth() != null
                        && isPlain(dates.getStartDate())
                        && isPlain(dates.getEndDate()))
        && list(part.getTimes()).stream()
            .allMatch(
                span ->
                    span.getStartEvent() == null
                        && span.getEndEvent() == null
                        && span.getEnd() != TimeSpan.UNDEFINED_TIME
                        && span.getInterval() == 0);
  }

  private static boolean isPlain(@Nullable DateWithOffset date) {
    return date == null
        || (date.getVarDate() == null
            && date.getWeekDayOffset() == null
            && date.getNthWeekDay() == null
            && date.getDayOffset() == 0
            && !date.isOpenEnded());
  }

  public boolean namesHolidays() {
    return parts.stream().anyMatch(part -> !list(part.getHolidays()).isEmpty());
  }

  /** A span that runs past midnight belongs to the day on which it begins. */
  public boolean holdsAt(LocalDateTime time) {
    int minute = 60 * time.getHour() + time.getMinute();
    return holds(time.toLocalDate(), minute)
        || holds(time.toLocalDate().minusDays(1), minute + DAY_MINUTES);
  }

  /** The minutes of a day at which the answer can change. */
  public IntStream changes() {
    return parts.stream()
        .flatMap(part -> list(part.getTimes()).stream())
        .flatMapToInt(span -> IntStream.of(span.getStart(), span.getEnd()))
        .map(minute -> minute % DAY_MINUTES);
  }

  /**
   * A later part replaces the earlier on its days. Mappers who repeat the same days mean to add to
   * them.
   */
  private boolean holds(LocalDate day, int minute) {
    boolean holds = false;
    Rule before = null;
    for (Rule part : parts) {
      if (!isFor(part, day)) {
        continue;
      }
      List<TimeSpan> spans = list(part.getTimes());
      boolean within =
          spans.isEmpty()
              ? minute < DAY_MINUTES
              : spans.stream().anyMatch(span -> covers(span, minute));
      RuleModifier modifier = part.getModifier();
      if (modifier != null && modifier.getModifier() != Modifier.OPEN) {
        holds &= !within && !spans.isEmpty();
      } else {
        boolean adds =
            part.isAdditive()
                || (before != null && Objects.equals(before.getDays(), part.getDays()));
        holds = within || (holds && adds);
      }
      before = part;
    }
    return holds;
  }

  private static boolean covers(TimeSpan span, int minute) {
    int end = span.getEnd() > span.getStart() ? span.getEnd() : span.getEnd() + DAY_MINUTES;
    return minute >= span.getStart() && minute < end;
  }

  private static boolean isFor(Rule part, LocalDate day) {
    int weekday = day.getDayOfWeek().ordinal();
    boolean anyDay = list(part.getDays()).isEmpty() && list(part.getHolidays()).isEmpty();
    return (anyDay
            || list(part.getDays()).stream()
                .anyMatch(
                    days ->
                        between(
                            weekday,
                            days.getStartDay().ordinal(),
                            requireNonNullElse(days.getEndDay(), days.getStartDay()).ordinal())))
        && (list(part.getYears()).isEmpty()
            || part.getYears().stream()
                .anyMatch(
                    years ->
                        day.getYear() >= years.getStartYear()
                            && (years.isOpenEnded()
                                || day.getYear()
                                    <= Math.max(years.getStartYear(), years.getEndYear()))))
        && (list(part.getDates()).isEmpty()
            || part.getDates().stream().anyMatch(dates -> covers(dates, day)));
  }

  /** Dates are compared as the numbers YYYYMMDD, or MMDD where no year is given. */
  private static boolean covers(DateRange dates, LocalDate day) {
    DateWithOffset start = dates.getStartDate();
    DateWithOffset end = requireNonNullElse(dates.getEndDate(), start);
    int first = 100 * (start.getMonth().ordinal() + 1) + Math.max(1, start.getDay());
    int last =
        100 * (requireNonNullElse(end.getMonth(), start.getMonth()).ordinal() + 1)
            + (end.getDay() > 0 ? end.getDay() : 31);
    int date = 100 * day.getMonthValue() + day.getDayOfMonth();
    if (start.getYear() <= 0 && end.getYear() <= 0) {
      return between(date, first, last);
    }
    int wraps = last < first ? 1 : 0;
    int firstYear = start.getYear() > 0 ? start.getYear() : end.getYear() - wraps;
    int lastYear =
        end.getYear() > 0 && dates.getEndDate() != null ? end.getYear() : firstYear + wraps;
    date += 10_000 * day.getYear();
    return date >= 10_000 * firstYear + first && date <= 10_000 * lastYear + last;
  }

  /** A range may run round the end of the week or the year. */
  private static boolean between(int value, int first, int last) {
    return first <= last ? value >= first && value <= last : value >= first || value <= last;
  }

  private static <T> List<T> list(@Nullable List<T> items) {
    return items == null ? List.of() : items;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OpeningHours hours && text.equals(hours.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
