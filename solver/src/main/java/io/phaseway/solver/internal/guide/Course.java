package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.plan.FarPart;
import io.phaseway.solver.internal.plan.HazardPlanner;
import io.phaseway.solver.internal.plan.NoWay;
import io.phaseway.solver.internal.plan.PathPlanner;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.PolicyPlanner;
import io.phaseway.solver.internal.plan.Question;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A trip's latest plan and what it was made from, so that a review knows when to plan again. Not
 * stored.
 */
final class Course {
  private static final int[] NO_ROUTE = new int[0];

  /** How often a trip tells the solver where it has got to. */
  private static final long DEMAND_MS = 60_000;

  /**
   * How long a path is followed without a new search, and how often a newer model is tried on it.
   */
  private static final long PATH_LIFE_MS = 120_000;

  private static final long PATH_CHECK_MS = 5_000;

  /** A path is searched again once it is this much slower than when it was last looked at. */
  private static final double PATH_SLOWER = 1.15;

  @Nullable Demand demand;
  @Nullable Plan plan;

  /** Why there is no plan. */
  @Nullable String noWay;

  private long demandMs;
  private long plannedMs;
  private long searchedMs;
  final FarPart farPart = new FarPart();

  /** Weak, or every silent trip would keep a whole snapshot of the model alive. */
  private WeakReference<@Nullable PhGraph> plannedOn = new WeakReference<>(null);

  private @Nullable Conditions conditions;
  private @Nullable Policy policy;
  private Hazards hazards = Hazards.NONE;

  /** The sites that the plan has weighed. */
  private List<Site> sites = List.of();

  /** Forgets the route and the demand. */
  void reset() {
    farPart.forget();
    demand = null;
    plan = null;
    conditions = null;
    policy = null;
  }

  /** Whether anything that the plan was made from has changed. */
  boolean outdated(Trip trip, Situation situation, long atMs) {
    if (!trip.blocks.over(situation.conditions(), atMs).roads().equals(conditions)
        || moved(situation.conditions().hazards())
        || !Objects.equals(policy(situation), policy)) {
      return true;
    }
    return plan != null
        && !plan.fromPolicy()
        && !situation.graph().equals(plannedOn.get())
        && atMs - plannedMs >= PATH_CHECK_MS;
  }

  /** Whether the scenarios' odds have changed, or the state of a site that matters here. */
  private boolean moved(Hazards now) {
    return !now.doubts().equals(hazards.doubts())
        || (!sites.isEmpty()
            && !sites.stream().allMatch(site -> site.equals(now.sites().get(site.node()))));
  }

  /** Plans the trip's way on; null if there is none. */
  @Nullable Plan replan(
      Trip trip, Situation situation, long atMs, PathPlanner paths, HazardPlanner hazardPlanner) {
    Conditions known = conditions;
    PhGraph graph = situation.graph();
    conditions = trip.blocks.over(situation.conditions(), atMs).roads();
    hazards = situation.conditions().hazards();
    sites = List.of();
    if (trip.position.node < 0 || trip.destination < 0) {
      noWay =
          "the "
              + (trip.destination < 0 ? "destination" : "vehicle's position")
              + " is no longer in the network";
      return null;
    }
    boolean sameRoads = conditions.equals(known);
    if (!sameRoads || !hazards.isEmpty()) {
      farPart.forget();
    }
    Question question = question(trip, conditions.priced(graph), conditions, atMs);
    Plan next = wayOn(trip, question, situation, paths, sameRoads);
    if (next == null) {
      noWay = NoWay.reason(question);
      demand = null;
    } else if (!hazards.isEmpty()) {
      sites = hazardPlanner.sitesFor(question, hazards, next);
      next = hazardPlanner.correct(question, hazards.doubts(), sites, next);
      noWay = next == null ? HazardPlanner.NO_WAY : null;
    }
    if (next != null && !next.fromPolicy()) {
      plannedOn = new WeakReference<>(graph);
    }
    plannedMs = atMs;
    plan = next;
    return next;
  }

