package io.phaseway.solver.internal.waiting;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.problem.Figures;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The best policy for a whole network, by the paper's procedure OPT: from the destination backward,
 * each site first prices its best edge in every state, and only then decides when to leave.
 *
 * @param expectedCost with the first site in its steady state
 * @param costCurve the first site's solution for every waiting cost, under the parametric method
 */
public record WaitOrGo(double expectedCost, List<Rule> policy, @Nullable List<Piece> costCurve) {
  /** How each site is solved: policy iteration, successive approximation or parametrically. */
  public enum Method {
    POLICY,
    SUCCESSIVE,
    PARAMETRIC
  }

  /**
   * What to do at a node in one state.
   *
   * @param waitIfCostBelow the site's waiting cost below which this state waits, all else the same
   */
  public record Rule(
      String node,
      String state,
      String action,
      @Nullable String edge,
      double expectedCost,
      double waitIfCostBelow) {}

  /** From this waiting cost C up to the next piece, the expected cost is base + C × steps. */
  public record Piece(double fromWaitCost, List<String> waitIn, double base, double steps) {}

  public static WaitOrGo solve(WaitingProblem problem, Method method) {
    Network network = problem.network();
    double[] onward = new double[network.nodeCount()];
    Arrays.fill(onward, Double.POSITIVE_INFINITY);
    onward[problem.to()] = 0;
    Deque<Rule> rules = new ArrayDeque<>();
    List<Piece> curve = null;
    for (int node : problem.backwardOrder()) {
      WaitingProblem.Site site = problem.site(node);
      double[] goCosts = new double[site.states().size()];
      int[] directions = directions(problem, node, onward, goCosts);
      if (node == problem.to() || Double.isInfinite(goCosts[0])) {
        continue;
      }
      Parametric all = Parametric.of(site.chain(), goCosts);
      Stopping best =
          switch (method) {
            case POLICY -> Stopping.byPolicyIteration(site.chain(), goCosts, site.waitCost());
            case SUCCESSIVE ->
                Stopping.bySuccessiveApproximation(site.chain(), goCosts, site.waitCost());
            case PARAMETRIC -> all.at(site.waitCost());
          };
      onward[node] = site.chain().inSteadyState(best.costs());
      for (int m = goCosts.length - 1; m >= 0; m--) {
        boolean waits = best.waits().get(m);
        rules.addFirst(
            new Rule(
                network.nodeId(node),
                site.states().get(m),
                waits ? "wait" : "go",
                waits ? null : network.edgeId(directions[m]),
                Figures.tidy(best.costs()[m]),
                Figures.tidy(all.thresholds()[m])));
      }
      if (method == Method.PARAMETRIC && node == problem.from()) {
        curve = curve(site, all);
      }
    }
    if (Double.isInfinite(onward[problem.from()])) {
      throw new BadInputException(
          "no way leads from "
              + Limits.quote(network.nodeId(problem.from()))
              + " to "
              + Limits.quote(network.nodeId(problem.to())));
    }
    return new WaitOrGo(Figures.tidy(onward[problem.from()]), List.copyOf(rules), curve);
  }

  /** Step 3: the best edge in each state, its cost to the destination written to goCosts. */
  private static int[] directions(
      WaitingProblem problem, int node, double[] onward, double[] goCosts) {
    Network network = problem.network();
    int[] directions = new int[goCosts.length];
    Arrays.fill(goCosts, Double.POSITIVE_INFINITY);
    for (int k = network.outStart(node); k < network.outEnd(node); k++) {
      int edge = network.outEdge(k);
      for (int m = 0; m < goCosts.length; m++) {
        double cost = problem.cost(edge, m) + onward[network.to(edge)];
        if (cost < goCosts[m]) {
          goCosts[m] = cost;
          directions[m] = edge;
        }
      }
    }
    return directions;
  }

  private static List<Piece> curve(WaitingProblem.Site site, Parametric all) {
    Deque<Piece> curve = new ArrayDeque<>();
    for (Parametric.Piece piece : all.pieces()) {
      curve.addFirst(
          new Piece(
              Figures.tidy(piece.fromWaitCost()),
              piece.waits().stream().mapToObj(site.states()::get).toList(),
              Figures.tidy(site.chain().inSteadyState(piece.base())),
              Figures.tidy(site.chain().inSteadyState(piece.steps()))));
    }
    return List.copyOf(curve);
  }
}
