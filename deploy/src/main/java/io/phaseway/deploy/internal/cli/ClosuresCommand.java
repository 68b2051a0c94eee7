package io.phaseway.deploy.internal.cli;

import io.phaseway.solver.internal.closures.ClosureProblem;
import io.phaseway.solver.internal.closures.Closures;
import io.phaseway.solver.internal.problem.Fields;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phaseway closures}. */
@Command(
    name = "closures",
    description =
        "Which way to try when one of several sets of roads is closed, and nobody knows which.",
    footer = "%nExample:%n  phaseway closures examples/closures.json --on-block continue")
final class ClosuresCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "The edges and the scenarios, as JSON.")
  private Path file;

  @Option(
      names = "--alpha",
      paramLabel = "N",
      description =
          "Solve only the first N discoveries exactly, and the rest by the heuristic (default: all exactly).")
  private @Nullable Integer alpha;

  @Option(
      names = "--on-block",
      paramLabel = "restart|continue",
      description = "Takes the place of the file's on_block.")
  private ClosureProblem.@Nullable OnBlock onBlock;

  @Mixin private Output output;

  @Override
  public void run() {
    ClosureProblem problem = ClosureProblem.read(Fields.read(file), onBlock);
    Closures answer = alpha == null ? Closures.exact(problem) : Closures.hybrid(problem, alpha);
    output.print(answer, () -> show(answer));
    for (Closures.Outcome outcome : answer.scenarios()) {
      if (!outcome.result().equals("arrives")) {
        output.note(
            "Scenario "
                + outcome.scenario()
                + " ("
                + QuestionOptions.percent(outcome.probability())
                + ") "
                + (outcome.result().equals("no_way")
                    ? "has no way through."
                    : "leaves the vehicle stranded."));
      }
    }
  }

  private void show(Closures answer) {
    if (answer.expectedCost() == null) {
      output.line("No scenario has a way through.");
      return;
    }
    output.table(
        List.of(
            List.of("Expected cost", Output.fixed(answer.expectedCost(), 4)),
            List.of("First edge", Objects.requireNonNullElse(answer.firstEdge(), "none")),
            List.of("Method", answer.method() + ", " + answer.onBlock())));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("At", "Scenarios left", "Chance", "Cost from here", "Drive"));
    for (Closures.Rule rule : answer.policy()) {
      rows.add(
          List.of(
              rule.node(),
              rule.scenarios().stream().map(String::valueOf).collect(Collectors.joining(",")),
              QuestionOptions.percent(rule.probability()),
              Output.fixed(rule.expectedCost(), 4),
              rule.edges().isEmpty() ? "give up" : String.join(" ", rule.edges())));
    }
    output.line("");
    output.table(rows);
  }
}
