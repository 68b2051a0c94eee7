package io.phaseway.solver.internal.query;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.plan.HazardPlanner;
import io.phaseway.solver.internal.plan.NoWay;
import io.phaseway.solver.internal.plan.PathPlanner;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.PolicyPlanner;
import io.phaseway.solver.internal.plan.Question;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.solver.internal.reference.ReferencePlanner;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way between two junctions. It solves its own policy, once, and then answers for any budget.
 * Not for several threads.
 */
public final class RouteQuery {
  public static final double LONGEST_BUDGET_S = 7 * 86_400;

  private final Question question;
  private final Hazards hazards;
  private final PathPlanner paths = new PathPlanner();
  private final HazardPlanner hazardPlanner = new HazardPlanner(paths);
  private final @Nullable Plan path;
  private @Nullable Policy policy;

  /** The driven edges end at {@code from}, at {@code atMs}. */
  public RouteQuery(
      PhGraph model, Conditions conditions, int from, int to, List<Driven> driven, long atMs) {
    PhGraph graph = conditions.priced(model);
    hazards = conditions.hazards();
    Tracker tracker = Driven.track(graph, driven, atMs);
    Approach approach = tracker.atEndOf(graph, Driven.lastEdge(graph.network(), driven, from));
    question =
        new Question(
            graph,
            Exits.of(graph.network(), conditions),
            tracker,
            approach,
            from,
            to,
            atMs,
            Double.NaN,
            new int[0]);
    path = paths.plan(question);
  }

  static void requireBudget(double budgetS) {
    if (budgetS < 0 || budgetS > LONGEST_BUDGET_S) {
      throw new BadInputException(
          "a budget is 0 to " + (long) LONGEST_BUDGET_S + " seconds; found " + budgetS);
    }
  }

  /** The advice for a budget, which is NaN if there is none. */
  public RouteAnswer answer(double budgetS) {
    return answer(budgetS, this::fast);
  }

  /** The same by the paper's algorithms, whose values are bounds that no vehicle quite reaches. */
  public RouteAnswer referenceAnswer(double budgetS) {
    return answer(budgetS, ReferencePlanner::plan);
  }

  private RouteAnswer answer(double budgetS, Function<Question, @Nullable Plan> planner) {
    requireBudget(budgetS);
    Question asked = question.withBudget(budgetS);
    Advice.Header header =
        new Advice.Header(
            null,
            null,
            null,
            asked.atMs(),
            asked.graph().network(),
            asked.node(),
            asked.approach().edge());
    double missed = asked.hasDeadline() ? 0 : Double.NaN;
    if (path == null) {
      return new RouteAnswer(
          header.closing(Advice.UNREACHABLE, NoWay.reason(asked), missed), null, 0);
    }
    if (asked.node() == asked.destination()) {
      return new RouteAnswer(header.closing(Advice.ARRIVED, null, 1 - missed), null, 0);
    }
    Plan plan = planner.apply(asked);
    if (plan == null) {
      return new RouteAnswer(
          header.closing(Advice.UNREACHABLE, HazardPlanner.NO_WAY, missed), null, 0);
    }
    return new RouteAnswer(header.enRoute(plan), Quantiles.of(plan::quantileS), 0);
  }

  private @Nullable Plan fast(Question asked) {
    Plan least = requireNonNull(path);
    int edge = asked.approach().edge();
    if (policy == null || !policy.covers(asked.node(), edge, asked.hasDeadline())) {
      long arrivalMs = asked.atMs() + (long) (1000 * least.expectedS());
      Demand demand =
          new Demand(
              "",
              asked.destination(),
              asked.node(),
              edge,
              arrivalMs,
              asked.hasDeadline() ? arrivalMs : Demand.NO_DEADLINE);
      policy =
          PolicySolver.solve(
              asked.graph(),
              asked.exits().conditions(),
              List.of(demand),
              asked.atMs(),
              Effort.QUERY);
    }
    Plan plan = PolicyPlanner.plan(asked, policy);
    plan = plan == null ? PathPlanner.holding(asked, least.route()) : plan;
    return hazardPlanner.correct(
        asked, hazards.doubts(), hazardPlanner.sitesFor(asked, hazards, plan), plan);
  }
}
