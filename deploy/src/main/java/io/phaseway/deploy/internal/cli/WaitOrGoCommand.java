package io.phaseway.deploy.internal.cli;

import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.solver.internal.waiting.WaitOrGo;
import io.phaseway.solver.internal.waiting.WaitingProblem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phaseway wait-or-go}. */
@Command(
    name = "wait-or-go",
    description =
        "When to wait at a bridge, gate or ferry whose state changes, and which edge to take.",
    footer = "%nExample:%n  phaseway wait-or-go examples/wait-or-go.json")
final class WaitOrGoCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE",
      description = "The sites, their states and their edges, as JSON.")
  private Path file;

  @Option(
      names = "--method",
      paramLabel = "policy|successive|parametric",
      description =
          "Policy iteration (the default), successive approximation, or the parametric solution, which adds the first site's cost for every waiting cost.")
  private WaitOrGo.Method method = WaitOrGo.Method.POLICY;

  @Mixin private Output output;

  @Override
  public void run() {
    Fields root = Fields.read(file);
    WaitingProblem problem = WaitingProblem.read(root);
    WaitOrGo answer = root.placing(() -> WaitOrGo.solve(problem, method));
    output.print(answer, () -> show(answer));
  }

  private void show(WaitOrGo answer) {
    output.line("Expected cost " + Output.fixed(answer.expectedCost(), 4) + "\n");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Node", "State", "Action", "Expected cost", "Waits if a step costs under"));
    for (WaitOrGo.Rule rule : answer.policy()) {
      rows.add(
          List.of(
              rule.node(),
              rule.state(),
              rule.edge() == null ? "wait" : "go by " + rule.edge(),
              Output.fixed(rule.expectedCost(), 4),
              rule.waitIfCostBelow() > 0
                  ? Output.fixed(rule.waitIfCostBelow(), 4)
                  : "never waits"));
    }
    output.table(rows);
    if (answer.costCurve() != null) {
      rows.clear();
      rows.add(List.of("Waiting cost C from", "Expected cost", "Wait in"));
      for (WaitOrGo.Piece piece : answer.costCurve()) {
        rows.add(
            List.of(
                Output.fixed(piece.fromWaitCost(), 4),
                Output.fixed(piece.base(), 4) + " + " + Output.fixed(piece.steps(), 4) + " C",
                String.join(" ", piece.waitIn())));
      }
      output.line("");
      output.table(rows);
    }
  }
}
