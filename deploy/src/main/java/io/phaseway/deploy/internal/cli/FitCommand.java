package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.file.ModelFiles;
import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.history.History;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Learns a model from recorded traversals. */
@Command(
    name = "fit",
    description = "Learn a model from recorded traversals, for route, path and alternatives.",
    footer = {
      "",
      "Example:",
      "  phaseway fit --network city.csv --traversals march.csv.gz \\",
      "    --timezone Europe/Rome --out model.json"
    })
final class FitCommand implements Runnable {
  @Mixin private NetworkOptions input;

  @Option(
      names = "--traversals",
      paramLabel = "FILE",
      description = "Recorded traversals; may repeat. Without any, the model holds only priors.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write; gzipped if the name ends in .gz.")
  private Path out;

  @Mixin private MethodOption method;
  @Mixin private Output output;

  record Summary(
      String model,
      int edges,
      int edgesDriven,
      long traversals,
      long calibrationOutcomes,
      String timezone) {}

  @Override
  public void run() {
    OutputFile file =
        new OutputFile(
            "--out", out, Stream.concat(files.stream(), Stream.of(input.path())).toList());
    LearningSettings settings = LearningSettings.defaults(input.zone()).withMethod(method.get());
    Network network = input.network();
    List<Traversal> traversals = input.traversals(files);
    History history = new History(network, settings, lesson -> {});
    try (Progress progress = Progress.of("Learning", traversals.size())) {
      for (Traversal traversal : traversals) {
        history.play(traversal);
        progress.step();
      }
    }
    OfflineModel model = history.finish();
    file.write(stream -> ModelFiles.write(model, stream));

    LearnedGraph graph = model.current();
    Summary summary =
        new Summary(
            out.toString(),
            network.edgeCount(),
            (int)
                IntStream.range(0, network.edgeCount())
                    .filter(edge -> graph.observations(edge) > 0)
                    .count(),
            graph.observations(),
            graph.promises().outcomes(),
            settings.timezone().normalized().equals(ZoneOffset.UTC)
                ? "UTC"
                : settings.timezone().getId());
    output.print(
        summary,
        () ->
            output.table(
                List.of(
                    List.of("model", summary.model),
                    List.of("edges", "" + summary.edges),
                    List.of("edges driven", "" + summary.edgesDriven),
                    List.of("traversals", "" + summary.traversals),
                    List.of("calibration outcomes", "" + summary.calibrationOutcomes),
                    List.of("time zone", summary.timezone))));
  }
}
