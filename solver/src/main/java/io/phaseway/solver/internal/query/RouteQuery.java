package io.phaseway.solver.internal.query;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The way between two places. It solves its own policy, once, and then answers for any budget. Not
 * for several threads.
 */
public final class RouteQuery {
  public static final double LONGEST_BUDGET_S = 7 * 86_400;

  private final Planner planner;
  private final Situation situation;
  private final VehicleKind kind;
  private final Waypoint from;
  private final Waypoint start;
  private final Waypoint to;
  private final Tracker tracker;
  private final List<Integer> trail;
  private final long atMs;
  private @Nullable Plan previous;

  /** The driven edges end at {@code from}, or where its edge begins, at {@code atMs}. */
  public RouteQuery(
      Planner planner,
      Situation situation,
      VehicleKind kind,
      Waypoint from,
      Waypoint to,
      List<Driven> driven,
      long atMs) {
    this.kind = kind;
    this.planner = planner;
    this.situation = situation;
    this.from = from;
    this.to = to;
    this.atMs = atMs;
    tracker =
        Driven.track(
            situation.forKind(kind, atMs).conditions().priced(situation.graph()), driven, atMs);
    start = Driven.after(situation.graph().network(), driven, from);
    trail = driven.stream().map(Driven::edge).toList();
  }

  static void requireBudget(double budgetS) {
    if (budgetS < 0 || budgetS > LONGEST_BUDGET_S) {
      throw new BadInputException(
          "a budget is 0 to " + (long) LONGEST_BUDGET_S + " seconds; found " + budgetS);
    }
  }

  /** The advice for a budget, which is NaN if there is none. */
  public RouteAnswer answer(double budgetS) {
    return answer(budgetS, Request.Method.OWN_POLICY);
  }

  /** The same by the paper's algorithms, whose values are bounds that no vehicle quite reaches. */
  public RouteAnswer referenceAnswer(double budgetS) {
    return answer(budgetS, Request.Method.REFERENCE);
  }

  private RouteAnswer answer(double budgetS, Request.Method method) {
    requireBudget(budgetS);
    Request request =
        Request.between(start, to, atMs, method)
            .by(kind)
            .within(budgetS)
            .after(new Request.TripProgress(tracker, 0, 0, trail));
    boolean solved = method == Request.Method.OWN_POLICY;
    Plan plan = planner.plan(request.following(solved ? previous : null), situation);
    previous = solved ? plan : previous;
    Advice.Header header =
        new Advice.Header(
            null,
            null,
            null,
            atMs,
            situation.graph().network(),
            plan.node(),
            plan.edge(),
            from,
            to);
    if (plan.arrived()) {
      return new RouteAnswer(
          header.closing(Advice.ARRIVED, null, Double.isNaN(budgetS) ? budgetS : 1), null, 0);
    }
    return new RouteAnswer(
        header.of(plan), plan.reachable() ? Quantiles.of(plan.forecast()::quantile) : null, 0);
  }
}
