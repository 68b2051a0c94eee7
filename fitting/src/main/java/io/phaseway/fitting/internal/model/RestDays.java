package io.phaseway.fitting.internal.model;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;

/** The days whose traffic is that of a weekend. */
public record RestDays(Set<DayOfWeek> weekend, Set<LocalDate> holidays) {
  public static final RestDays USUAL =
      new RestDays(Set.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY), Set.of());

  /** With no days given for the weekend, it is the usual one. */
  public static RestDays of(Collection<DayOfWeek> weekend, Collection<LocalDate> holidays) {
    return new RestDays(
        weekend.isEmpty() ? USUAL.weekend : Set.copyOf(weekend), Set.copyOf(holidays));
  }

  /** The day that has this English name, or whose name begins with these two or more letters. */
  public static DayOfWeek day(String name) {
    String start = name.strip().toUpperCase(Locale.ROOT);
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> start.length() >= 2 && day.name().startsWith(start))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("a day of the week such as fri"));
  }

  public boolean includes(LocalDate day) {
    return weekend.contains(day.getDayOfWeek()) || holidays.contains(day);
  }
}
