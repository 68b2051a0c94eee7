package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.file.ModelFiles;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.guide.StopAdvice;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.query.TourAnswer;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.StopsCsv;
import io.phaseway.solver.internal.tour.Tour;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phaseway tour}. */
@Command(
    name = "tour",
    description =
        "Plans one vehicle's stops: each one's chance of being on time, the best order, and when to leave.",
    footer = {
      "",
      "Example:",
      "  phaseway tour --model model.json --from a1 --to a1 --stops examples/town-stops.csv \\",
      "      --at 2026-03-09T08:00:00+01:00 --order best --probability 0.9"
    })
final class TourCommand implements Runnable {
  private enum Order {
    GIVEN,
    BEST
  }

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "The output of fit, or a hand-written PH-graph.")
  private Path model;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "PLACE",
      description = "A node's id, or LAT,LON[,HEADING].")
  private String from;

  @Option(
      names = "--to",
      paramLabel = "PLACE",
      description = "Where the vehicle goes after the last stop (default: nowhere).")
  private @Nullable String to;

  @Option(
      names = "--arrive-by",
      paramLabel = "TIME",
      description = "The deadline for reaching --to.")
  private @Nullable String arriveBy;

  @Option(
      names = "--stops",
      required = true,
      paramLabel = "FILE",
      description =
          "A CSV of stop, then node or lat,lon; optional earliest, deadline, service_s, service_sd_s and after.")
  private Path stopsFile;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "When the vehicle sets off (default: the end of the model's data).")
  private @Nullable String at;

  @Option(
      names = "--order",
      paramLabel = "given|best",
      description = "Keep the file's order, or choose the best (default: given).")
  private Order order = Order.GIVEN;

  @Option(
      names = "--late-cost",
      paramLabel = "S",
      description = "The seconds of driving that one late stop is worth (default: 1800).")
  private double lateCostS = StopList.USUAL_LATE_COST_S;

  @Option(
      names = "--probability",
      paramLabel = "P",
      description =
          "The chance that every stop should have (default: 0.9). Adds the latest departure that gives it.")
  private @Nullable Double probability;

  @Option(
      names = "--kind",
      paramLabel = "NAME",
      description = "The kind of vehicle, from the --vehicle-kinds of fit (default: car).")
  private @Nullable String kindName;

  @Mixin private FileOptions files;
  @Mixin private Output output;

  @Override
  public void run() {
    if (arriveBy != null && to == null) {
      throw new BadInputException(
          "--arrive-by needs --to; a stop's own deadline goes in the stops file");
    }
    PhGraph graph = ModelFiles.read(model);
    VehicleKind kind = graph.network().rules().kind(kindName);
    Places places = new Places(graph.network()).of(kind);
    StopList stops =
        new StopList(
            StopsCsv.read(stopsFile, files.options(), graph.network(), places),
            order == Order.BEST,
            lateCostS);
    long atMs = QuestionOptions.atMs(at, files, graph);
    Stop finish =
        Tour.finishAt(
            to == null ? null : places.locate(to),
            arriveBy == null
                ? Stop.NO_DEADLINE
                : files.time("--arrive-by", arriveBy).toEpochMilli());
    TourAnswer.Asked asked =
        new TourAnswer.Asked(kind, places.locate(from), stops, finish, atMs, probability);
    TourAnswer answer =
        Progress.during(
            "Planning the tour",
            () -> TourAnswer.of(new Planner(), Situation.of(graph, atMs), asked));
    ZoneId zone =
        files.zone(
            graph instanceof LearnedGraph learned ? learned.settings().timezone() : ZoneOffset.UTC);
    output.print(answer, () -> show(answer, zone));
  }

  private void show(TourAnswer answer, ZoneId zone) {
    ZonedDateTime leaving = Instant.parse(answer.at()).atZone(zone);
    UnaryOperator<String> clock =
        instant -> {
          ZonedDateTime time = Instant.parse(instant).atZone(zone);
          return DateTimeFormatter.ofPattern(
                  time.toLocalDate().equals(leaving.toLocalDate())
                      ? "HH:mm:ss"
                      : "uuuu-MM-dd HH:mm:ss",
                  Locale.ROOT)
              .format(time);
        };
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Stop", "Opens", "Deadline", "Arrival 10%", "50%", "90%", "On time", ""));
    answer.stops().forEach(stop -> rows.add(row(stop, clock)));
    output.table(rows);
    output.line("");
    List<List<String>> summary = new ArrayList<>();
    summary.add(
        List.of(
            "Leaving",
            leaving.toLocalDate()
                + " "
                + clock.apply(answer.at())
                + " "
                + zone.getId().replaceFirst("^Z$", "UTC")));
    summary.add(List.of("Driving", QuestionOptions.seconds(answer.expectedDrivingS())));
    summary.add(List.of("Late stops", Output.fixed(answer.expectedLateStops(), 2) + " expected"));
    summary.add(
        List.of(
            "Finish",
            answer.finish() == null
                ? String.valueOf(answer.reason())
                : "50% by "
                    + clock.apply(answer.finish().p50())
                    + ", 90% by "
                    + clock.apply(answer.finish().p90())
                    + (answer.onTimeProbability() == null
                        ? ""
                        : "; "
                            + QuestionOptions.percent(answer.onTimeProbability())
                            + " on time")));
    if (probability != null) {
      summary.add(
          List.of(
              "Latest departure",
              answer.latestDeparture() == null
                  ? "none: no stop has a deadline, or no start gives every stop that chance"
                  : clock.apply(answer.latestDeparture())));
    }
    output.table(summary);
  }

  private static List<String> row(TourAnswer.PlannedStop planned, UnaryOperator<String> clock) {
    StopAdvice stop = planned.advice();
    List<String> cells =
        new ArrayList<>(
            List.of(
                stop.stop(),
                stop.earliest() == null ? "" : clock.apply(stop.earliest()),
                stop.deadline() == null ? "" : clock.apply(stop.deadline())));
    cells.addAll(
        stop.arrival() == null
            ? List.of("", "", "")
            : Stream.of(stop.arrival().p10(), stop.arrival().p50(), stop.arrival().p90())
                .map(clock)
                .toList());
    cells.add(
        stop.onTimeProbability() == null ? "" : QuestionOptions.percent(stop.onTimeProbability()));
    if (planned.promise() != null) {
      cells.add(
          "promise "
              + clock.apply(planned.promise().from())
              + " to "
              + clock.apply(planned.promise().until()));
    } else {
      cells.add(
          planned.reason() != null
              ? "unreachable: " + planned.reason()
              : Boolean.TRUE.equals(planned.atRisk()) ? "<- at risk" : "");
    }
    return cells;
  }
}
