package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.TabulatedForecast;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The planner's answer: the way on, and what following the advice from there is worth. */
public final class Plan {
  private final int node;
  private final int edge;

  private final Waypoint from;
  private final Waypoint to;
  private final boolean arrived;
  private final @Nullable String noWay;
  private final @Nullable Demand demand;
  final Network network;
  final VehicleKind kind;
  final Decision decision;
  final PlanCache.Inputs inputs;

  /** One edge out of the junction. The probability is NaN without a deadline. */
  public record Choice(int edge, double probability, double expectedS) {}

  Plan(
      Waypoint from,
      Question question,
      Decision decision,
      @Nullable String noWay,
      @Nullable Demand demand,
      PlanCache.Inputs inputs) {
    this.from = from;
    to = question.destination();
    network = question.graph().network();
    node = question.node();
    edge = question.approach().edge();
    arrived = question.lastEdge() && question.approach().remainingS() == 0;
    kind = question.exits().rules().kind();
    this.decision = decision;
    this.noWay = noWay;
    this.demand = demand;
    this.inputs = inputs;
  }

  private Plan(Plan plan, Decision decision) {
    from = plan.from;
    to = plan.to;
    network = plan.network;
    node = plan.node;
    edge = plan.edge;
    arrived = plan.arrived;
    noWay = plan.noWay;
    demand = plan.demand;
    inputs = plan.inputs;
    kind = plan.kind;
    this.decision = decision;
  }

  /**
   * The same way with the figures of another time to go, which is a forecast plus a delay, and of
   * another budget. A tour chooses a leg for one deadline, and tells it for another.
   */
  public Plan restated(Forecast forecast, double delayS, double budgetS) {
    Forecast time =
        delayS == 0 ? forecast : new Mixture(List.of(new Mixture.Part(1, delayS, forecast)));
    List<Choice> choices = new ArrayList<>();
    for (Choice choice : choices()) {
      double laterS = choice.expectedS - expectedS();
      choices.add(
          new Choice(
              choice.edge,
              Double.isNaN(budgetS) ? budgetS : time.probability(budgetS - laterS),
              time.meanS() + laterS));
    }
    double probability = Double.isNaN(budgetS) ? budgetS : time.probability(budgetS);
    return new Plan(
        this,
        new Decision(
            route(),
            choices,
            time,
            probability,
            time.meanS(),
            policyVersion(),
            waitS(),
            decision.priced()));
  }

  /** The same way for a vehicle that drives it with some chance, and otherwise needs no time. */
  public Plan drivenWith(double chance) {
    Forecast none = new TabulatedForecast(new double[] {0, 0});
    return restated(
        new Mixture(
            List.of(
                new Mixture.Part(chance, 0, forecast()), new Mixture.Part(1 - chance, 0, none))),
        0,
        Double.NaN);
  }

  /** The junction that the vehicle is at or approaching. */
  public int node() {
    return node;
  }

  /** The edge that leads there, or -1 at a standing start. */
  public int edge() {
    return edge;
  }

  /**
   * Why the destination cannot be reached; null if it can. Without a way, no time means anything.
   */
  public @Nullable String noWay() {
    return noWay;
  }

  /** Whether the vehicle is at the destination already. */
  public boolean arrived() {
    return arrived;
  }

  public boolean reachable() {
    return noWay == null;
  }

  /** The likeliest way on from the junction; empty if the destination is there or before it. */
  public int[] route() {
    return decision.route();
  }

  /**
   * The rest of the present edge and then the route, up to the destination; null if both are empty.
   */
  public @Nullable RoadPath path() {
    return path(network, from, edge, route(), to);
  }

  static @Nullable RoadPath path(
      Network network, Waypoint from, int edge, int[] route, Waypoint to) {
    int[] edges = route;
    if (edge >= 0) {
      edges = new int[route.length + 1];
      edges[0] = edge;
      System.arraycopy(route, 0, edges, 1, route.length);
    }
    if (edges.length == 0) {
      return null;
    }
    double end = to.fractionOn(network, edges[edges.length - 1]);
    return new RoadPath(
        edges, edge < 0 ? 0 : from.fractionOn(network, edge), Double.isNaN(end) ? 1 : end);
  }

  /** The edges worth naming at the junction, the chosen one first. */
  public List<Choice> choices() {
    return decision.choices();
  }

  /** The distribution of the time to go. */
  public Forecast forecast() {
    return decision.forecast();
  }

  /** The chance of being on time; NaN without a deadline. */
  public double probability() {
    return decision.probability();
  }

  public double expectedS() {
    return decision.expectedS();
  }

  /** How long from now the vehicle is to wait at the junction before it asks again; 0 to go. */
  public double waitS() {
    return decision.waitS();
  }

  public boolean waits() {
    return waitS() > 0;
  }

  public boolean fromPolicy() {
    return decision.policyVersion() != Decision.FROM_PATH;
  }

  /**
   * Whether it goes by paths although this policy covered the vehicle, and so did not fit the
   * roads.
   */
  boolean passedOver(Policy policy) {
    return !fromPolicy()
        && decision.priced() != null
        && policy.covers(node, edge, !Double.isNaN(probability()));
  }

  public long policyVersion() {
    return decision.policyVersion();
  }

  /**
   * The shared policy that the trip needs, or null. The same object until the solver should hear.
   */
  public @Nullable Demand demand() {
    return demand;
  }
}
