package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.simulators.internal.backtest.Backtest;
import io.phaseway.simulators.internal.backtest.HtmlReport;
import io.phaseway.simulators.internal.backtest.Score;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores the forecasts that the service would have given on recorded trips. */
@Command(
    name = "backtest",
    description =
        "Replay recorded trips, learning as they go, and report how the forecasts came true.",
    footer = {
      "",
      "Example:",
      "  phaseway backtest --network city.csv --history march.csv.gz \\",
      "    --live april.csv.gz --timezone Europe/Rome --out forecasts.jsonl"
    })
final class BacktestCommand implements Runnable {
  @Mixin private NetworkOptions input;

  @Option(
      names = "--history",
      paramLabel = "FILE",
      description = "Traversals or positions to learn from without forecasting them; may repeat.")
  private List<Path> historyFiles = new ArrayList<>();

  @Option(
      names = "--live",
      required = true,
      paramLabel = "FILE",
      description = "The traversals or positions of the trips to forecast.")
  private Path liveFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FORECASTS",
      description = "The forecasts file to write, in JSON Lines.")
  private Path out;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "The HTML report to write (default: FORECASTS with .html added).")
  private @Nullable Path report;

  @Option(
      names = "--next-edges",
      paramLabel = "N",
      description =
          "Forecast only the next N edges of a trip's traversals, in place of all the rest.")
  private int nextEdges = Integer.MAX_VALUE;

  @Option(names = "--no-transfers", description = "Take every edge to be independent of the last.")
  private boolean noTransfers;

  @Option(names = "--no-profile", description = "Ignore the time of day.")
  private boolean noProfile;

  @Option(names = "--no-live-correction", description = "Ignore the last minutes' delays and jams.")
  private boolean noLive;

  @Option(
      names = "--no-calibration",
      description = "Give the PH-graph's own mean and variance, without the trip's pace.")
  private boolean noCalibration;

  @Mixin private RestDayOptions restDays;
  @Mixin private MethodOption method;
  @Mixin private Output output;

  /** Asked with two ends and a time. */
  record Planned(Score atStart, List<Backtest.Row> baselines) {}

  /** After the plans come the scores along the driven routes, and then their baselines. */
  record Result(
      @Nullable Planned planned,
      Score atStart,
      @Nullable Score halfWay,
      List<Backtest.Row> baselines,
      String forecasts,
      @Nullable String report) {}

  @Override
  public void run() {
    if (nextEdges < 1) {
      throw new BadInputException("--next-edges: must be 1 or more; found " + nextEdges);
    }
    List<Path> inputs = new ArrayList<>(historyFiles);
    inputs.addAll(List.of(liveFile, input.path()));
    OutputFile forecasts = new OutputFile("--out", out, inputs);
    Path page = report != null || forecasts.isDevice() ? report : Path.of(out + ".html");
    inputs.add(out);
    OutputFile pageFile = page == null ? null : new OutputFile("--report", page, inputs);

    List<Backtest.Line> lines = new ArrayList<>();
    Backtest.Scores scores = backtest(lines::add);
    List<Backtest.Row> rows = scores.alongRoute();
    List<Backtest.Row> plans = scores.planned();
    forecasts.write(
        stream -> {
          for (Backtest.Line line : lines) {
            stream.write((Output.json(line) + "\n").getBytes(StandardCharsets.UTF_8));
          }
        });
    if (pageFile != null) {
      pageFile.write(
          stream ->
              stream.write(HtmlReport.of(subject(), scores).getBytes(StandardCharsets.UTF_8)));
    }
    Result result =
        new Result(
            plans.isEmpty()
                ? null
                : new Planned(plans.get(0).atStart(), plans.subList(1, plans.size())),
            rows.get(0).atStart(),
            rows.get(0).halfWay(),
            rows.subList(1, rows.size()),
            out.toString(),
            page == null ? null : page.toString());
    output.print(result, () -> show(scores, result));
  }

  private Backtest.Scores backtest(Consumer<Backtest.Line> lines) {
    LearningSettings settings =
        new LearningSettings(
            input.zone(),
            restDays.read(input.readOptions(), output::note),
            method.get(),
            !noTransfers,
            !noProfile,
            !noLive,
            !noCalibration);
    TraversalFile history = input.recorded(historyFiles);
    TraversalFile live = input.recorded(List.of(liveFile));
    long startMs =
        live.traversals().isEmpty() ? Long.MAX_VALUE : live.traversals().get(0).exitedMs();
    long late = history.traversals().stream().filter(leg -> leg.exitedMs() > startMs).count();
    if (late > 0) {
      output.note(
          late
              + " traversals of the history end after the live trips begin; none is used before its time");
    }
    try (Progress progress =
        Progress.of("Backtest", history.size() + live.size() + live.fixes().size())) {
      return new Backtest(input.network(), settings, lines)
          .ofNextEdges(nextEdges)
          .run(history, live, progress::step);
    }
  }

  private String subject() {
    String history =
        historyFiles.stream()
            .map(file -> "" + file.getFileName())
            .collect(Collectors.joining(", "));
    return "Network: "
        + input.path().getFileName()
        + ". History: "
        + (history.isEmpty() ? "none" : history)
        + ". Live: "
        + liveFile.getFileName()
        + "."
        + (noTransfers ? " No transfer matrices." : "")
        + (noProfile ? " No daily profile." : "")
        + (noLive ? " No live correction." : "")
        + (noCalibration ? " No calibration." : "");
  }

  private void show(Backtest.Scores scores, Result result) {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("asked with", "forecaster", "trips", "error_s", "kept_90", "gap"));
    scores
        .planned()
        .forEach(row -> table.add(cells("two ends and a time", row.name(), row.atStart())));
    scores
        .alongRoute()
        .forEach(row -> table.add(cells("the route, at the start", row.name(), row.atStart())));
    for (Backtest.Row row : scores.alongRoute()) {
      if (row.halfWay() != null) {
        table.add(cells("the route, half way", row.name(), row.halfWay()));
      }
    }
    output.table(table);
    output.line("");
    output.line("Forecasts: " + result.forecasts);
    if (result.report != null) {
      output.line("Report: " + result.report);
    }
  }

  private static List<String> cells(String when, String name, Score score) {
    return List.of(
        when,
        name,
        "" + score.trips(),
        Output.fixed(score.errorS(), 1),
        Output.fixed(score.kept90(), 3),
        Output.fixed(score.gap(), 3));
  }
}
