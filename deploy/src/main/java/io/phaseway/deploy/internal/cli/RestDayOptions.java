package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.model.RestDays;
import io.phaseway.network.internal.file.HolidaysCsv;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which days have the traffic of a weekend. */
final class RestDayOptions {
  @Option(
      names = "--holidays",
      paramLabel = "FILE",
      description = "A CSV of the dates whose traffic is that of a weekend.")
  private @Nullable Path holidays;

  @Option(
      names = "--weekend",
      paramLabel = "DAY",
      split = ",",
      description = "The days of the weekend (default: sat,sun).")
  private List<String> weekend = new ArrayList<>();

  RestDays read(ReadOptions options, Consumer<String> notes) {
    List<DayOfWeek> days =
        Settings.defaults().with(Setting.WEEKEND, weekend, "--weekend").list(Setting.WEEKEND);
    return RestDays.of(
        days, holidays == null ? Set.of() : HolidaysCsv.read(holidays, options, notes));
  }
}
