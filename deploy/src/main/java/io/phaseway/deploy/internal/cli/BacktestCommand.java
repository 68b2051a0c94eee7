package io.phaseway.deploy.internal.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.simulators.internal.backtest.Backtest;
import io.phaseway.simulators.internal.backtest.HtmlReport;
import io.phaseway.simulators.internal.backtest.Score;
import io.phaseway.simulators.internal.backtest.TourBacktest;
import io.phaseway.streams.internal.intake.HistoryFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
      description =
          "Traversals, positions or visits to learn from without forecasting them; may repeat.")
  private List<Path> historyFiles = new ArrayList<>();

  @Option(
      names = "--live",
      required = true,
      paramLabel = "FILE",
      description = "The traversals or positions of the trips to forecast.")
  private Path liveFile;

  @Option(
      names = "--visits",
      paramLabel = "FILE",
      description =
          "The visits of the live tours. Their arrivals are then forecast, in place of the trips.")
  private @Nullable Path visitsFile;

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

  /** Phaseway's scores for one question, and its rivals'. */
  record Question(Score atStart, @Nullable Score halfWay, List<Backtest.Row> baselines) {
    static @Nullable Question of(List<Backtest.Row> rows) {
      return rows.isEmpty()
          ? null
          : new Question(
              rows.get(0).atStart(), rows.get(0).halfWay(), rows.subList(1, rows.size()));
    }
  }

  record Result(
      @Nullable Question planned,
      @JsonUnwrapped @Nullable Question alongRoute,
      @Nullable Question tours,
      String forecasts,
      @Nullable String report) {}

  @Override
  public void run() {
    if (nextEdges < 1) {
      throw new BadInputException("--next-edges: must be 1 or more; found " + nextEdges);
    }
    List<Path> inputs = new ArrayList<>(historyFiles);
    inputs.addAll(List.of(liveFile, input.path()));
    Stream.ofNullable(visitsFile).forEach(inputs::add);
    OutputFile forecasts = new OutputFile("--out", out, inputs);
    Path page = report != null || forecasts.isDevice() ? report : Path.of(out + ".html");
    inputs.add(out);
    OutputFile pageFile = page == null ? null : new OutputFile("--report", page, inputs);

    List<Record> lines = new ArrayList<>();
    Backtest.Scores scores = visitsFile == null ? trips(lines::add) : tours(visitsFile, lines::add);
    forecasts.write(
        stream -> {
          for (Record line : lines) {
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
            Question.of(scores.planned()),
            Question.of(scores.alongRoute()),
            Question.of(scores.tours()),
            out.toString(),
            page == null ? null : page.toString());
    output.print(result, () -> show(scores, result));
  }

  private LearningSettings settings() {
    return new LearningSettings(
        input.zone(),
        restDays.read(input.readOptions(), output::note),
        method.get(),
        !noTransfers,
        !noProfile,
        !noLive,
        !noCalibration);
  }

  private Backtest.Scores tours(Path visits, Consumer<TourBacktest.Line> lines) {
    HistoryFiles files =
        input.history(
            Stream.concat(historyFiles.stream(), Stream.of(liveFile)).toList(), List.of(visits));
    TourBacktest backtest =
        new TourBacktest(
            input.network(),
            settings(),
            files.allTours(),
            files.tours().getOrDefault(visits, List.of()),
            lines);
    try (Progress progress = Progress.of("Backtest", files.size())) {
      files.forEach(
          item -> {
            backtest.play(item.atMs(), item.play());
            progress.step();
          });
    }
    return new Backtest.Scores(List.of(), List.of(), backtest.finish());
  }

  private Backtest.Scores trips(Consumer<Backtest.Line> lines) {
    LearningSettings settings = settings();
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
    table.add(
        List.of(
            "asked with",
            "forecaster",
            visitsFile == null ? "trips" : "arrivals",
            "error_s",
            "kept_90",
            "gap"));
    scores
        .planned()
        .forEach(row -> table.add(cells("two ends and a time", row.name(), row.atStart())));
    addTwice(table, "the route", scores.alongRoute());
    addTwice(table, "the stops", scores.tours());
    output.table(table);
    output.line("");
    output.line("Forecasts: " + result.forecasts);
    if (result.report != null) {
      output.line("Report: " + result.report);
    }
  }

  private static void addTwice(List<List<String>> table, String asked, List<Backtest.Row> rows) {
    rows.forEach(row -> table.add(cells(asked + ", at the start", row.name(), row.atStart())));
    for (Backtest.Row row : rows) {
      if (row.halfWay() != null) {
        table.add(cells(asked + ", half way", row.name(), row.halfWay()));
      }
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
