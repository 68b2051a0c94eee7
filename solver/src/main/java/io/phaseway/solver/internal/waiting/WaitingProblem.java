package io.phaseway.solver.internal.waiting;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.solver.internal.problem.Fields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A network whose edges cost what the state of the site at their start makes them cost.
 *
 * @param sites by node; a node without one has a single state
 * @param costs by edge and by the state of its first node; a single cost holds for every state
 */
public record WaitingProblem(
    Network network, int from, int to, Map<Integer, Site> sites, List<double[]> costs) {
  private static final int MOST_STATES = 500;
  private static final int MOST_ENTRIES = 100_000;
  private static final double MOST_WORK = 2e9;
  private static final Site PLAIN = new Site(List.of("any"), new Chain(new double[][] {{1}}), 1);

  /** A node's states, how they follow each other, and the cost of waiting one step there. */
  public record Site(List<String> states, Chain chain, double waitCost) {}

  public static WaitingProblem read(Fields root) {
    NetworkBuilder builder = new NetworkBuilder();
    List<double[]> costs = new ArrayList<>();
    Map<String, Site> named = new LinkedHashMap<>();
    Set<String> starts = new HashSet<>();
    double work = 0;
    for (Fields entry : root.objects("sites", MOST_ENTRIES)) {
      String node = entry.id("node");
      Fields fields = new Fields(entry.json(), root.location()).at("site", node);
      work += Math.pow(entry.json().path("states").size(), 3);
      Site site = fields.has("states") ? site(fields, root) : PLAIN;
      root.check(
          work <= MOST_WORK,
          "too many states: the sum of their cubes over all sites is limited to 2e9");
      fields.check(named.put(node, site) == null, "defined twice");
      for (Fields edge : fields.objects("edges", MOST_ENTRIES)) {
        costs.add(edge.byState("cost", site.states().size()));
        edge.addEdge(builder, node, 0);
      }
      starts.add(node);
    }
    for (Fields edge :
        root.has("edges") ? root.objects("edges", MOST_ENTRIES) : List.<Fields>of()) {
      costs.add(new double[] {edge.number("cost")});
      edge.addEdge(builder, edge.id("from"), 0);
      starts.add(edge.id("from"));
    }
    Network network = root.placing(builder::build);
    int to = root.node("to", network);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      String head = network.nodeId(network.to(edge));
      root.at("edge", network.edgeId(edge))
          .check(
              network.to(edge) == to || starts.contains(head),
              "leads to " + Limits.quote(head) + ", which is neither a site nor the destination");
    }
    Map<Integer, Site> sites = new HashMap<>();
    named.forEach((node, site) -> sites.put(network.nodeIndex(node), site));
    return new WaitingProblem(network, root.node("from", network), to, sites, costs);
  }

  private static Site site(Fields site, Fields root) {
    List<String> states = Chain.stateNames(site, MOST_STATES);
    Fields owner = site.has("wait_cost") ? site : root;
    double waitCost = owner.number("wait_cost");
    owner.check(waitCost > 0, "'wait_cost' must be above 0, or waiting for ever would be free");
    boolean fixed = states.size() == 1 && !site.has("transitions");
    return new Site(states, fixed ? PLAIN.chain() : Chain.read(site, states.size()), waitCost);
  }

  Site site(int node) {
    return sites.getOrDefault(node, PLAIN);
  }

  double cost(int edge, int state) {
    double[] byState = costs.get(edge);
    return byState[byState.length == 1 ? 0 : state];
  }

  /**
   * Every node after all that it leads to. Bad input, naming a cycle, if there is no such order.
   */
  int[] backwardOrder() {
    int[] exitsLeft = new int[network.nodeCount()];
    Arrays.setAll(
        exitsLeft, node -> node == to ? 0 : network.outEnd(node) - network.outStart(node));
    int[] order = new int[exitsLeft.length];
    int count = 0;
    for (int node = 0; node < order.length; node++) {
      if (exitsLeft[node] == 0) {
        order[count++] = node;
      }
    }
    for (int done = 0; done < count; done++) {
      for (int k = network.inStart(order[done]); k < network.inEnd(order[done]); k++) {
        int tail = network.from(network.inEdge(k));
        if (tail != to && --exitsLeft[tail] == 0) {
          order[count++] = tail;
        }
      }
    }
    if (count < order.length) {
      throw new BadInputException(
          "the network must have no cycle, but has one through " + cycle(exitsLeft));
    }
    return order;
  }

  private String cycle(int[] exitsLeft) {
    Set<Integer> walk = new LinkedHashSet<>();
    int node =
        IntStream.range(0, exitsLeft.length)
            .filter(n -> exitsLeft[n] > 0)
            .findFirst()
            .orElseThrow();
    while (walk.add(node)) {
      node =
          IntStream.range(network.outStart(node), network.outEnd(node))
              .map(k -> network.to(network.outEdge(k)))
              .filter(n -> exitsLeft[n] > 0)
              .findFirst()
              .orElseThrow();
    }
    int first = node;
    return walk.stream()
        .dropWhile(n -> n != first)
        .limit(10)
        .map(n -> Limits.quote(network.nodeId(n)))
        .collect(Collectors.joining(", "));
  }
}
