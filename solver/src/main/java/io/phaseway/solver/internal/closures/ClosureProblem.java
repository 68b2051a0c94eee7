package io.phaseway.solver.internal.closures;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.solver.internal.problem.Scenarios;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A trip through a network whose typical times are the costs, and the rules of finding out. */
public final class ClosureProblem {
  private static final int MOST_EDGES = 200_000;

  final Network network;
  final int from;
  final int to;
  final Scenarios scenarios;
  final OnBlock onBlock;

  /** By edge, the scenarios that close it. */
  final long[] closedIn;

  /** How a vehicle meets a closed edge. */
  public enum OnBlock {
    /** It pays for the edge and starts again at the origin, as in the paper. */
    RESTART,
    /** It sees at a junction which edges leaving it are closed, and goes on from there. */
    CONTINUE
  }

  /** Where the vehicle is, and which scenarios agree with all that it has seen. */
  record State(int node, long possible) {}

  public ClosureProblem(Network network, int from, int to, Scenarios scenarios, OnBlock onBlock) {
    this.network = network;
    this.from = from;
    this.to = to;
    this.scenarios = scenarios;
    this.onBlock = onBlock;
    closedIn = new long[network.edgeCount()];
    scenarios.closedIn().forEach((edge, set) -> closedIn[edge] = set);
  }

  /** Reads a problem; {@code override} takes the place of its {@code on_block}. */
  public static ClosureProblem read(Fields root, @Nullable OnBlock override) {
    NetworkBuilder builder = new NetworkBuilder();
    for (Fields edge : root.objects("edges", MOST_EDGES)) {
      edge.addEdge(builder, edge.id("from"), edge.number("cost"));
    }
    Network network = root.placing(builder::build);
    String rule = root.has("on_block") ? root.id("on_block").toUpperCase(Locale.ROOT) : "RESTART";
    root.check(
        rule.equals("RESTART") || rule.equals("CONTINUE"),
        "'on_block' must be 'restart' or 'continue'");
    return new ClosureProblem(
        network,
        root.node("from", network),
        root.node("to", network),
        Scenarios.read(root, network),
        override == null ? OnBlock.valueOf(rule) : override);
  }

  double cost(int edge) {
    return network.typicalS(edge);
  }

  /** The states in which the first decision is made. */
  List<State> starts() {
    return arriving(from, scenarios.possible());
  }

  /** The states that may follow an edge that is open in one of the scenarios at least. */
  List<State> after(int edge, long possible) {
    long failing = possible & closedIn[edge];
    return failing == 0
        ? arriving(network.to(edge), possible)
        : List.of(new State(network.to(edge), possible & ~failing), new State(from, failing));
  }

  private List<State> arriving(int node, long possible) {
    List<State> states = new ArrayList<>(2);
    for (long rest = possible; rest != 0; ) {
      long alike = onBlock == OnBlock.RESTART || node == to ? rest : lookingAlike(node, rest);
      states.add(new State(node, alike));
      rest &= ~alike;
    }
    return states;
  }

  /** Those of the set that look from this node like the set's first. */
  private long lookingAlike(int node, long set) {
    long first = Long.lowestOneBit(set);
    long alike = set;
    for (int k = network.outStart(node); k < network.outEnd(node); k++) {
      long closed = closedIn[network.outEdge(k)];
      alike &= (closed & first) == 0 ? ~closed : closed;
    }
    return alike;
  }
}
