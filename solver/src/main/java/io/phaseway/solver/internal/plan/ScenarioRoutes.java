package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.DoubtfulEdges;
import io.phaseway.solver.internal.conditions.DoubtfulEdges.Failure;
import io.phaseway.solver.internal.conditions.DoubtfulEdges.Knowledge;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Forecaster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Routes over doubtful roads, each with what the vehicle would do wherever it is turned back. This
 * is Fajardo and Waller's recursion under the rule {@code continue}, over a few routes in each
 * state: the best that may be open, the best for each of its likeliest failures, and the best that
 * surely is open. Every route starts at the question's junction.
 */
final class ScenarioRoutes {
  private static final int FAILURES_AVOIDED = 3;

  /** Past so many searches, a state weighs only the boldest route against the surest. */
  private static final int AMPLE_SEARCHES = 12;

  /** A failure this unlikely is not planned for. */
  private static final double NEGLIGIBLE = 1e-3;

  private final Question question;
  private final PathPlanner paths;
  private final Conditions roads;
  private final DoubtfulEdges doubts;
  private int searches;

  /** A whole drive, and its probability. */
  record Outcome(double probability, int[] edges) {}

  /** A route to try, with every drive that may come of it and arrive. */
  record Attempt(int[] route, List<Outcome> drives) {
    Mixture forecast(Question question, PhGraph graph) {
      return new Mixture(
          drives.stream()
              .map(
                  drive ->
                      new Mixture.Part(
                          drive.probability(),
                          0,
                          Forecaster.forecast(
                              question.drive(drive.edges()).on(graph), question.tracker(), null)))
              .toList());
    }
  }

  ScenarioRoutes(Question question, PathPlanner paths, Conditions roads, DoubtfulEdges doubts) {
    this.question = question;
    this.paths = paths;
    this.roads = roads;
    this.doubts = doubts;
  }

  /** The routes worth weighing against one that the vehicle has been offered, that one first. */
  List<Attempt> rivalsOf(int[] route) {
    return rivals(route, 0, 0, Knowledge.FLEETS, 1);
  }

  /** The best way on after the given edges; null if there is none. */
  @Nullable Attempt after(int[] prefix) {
    return best(prefix, 0, Knowledge.FLEETS, 1);
  }

  /** The edges before {@code passed} are known to be open; {@code weight} is the state's chance. */
  private @Nullable Attempt best(int[] prefix, int passed, Knowledge known, double weight) {
    int[] boldest = extend(prefix, doubts.closed(known, true));
    return boldest == null
        ? null
        : rivals(boldest, prefix.length, passed, known, weight).stream()
            .min(Comparator.comparingDouble(this::cost))
            .orElse(null);
  }

  private List<Attempt> rivals(
      int[] boldest, int fixed, int passed, Knowledge known, double weight) {
    List<Failure> failures = doubts.failures(boldest, fixed, known);
    Set<BitSet> avoided = new LinkedHashSet<>();
    failures.stream()
        .sorted(Comparator.comparingDouble(failure -> -failure.probability()))
        .limit(searches < AMPLE_SEARCHES ? FAILURES_AVOIDED : 0)
        .forEach(failure -> avoided.add(doubts.closed(failure.after(), true)));
    if (!failures.isEmpty()) {
      avoided.add(doubts.closed(known, false));
    }
    List<int[]> routes = new ArrayList<>(List.of(boldest));
    for (BitSet edges : avoided) {
      int[] route = extend(Arrays.copyOf(boldest, fixed), edges);
      if (route != null && routes.stream().noneMatch(other -> Arrays.equals(other, route))) {
        routes.add(route);
      }
    }
    return routes.stream()
        .map(route -> attempt(route, passed, known, weight))
        .filter(attempt -> !attempt.drives().isEmpty())
        .toList();
  }

  private Attempt attempt(int[] route, int passed, Knowledge known, double weight) {
    List<Outcome> drives = new ArrayList<>();
    double through = 1;
    for (Failure failure : doubts.failures(route, passed, known)) {
      double chance = failure.probability();
      through -= chance;
      if (weight * chance < NEGLIGIBLE * (1 + Math.pow(searches / 100.0, 2))
          && weight * chance < 1 - NEGLIGIBLE) {
        drives.add(new Outcome(chance, route));
        continue;
      }
      Attempt next =
          best(
              Arrays.copyOf(route, failure.index()),
              failure.index(),
              failure.after(),
              weight * chance);
      for (Outcome drive : next == null ? List.<Outcome>of() : next.drives()) {
        drives.add(new Outcome(chance * drive.probability(), drive.edges()));
      }
    }
    if (through > 1e-9) {
      drives.add(new Outcome(through, route));
    }
    return new Attempt(route, drives);
  }

  /** The expected time, where not arriving counts as a day. */
  private double cost(Attempt attempt) {
    double cost = 86_400;
    for (Outcome drive : attempt.drives()) {
      cost += drive.probability() * (question.drive(drive.edges()).meanS() - 86_400);
    }
    return cost;
  }

  private int @Nullable [] extend(int[] prefix, BitSet closed) {
    searches++;
    return paths.extend(
        question,
        Exits.of(question.graph().network(), roads.closing(closed)),
        prefix,
        question.destination());
  }
}
