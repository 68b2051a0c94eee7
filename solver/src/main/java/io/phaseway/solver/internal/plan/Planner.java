package io.phaseway.solver.internal.plan;

import static io.phaseway.solver.internal.plan.PlannerTuning.TUNING;
import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Forecaster;
import io.phaseway.solver.internal.plan.Request.Method;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.solver.internal.search.RouteFinder;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The one way to a route and its time. Advice, the commands, the HTTP routes, the library, the
 * backtest and the simulations all ask here. A process needs one, and it is safe for several
 * threads.
 */
public final class Planner {
  private final PlanCache cache = new PlanCache();
  private final RouteFinder finder;
  private final PathPlanner paths;
  private final HazardPlanner hazards;
  private final PlanOutcomes outcomes;

  /**
   * The decision for one direction of travel, null if there is no way, and the sites it weighed.
   */
  private record Answer(Question question, @Nullable Decision decision, List<Site> sites) {}

  /** One that does all its work on its callers' threads. */
  public Planner() {
    this(Runnable::run);
  }

  /** What makes later searches quicker is left to {@code background}. */
  public Planner(Executor background) {
    finder = new RouteFinder(background);
    paths = new PathPlanner(finder);
    hazards = new HazardPlanner(finder, paths);
    outcomes = new PlanOutcomes(finder);
  }

  /** Readies a model for the requests of the present. That changes no plan, only its speed. */
  public void prepare(PhGraph model, Conditions conditions, long nowMs) {
    finder.prepare(model, conditions, nowMs);
  }

  public PlanOutcomes outcomes() {
    return outcomes;
  }

  public PlanCache cache() {
    return cache;
  }

  public Plan plan(Request asked, Situation now) {
    Cancellation.check();
    Situation situation = now.forKind(asked.kind(), asked.atMs());
    Conditions conditions = situation.conditions();
    Request request = asked.leavable(situation.graph().network(), conditions);
    List<Question> questions = Question.of(request, situation.graph(), conditions);
    Policy policy = policyOf(request.previous(), situation);
    Plan kept = stillValid(request, questions, situation, policy);
    Answer best = best(request, questions, conditions, policy, kept);

    // The first answer tells when the vehicle will arrive, and so which policy it needs.
    Demand demand = demand(request, best, policy);
    Policy needed =
        demand == null ? null : policyFor(demand, request, questions, situation, policy);
    if (!Objects.equals(needed, policy)) {
      kept = null;
      best = best(request, questions, conditions, needed, null);
    }

    Decision decision = best.decision();
    return new Plan(
        request.from(),
        best.question(),
        decision == null ? Decision.none(best.question()) : decision,
        decision == null ? NoWay.reason(finder, best.question(), conditions.hazards()) : null,
        request.method() == Method.SHARED_POLICY ? demand : null,
        new PlanCache.Inputs(
            situation.graph(),
            conditions,
            best.sites(),
            needed,
            kept == null ? request.atMs() : kept.inputs.atMs));
  }

  /** The policy that some trips are to share. */
  public Policy solve(
      PhGraph graph, Conditions conditions, Collection<Demand> demands, long nowMs) {
    return PolicySolver.solve(graph, conditions, demands, nowMs, Effort.LIVE, finder);
  }

  /** The time of several legs driven as one trip, from the sum of their forecasts' stretches. */
  public Forecast asOneTrip(Stretch legs, Calibration calibration) {
    return Forecaster.forecast(calibration, legs);
  }

  /** The mean time of whole edges before calibration, for a search that compares very many. */
  public double plainMeanS(int[] route, long atMs, Situation situation) {
    return Drive.whole(situation.graph(), route, atMs).meanS();
  }