  /** By the trip's policy, or else by a path, before sites and doubtful roads are weighed. */
  private @Nullable Plan wayOn(
      Trip trip, Question question, Situation situation, PathPlanner paths, boolean sameRoads) {
    Plan next = byPolicy(question, situation);
    if (next == null) {
      next = byPath(question, paths, sameRoads);
    }
    if (next == null || onLastEdge(question) || !updateDemand(trip, question, next)) {
      return next;
    }
    // Another trip's policy may already cover this one.
    return Objects.requireNonNullElse(byPolicy(question, situation), next);
  }

  private @Nullable Plan byPolicy(Question question, Situation situation) {
    policy = policy(situation);
    return policy == null || onLastEdge(question)
        ? null
        : PolicyPlanner.plan(question, policy, farPart);
  }

  private static boolean onLastEdge(Question question) {
    return question.node() == question.destination();
  }

  private @Nullable Policy policy(Situation situation) {
    return demand == null ? null : situation.policies().apply(demand.key());
  }

  private Question question(Trip trip, PhGraph model, Conditions roads, long atMs) {
    Position position = trip.position;
    Tracker tracker = trip.tracker();
    Approach approach =
        position.onEdge
            ? tracker.on(
                underWheels(model, position),
                position.edge,
                position.enteredMs,
                trip.driving.pauses.drivenS(position.enteredMs, atMs))
            : tracker.atEndOf(model, position.edge);
    double budgetS =
        trip.deadlineMs == Demand.NO_DEADLINE ? Double.NaN : (trip.deadlineMs - atMs) / 1000.0;
    return new Question(
        model,
        Exits.of(model.network(), roads),
        tracker,
        approach,
        position.node,
        trip.destination,
        atMs,
        budgetS,
        present(model.network(), position));
  }

  private PhGraph underWheels(PhGraph model, Position position) {
    Site site =
        hazards.sites().isEmpty() ? null : hazards.sites().get(model.network().from(position.edge));
    return site == null ? model : site.entered(model, position.edge, position.enteredMs);
  }

  /** What remains of the latest route for a vehicle that is still on it. */
  private int[] present(Network network, Position position) {
    int[] route = plan == null ? NO_ROUTE : plan.route();
    for (int k = 0; k < route.length; k++) {
      if (route[k] == position.edge) {
        return Arrays.copyOfRange(route, k + 1, route.length);
      }
    }
    return route.length > 0 && network.from(route[0]) == position.node ? route : NO_ROUTE;
  }

  /**
   * With more destinations than kept trees, a vehicle on a sound recent path is spared the search.
   */
  private @Nullable Plan byPath(Question question, PathPlanner paths, boolean sameRoads) {
    int[] present = question.present();
    if (plan != null
        && present.length > 0
        && question.atMs() - searchedMs < PATH_LIFE_MS
        && paths.wouldSearch(question)
        && (sameRoads || !plan.fromPolicy())
        && question.exits().allows(question.approach().edge(), present)) {
      Plan holding = PathPlanner.holding(question, present);
      if (holding.expectedS() < PATH_SLOWER * plan.expectedS()) {
        return holding;
      }
    }
    searchedMs = question.atMs();
    return paths.plan(question, farPart);
  }

  /** Renews the demand if the solver needs to know; true if it is the trip's first. */
  private boolean updateDemand(Trip trip, Question question, Plan next) {
    Demand old = demand;
    int edge = question.approach().edge();
    boolean covered =
        policy == null
            ? question.present().length > 0
            : policy.covers(question.node(), edge, question.hasDeadline());
    boolean moved = old == null || old.node() != question.node() || old.edge() != edge;
    if (old == null || (moved && !covered) || question.atMs() - demandMs >= DEMAND_MS) {
      long arrivalMs = question.atMs() + (long) (1000 * next.expectedS());
      String key =
          old == null
              ? Demand.key(
                  question.graph().network().nodeId(trip.destination), question.atMs(), arrivalMs)
              : old.key();
      demand = new Demand(key, trip.destination, question.node(), edge, arrivalMs, trip.deadlineMs);
      demandMs = question.atMs();
    }
    return old == null;
  }
}
