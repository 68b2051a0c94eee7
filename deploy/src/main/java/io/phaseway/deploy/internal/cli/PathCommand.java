package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.IdList;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.query.PathAnswer;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phaseway path}. */
@Command(
    name = "path",
    description = "The distribution of the time along given edges.",
    footer = "%nExample:%n  phaseway path --model examples/fork.json --edges A,B --budget 2")
final class PathCommand implements Runnable {
  @Option(
      names = "--edges",
      required = true,
      paramLabel = "E,...",
      description = "The edges in order; write a comma within an id as \\,")
  private String edges;

  @Mixin private QuestionOptions question;
  @Mixin private Output output;

  @Override
  public void run() {
    PhGraph graph = question.graph();
    int[] path = IdList.parse(edges).stream().mapToInt(graph.network()::requireEdge).toArray();
    long atMs = question.atMs(graph);
    PathAnswer answer =
        PathAnswer.of(
            new Planner(),
            Situation.of(graph, atMs),
            question.kind(graph),
            path,
            question.budgetS(),
            question.driven(graph),
            atMs);
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Mean", QuestionOptions.seconds(answer.meanS())));
    rows.add(List.of("Deviation", QuestionOptions.seconds(answer.sdS())));
    rows.add(QuestionOptions.quantileRow(answer.quantilesS()));
    if (answer.onTimeProbability() != null) {
      rows.add(List.of("On time", QuestionOptions.percent(answer.onTimeProbability())));
    }
    output.print(answer, () -> output.table(rows));
  }
}