  /**
   * The answers to the least-mean requests between all these places, which differ only in their
   * ends.
   */
  public void table(
      List<Waypoint> origins,
      List<Waypoint> destinations,
      BiFunction<Waypoint, Waypoint, Request> requests,
      Situation now,
      TablePlanner.Cells cells) {
    Request any = requests.apply(origins.get(0), destinations.get(0));
    Conditions conditions = now.forKind(any.kind(), any.atMs()).conditions();
    new TablePlanner(this, finder, now, requests, origins, destinations, cells)
        .fill(conditions, any.atMs());
  }

  /** Tells the edges that one kind of vehicle may find closed at some hour from an instant on. */
  public IntPredicate timedEdges(@Nullable VehicleKind kind, long atMs, Situation now) {
    Network network = now.graph().network();
    Conditions conditions = now.forKind(kind, atMs).conditions();
    return new EntryTimes(network, conditions.closureTimes(), Exits.of(network, conditions).rules())
        ::restricts;
  }

  /** Whether a plan should be made again although its vehicle has reported nothing. */
  public boolean isStale(Plan plan, Situation situation, long atMs) {
    return PlanCache.stale(
        plan,
        plan.route().length,
        situation.graph(),
        situation.forKind(plan.kind, atMs).conditions(),
        policyOf(plan, situation),
        atMs);
  }

  /** The previous plan, if the new one can build on it. */
  private static @Nullable Plan stillValid(
      Request request, List<Question> questions, Situation situation, @Nullable Policy policy) {
    Plan previous = request.previous();
    if (previous == null || request.method() != Method.SHARED_POLICY) {
      return null;
    }
    int onRoute = questions.get(0).present().length;
    int ahead = onRoute > 0 ? onRoute : previous.route().length;
    return PlanCache.stale(
            previous, ahead, situation.graph(), situation.conditions(), policy, request.atMs())
        ? null
        : previous;
  }

  private Answer best(
      Request request,
      List<Question> questions,
      Conditions conditions,
      @Nullable Policy policy,
      @Nullable Plan kept) {
    int presentEdge = request.previous() == null ? -1 : request.previous().edge();
    Answer best = answer(request, questions.get(0), conditions, policy, kept);
    for (Question question : questions.subList(1, questions.size())) {
      Answer rival = answer(request, question, conditions, policy, kept);
      boolean present = question.approach().edge() == presentEdge;
      boolean asSearched = request.method() == Method.LEAST_MEAN && isPlain(rival) && isPlain(best);
      boolean beats =
          asSearched
              ? costS(rival) < costS(best)
              : Preference.beats(rival.decision(), present, best.decision());
      best = beats ? rival : best;
    }
    return best;
  }

  /** Whether the answer is a route that nothing holds up, as the search found it. */
  private static boolean isPlain(Answer answer) {
    return answer.decision() != null && answer.decision().priced() != null;
  }

  private static double costS(Answer answer) {
    return answer.question().costS(requireNonNull(answer.decision()).route());
  }

  private Answer answer(
      Request request,
      Question question,
      Conditions conditions,
      @Nullable Policy policy,
      @Nullable Plan kept) {
    if (request.method() == Method.GIVEN || question.lastEdge()) {
      return new Answer(question, Decision.holding(question, request.edges(), null), List.of());
    }
    Decision decision =
        policy == null || (kept != null && kept.passedOver(policy))
            ? null
            : PolicyPlanner.decide(
                question,
                policy,
                kept == null
                    ? repriced(request, question, conditions, policy)
                    : priced(kept, true));
    if (decision == null) {
      decision =
          request.method() == Method.LEAST_MEAN
              ? paths.leastMean(question)
              : paths.decide(question, priced(kept, false));
    }
    if (decision != null && request.method() == Method.REFERENCE) {
      return new Answer(question, ReferencePlanner.decide(question), List.of());
    }
    List<Site> sites = List.of();
    if (decision != null && !conditions.hazards().isEmpty()) {
      Collection<Site> candidates =
          kept == null ? conditions.hazards().sites().values() : kept.inputs.sites;
      sites = hazards.sitesFor(question, conditions.hazards(), candidates, decision);
      decision = hazards.weigh(question, conditions.hazards().doubts(), sites, decision);
    }
    boolean searched =
        kept != null && kept.decision.priced() != null && question.present().length > 0;
    ClosurePlanner closures = new ClosurePlanner(finder, paths, question, conditions);
    decision = closures.weigh(decision, searched);
    if (decision != null && decision.route().length > 0 && request.method() != Method.LEAST_MEAN) {
      decision = closures.withReopenedOptions(decision);
    }
    return new Answer(question, decision, sites);
  }

