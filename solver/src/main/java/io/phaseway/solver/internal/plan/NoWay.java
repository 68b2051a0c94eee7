package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Hazards;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Says why a destination cannot be reached, and which end is at fault. */
final class NoWay {
  private NoWay() {}

  static String reason(Question question, Hazards hazards) {
    Network network = question.graph().network();
    String from = "'" + network.nodeId(question.node()) + "'";
    String to = name(question.destination(), network);
    MeanTree tree = tree(question, question.exits());
    if (!hazards.isEmpty() && tree.bestOf(Approach.START, question.choices()) >= 0) {
      return "every closure scenario cuts the way to the destination";
    }
    boolean closures = false;
    Exits open = Exits.of(network, Conditions.NONE);
    if (!open.equals(question.exits())) {
      closures =
          tree(question, open)
                  .bestOf(Approach.START, open.from(question.node(), question.approach().edge()))
              >= 0;
    }
    tree.complete();
    // The end that connects to less of the network is the one that is cut off.
    String fault =
        reachable(question, tree.found()) <= tree.found()
            ? "the origin " + from + " is cut off: no way leads from it to " + to
            : "the destination " + to + " is cut off: no way leads to it from " + from;
    return closures ? fault + " while roads are closed" : fault;
  }

  private static String name(Waypoint place, Network network) {
    return place.isJunction()
        ? "'" + network.nodeId(place.node()) + "'"
        : "on '" + network.edgeId(place.places().get(0).edge()) + "'";
  }

  private static MeanTree tree(Question question, Exits exits) {
    return new MeanTree(
        question.graph(), exits, question.destination(), question.atMs(), question.atMs());
  }

  /** Counts the edges that the vehicle can reach, but no further than just past the limit. */
  private static int reachable(Question question, int limit) {
    BitSet seen = new BitSet();
    Deque<int[]> open = new ArrayDeque<>(List.of(question.choices()));
    int count = 0;
    while (!open.isEmpty() && count <= limit) {
      for (int edge : open.pop()) {
        if (!seen.get(edge)) {
          seen.set(edge);
          count++;
          open.push(question.exits().from(-1, edge));
        }
      }
    }
    return count;
  }
}
