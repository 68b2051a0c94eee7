package io.phaseway.deploy.internal.cli;

import io.phaseway.network.BadInputException;
import io.phaseway.simulators.internal.race.Simulation;
import io.phaseway.simulators.internal.race.Strategy;
import io.phaseway.simulators.internal.race.StrategyResult;
import io.phaseway.simulators.internal.race.TourResult;
import io.phaseway.simulators.internal.traffic.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phaseway simulate}. */
@Command(
    name = "simulate",
    description =
        "Drives the same trips through simulated traffic under four strategies, and compares their arrivals.",
    footer = "%nExample:%n  phaseway simulate --world incidents --days 3")
final class SimulateCommand implements Runnable {
  private static final int MOST_DAYS = 365;

  @Option(
      names = "--world",
      paramLabel = "NAME",
      description = "calm, signals, incidents or rush; may repeat (default: all).")
  private @Nullable List<World> worlds;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Mornings of 720 trips each (default: 5).")
  private int days = 5;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the town and its traffic (default: 1).")
  private long seed = 1;

  @Option(
      names = "--tours",
      description =
          "Drive tours of 12 stops in place of trips, 45 each morning, against orders from jsprit.")
  private boolean tours;

  @Mixin private Output output;

  @Override
  public void run() {
    if (days < 1 || days > MOST_DAYS) {
      throw new BadInputException("--days: must be 1 to " + MOST_DAYS + "; found " + days);
    }
    List<World> chosen =
        worlds == null ? List.of(World.values()) : worlds.stream().distinct().toList();
    if (tours) {
      List<TourResult> results =
          run(chosen, (world, afterDay) -> Simulation.runTours(world, days, seed, afterDay));
      output.print(Map.of("tours", results), () -> showTours(results));
    } else {
      List<StrategyResult> standings =
          run(chosen, (world, afterDay) -> Simulation.run(world, days, seed, afterDay));
      output.print(Map.of("standings", standings), () -> show(standings));
    }
  }

  private <T> List<T> run(List<World> chosen, BiFunction<World, Runnable, List<T>> simulation) {
    try (Progress progress =
        Progress.of("Simulating", (long) chosen.size() * (Simulation.LEARNING_DAYS + days))) {
      return chosen.parallelStream()
          .flatMap(world -> simulation.apply(world, progress::step).stream())
          .toList();
    }
  }

  private void showTours(List<TourResult> results) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "World",
            "Strategy",
            "Late stops %",
            "Less Phaseway's",
            "Promised late %",
            "Driving s",
            "Less Phaseway's"));
    for (TourResult result : results) {
      Double promised = result.promisedLate();
      rows.add(
          List.of(
              result.world(),
              result.strategy(),
              interval(result.late(), 100),
              promised == null ? interval(result.moreLate(), 100) : "",
              promised == null ? "" : Output.fixed(100 * promised, 1),
              interval(result.drivingS(), 1),
              promised == null ? interval(result.moreDrivingS(), 1) : ""));
    }
    output.table(rows);
    output.line("");
    output.line(
        results.get(0).tours()
            + " tours in each row. Intervals are 95%, from the means of 45-minute blocks.");
  }

  private void show(List<StrategyResult> standings) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "World",
            "Deadline",
            "Strategy",
            "On time %",
            "Against navigator",
            "Promised %",
            "Mean time s"));
    for (StrategyResult standing : standings) {
      rows.add(
          List.of(
              standing.world(),
              standing.deadline(),
              standing.strategy(),
              interval(standing.onTime(), 100),
              standing.strategy().equals(Strategy.NAVIGATOR.label())
                  ? ""
                  : (standing.gain().mean() < 0 ? "" : "+") + interval(standing.gain(), 100),
              standing.promised() == null ? "" : Output.fixed(100 * standing.promised(), 1),
              interval(standing.timeS(), 1)));
    }
    output.table(rows);
    output.line("");
    output.line(
        standings.get(0).trips()
            + " trips in each row. Intervals are 95%, from the means of half-hour blocks.");
  }

  private static String interval(StrategyResult.Estimate estimate, double scale) {
    return Output.fixed(scale * estimate.mean(), 1)
        + " +/- "
        + Output.fixed(scale * estimate.plusMinus(), 1);
  }
}
