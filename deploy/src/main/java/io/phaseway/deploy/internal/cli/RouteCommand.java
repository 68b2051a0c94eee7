package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.query.RouteAnswer;
import io.phaseway.solver.internal.query.RouteQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phaseway route}. */
@Command(
    name = "route",
    description = "One advice: the next edge, the likeliest route and the chance of being on time.",
    footer =
        "%nExample:%n  phaseway route --model examples/ladder.json --from start --to goal --budget 225")
final class RouteCommand implements Runnable {
  private enum Solver {
    FAST,
    REFERENCE
  }

  @Option(
      names = "--from",
      required = true,
      paramLabel = "NODE",
      description = "A node's id, or LAT,LON.")
  private String from;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "NODE",
      description = "A node's id, or LAT,LON.")
  private String to;

  @Option(
      names = "--solver",
      paramLabel = "fast|reference",
      description = "The reference is the paper's: slow, and an upper bound (default: fast).")
  private Solver solver = Solver.FAST;

  @Mixin private QuestionOptions question;
  @Mixin private Output output;

  @Override
  public void run() {
    PhGraph graph = question.graph();
    Places places = new Places(graph.network());
    int origin = places.resolve(from);
    int destination = places.resolve(to);
    RouteAnswer answer =
        RouteAnswer.timed(
            System::nanoTime,
            () -> {
              RouteQuery query =
                  new RouteQuery(
                      graph,
                      Conditions.NONE,
                      origin,
                      destination,
                      question.driven(graph),
                      question.atMs(graph));
              return solver == Solver.FAST
                  ? query.answer(question.budgetS())
                  : query.referenceAnswer(question.budgetS());
            });
    output.print(answer, () -> show(answer));
  }

  private void show(RouteAnswer answer) {
    Advice advice = answer.advice();
    if (advice.options() == null || advice.route() == null || answer.quantilesS() == null) {
      output.table(
          List.of(
              List.of(
                  advice.status(),
                  Objects.requireNonNullElse(advice.reason(), "the origin is the destination"))));
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Next edge", "Expected", advice.onTimeProbability() == null ? "" : "On time"));
    for (Advice.Option option : advice.options()) {
      Double chance = option.onTimeProbability();
      rows.add(
          List.of(
              option.edge(),
              QuestionOptions.seconds(option.expectedRemainingS()),
              chance == null ? "" : QuestionOptions.percent(chance),
              rows.size() == 1 ? "<- take this" : ""));
    }
    output.table(rows);
    output.line("");
    output.table(
        List.of(
            List.of("Leaving", advice.at()),
            QuestionOptions.quantileRow(answer.quantilesS()),
            List.of("Route", String.join(" ", advice.route())),
            List.of("Solved in", Output.fixed(answer.solveMs(), 1) + " ms")));
  }
}