  /** For a previous plan of which only the prices are stale; else null. */
  private static @Nullable PricedRoute repriced(
      Request request, Question question, Conditions conditions, Policy policy) {
    Plan previous = request.previous();
    return request.method() == Method.SHARED_POLICY
            && previous != null
            && priced(previous, true) != null
            && previous.inputs.sameAs(conditions, policy)
        ? PolicyPlanner.repriced(question, policy, previous.route())
        : null;
  }

  private static @Nullable PricedRoute priced(@Nullable Plan kept, boolean byPolicy) {
    return kept == null || kept.fromPolicy() != byPolicy ? null : kept.decision.priced();
  }

  /** The newest shared policy for a plan's demand, or else the policy that was solved for it. */
  private static @Nullable Policy policyOf(@Nullable Plan plan, Situation situation) {
    if (plan == null) {
      return null;
    }
    Demand demand = plan.demand();
    return demand == null ? plan.inputs.policy : situation.policies().apply(demand.key());
  }

  /**
   * The trip's demand, which is renewed only when the solver needs to know; null if it has none.
   */
  private static @Nullable Demand demand(Request request, Answer answer, @Nullable Policy policy) {
    Question question = answer.question();
    VehicleKind kind = question.exits().rules().kind();
    Plan previous = request.previous();
    Demand old = previous == null || !previous.kind.equals(kind) ? null : previous.demand();
    Decision decision = answer.decision();
    boolean wanted =
        request.method() == Method.OWN_POLICY
            || (request.method() == Method.SHARED_POLICY && inDoubt(question, decision));
    if (decision == null || !wanted || question.lastEdge()) {
      return wanted && decision != null ? old : null;
    }
    int edge = question.approach().edge();
    boolean covered =
        policy == null
            ? question.present().length > 0
            : policy.covers(question.node(), edge, question.hasDeadline());
    if (old != null
        && (covered || (old.node() == question.node() && old.edge() == edge))
        && question.atMs() - old.atMs() < TUNING.demandMs()) {
      return old;
    }
    long arrivalMs = question.atMs() + (long) (1000 * decision.expectedS());
    return question.demand(
        old == null
            ? Demand.key(question.graph().network(), kind, request.to(), question.atMs(), arrivalMs)
            : old.key(),
        arrivalMs);
  }

  /** Under a deadline that is safe or past, or with none, a policy chooses as the paths do. */
  private static boolean inDoubt(Question question, @Nullable Decision decision) {
    return decision != null
        && question.budgetS() > 0
        && question.budgetS() < Forecast.longestDriveS(decision.expectedS());
  }

  private @Nullable Policy policyFor(
      Demand demand,
      Request request,
      List<Question> questions,
      Situation situation,
      @Nullable Policy known) {
    if (request.method() == Method.SHARED_POLICY) {
      return situation.policies().apply(demand.key());
    }
    Plan previous = request.previous();
    if (known != null
        && previous != null
        && known.covers(demand)
        && !PlanCache.stale(
            previous,
            previous.route().length,
            situation.graph(),
            situation.conditions(),
            known,
            request.atMs())) {
      return known;
    }
    return PolicySolver.solve(
        situation.graph(),
        questions.get(0).exits().conditions(),
        questions.stream().map(question -> question.demand("", demand.arrivalMs())).toList(),
        request.atMs(),
        Effort.QUERY,
        finder);
  }
}
