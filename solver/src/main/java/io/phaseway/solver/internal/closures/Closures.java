package io.phaseway.solver.internal.closures;

import io.phaseway.network.BadInputException;
import io.phaseway.solver.internal.problem.Figures;
import io.phaseway.solver.internal.problem.Scenarios;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The policy of least expected cost, and how it fares in each scenario. Scenarios are numbered from
 * 1, in the order given.
 *
 * @param expectedCost up to arriving or knowing that there is no way; absent if no scenario has one
 * @param firstEdge if that depends on what is seen at the origin, the edge for the likeliest sight
 * @param noWayProbability the chance that the vehicle does not arrive
 */
public record Closures(
    @Nullable Double expectedCost,
    @Nullable String firstEdge,
    String onBlock,
    String method,
    double noWayProbability,
    List<Rule> policy,
    List<Outcome> scenarios,
    int states) {

  /** At a node with these scenarios still possible: drive the edges, or give up. */
  public record Rule(
      String node,
      List<Integer> scenarios,
      double probability,
      String action,
      @Nullable String edge,
      List<String> edges,
      double expectedCost) {}

  /**
   * The {@code result} is {@code arrives}, {@code no_way}, or {@code stranded} on a one-way road.
   */
  public record Outcome(int scenario, double probability, String result, double cost) {}

  public static Closures exact(ClosureProblem problem) {
    return hybrid(problem, Recursion.EXACT);
  }

  /** Exact for the first α transitions and heuristic from there; at 0, the heuristic alone. */
  public static Closures hybrid(ClosureProblem problem, int alpha) {
    if (alpha < 0) {
      throw new BadInputException("--alpha must be 0 or more; found " + alpha);
    }
    Hindsight hindsight = new Hindsight(problem);
    Recursion recursion = new Recursion(problem, hindsight);
    List<Leg> legs =
        problem.starts().stream()
            .map(start -> recursion.solve(start, alpha))
            .sorted(
                Comparator.comparingDouble(leg -> -problem.scenarios.mass(leg.state().possible())))
            .toList();
    List<Rule> rules = new ArrayList<>();
    List<Outcome> outcomes = new ArrayList<>();
    legs.forEach(leg -> describe(problem, hindsight, leg, 0, rules, outcomes));
    outcomes.sort(Comparator.comparingInt(Outcome::scenario));
    double lost =
        outcomes.stream()
            .filter(o -> !o.result().equals("arrives"))
            .mapToDouble(Outcome::probability)
            .sum();
    boolean hopeless = outcomes.stream().noneMatch(o -> o.result().equals("arrives"));
    return new Closures(
        hopeless ? null : Figures.tidy(legs.stream().mapToDouble(leg -> spent(problem, leg)).sum()),
        rules.stream().map(Rule::edge).filter(Objects::nonNull).findFirst().orElse(null),
        problem.onBlock.name().toLowerCase(Locale.ROOT),
        alpha == Recursion.EXACT ? "exact" : alpha == 0 ? "heuristic" : "hybrid",
        Figures.tidy(lost),
        rules,
        outcomes,
        recursion.states());
  }

  private static void describe(
      ClosureProblem problem,
      Hindsight hindsight,
      Leg leg,
      double before,
      List<Rule> rules,
      List<Outcome> outcomes) {
    int[] members = Scenarios.members(leg.state().possible());
    double mass = problem.scenarios.mass(leg.state().possible());
    boolean arrived = leg.state().node() == problem.to;
    List<String> edges = Arrays.stream(leg.edges()).mapToObj(problem.network::edgeId).toList();
    if (!arrived) {
      rules.add(
          new Rule(
              problem.network.nodeId(leg.state().node()),
              Arrays.stream(members).mapToObj(s -> s + 1).toList(),
              Figures.tidy(mass),
              edges.isEmpty() ? "give_up" : "go",
              edges.isEmpty() ? null : edges.get(0),
              edges,
              Figures.tidy(spent(problem, leg) / mass)));
    }
    if (edges.isEmpty()) {
      for (int s : members) {
        String result = arrived ? "arrives" : hindsight.passable(s) ? "stranded" : "no_way";
        outcomes.add(
            new Outcome(
                s + 1,
                Figures.tidy(problem.scenarios.probabilities()[s]),
                result,
                Figures.tidy(before)));
      }
    }
    double after = before + Arrays.stream(leg.edges()).mapToDouble(problem::cost).sum();
    leg.next().forEach(next -> describe(problem, hindsight, next, after, rules, outcomes));
  }

  /** A leg's value without the price put on being stranded. */
  private static double spent(ClosureProblem problem, Leg leg) {
    return Leg.of(problem, leg.state(), leg.edges(), List.of()).value()
        + leg.next().stream().mapToDouble(next -> spent(problem, next)).sum();
  }
}
