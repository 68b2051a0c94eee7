package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Searches from the vehicle onward, for what a tree from the destination cannot know. Good for one
 * search.
 */
final class ForwardSearch {
  private final Question question;
  private final Network network;
  private final EdgeQueue queue = new EdgeQueue();
  private final List<Label> labels = new ArrayList<>();
  private final Map<List<Integer>, Label> best = new HashMap<>();

  /**
   * An edge driven to its end after so many seconds. The cost counts penalties as well. The first
   * label, which has none before it, is the vehicle's approach.
   */
  private record Label(
      int edge,
      List<Integer> trail,
      double meanS,
      double exitS,
      double cost,
      @Nullable Label before) {
    int[] route() {
      int[] back =
          Stream.iterate(this, label -> label.before != null, Label::before)
              .mapToInt(Label::edge)
              .toArray();
      return IntStream.range(0, back.length).map(k -> back[back.length - 1 - k]).toArray();
    }
  }

  /**
   * When an edge can be entered by a vehicle that gets there at an instant; {@link Notice#FOR_GOOD}
   * if never.
   */
  interface Gate {
    long openFromMs(List<Integer> trail, int edge, long atMs);
  }

  ForwardSearch(Question question) {
    this.question = question;
    network = question.graph().network();
    double aheadS = question.approach().remainingS();
    offer(new Label(question.approach().edge(), question.trail(), 0, aheadS, aheadS, null), 0);
  }

  /**
   * The route that arrives first on mean times, if the vehicle waits wherever it may not enter;
   * null if there is none. This is A*, guided by a tree that ignores the waiting. Waiting never
   * lets a later vehicle overtake, so the first arrival with each trail is the best.
   */
  int @Nullable [] earliest(MeanTree open, Gate gate) {
    Exits exits = open.exits();
    for (Label label = next(); label != null; label = next()) {
      if (arrives(label)) {
        return label.route();
      }
      for (int edge : exits.from(question.node(), label.edge)) {
        long openMs =
            gate.openFromMs(label.trail, edge, question.atMs() + (long) (1000 * label.exitS));
        if (openMs != Notice.FOR_GOOD && Double.isFinite(open.secondsFrom(edge))) {
          Label next = drive(label, edge, openMs, exits.penalty(label.edge, edge));
          offer(next, arrives(next) ? 0 : Math.max(0, open.costFrom(edge) - next.meanS));
        }
      }
    }
    return null;
  }

  /**
   * The shortest way over {@code passable} edges that ends at the destination or where {@code
   * leadsOn} holds for its last edge; null if there is none.
   */
  int @Nullable [] wayOut(IntPredicate passable, IntPredicate leadsOn) {
    for (Label label = next(); label != null; label = next()) {
      if (arrives(label) || (label.before != null && leadsOn.test(label.edge))) {
        return label.route();
      }
      int node = label.edge < 0 ? question.node() : network.to(label.edge);
      for (int k = network.outStart(node); k < network.outEnd(node); k++) {
        int edge = network.outEdge(k);
        if (passable.test(edge) && (label.edge < 0 || network.turn(label.edge, edge) >= 0)) {
          offer(drive(label, edge, question.atMs(), 0), 0);
        }
      }
    }
    return null;
  }

  /**
   * The quickest way that joins an {@code earlier} route among the nearest {@code most} edges, with
   * the rest of that route; null if there is none. It takes a penalty only once every way without
   * has been searched to its end, as in a dead end.
   */
  int @Nullable [] rejoin(RouteTotals earlier, int most) {
    int[] route = earlier.route();
    Map<Integer, Integer> edgesAfter = new HashMap<>();
    for (int k = 0; k < route.length; k++) {
      edgesAfter.put(route[k], route.length - 1 - k);
    }
    Label joining = null;
    double leastS = Double.POSITIVE_INFINITY;
    double limit = Exits.PENALTY_S;
    for (Label label = next(); label != null && label.cost < leastS; label = next()) {
      if (labels.size() < most) {
        limit = Exits.PENALTY_S * (Math.floor(label.cost / Exits.PENALTY_S) + 1);
      } else if (label.cost >= limit) {
        break;
      }
      Integer after = arrives(label) ? Integer.valueOf(0) : edgesAfter.get(label.edge);
      if (label.before != null && after != null && label.cost + earlier.drivingS(after) < leastS) {
        joining = label;
        leastS = label.cost + earlier.drivingS(after);
      }
      for (int edge :
          labels.size() < most ? question.exits().from(question.node(), label.edge) : new int[0]) {
        offer(drive(label, edge, question.atMs(), question.exits().penalty(label.edge, edge)), 0);
      }
    }
    if (joining == null) {
      return null;
    }
    int after = arrives(joining) ? 0 : edgesAfter.getOrDefault(joining.edge, 0);
    return IntStream.concat(
            Arrays.stream(joining.route()),
            Arrays.stream(route, route.length - after, route.length))
        .toArray();
  }

  private Label drive(Label before, int edge, long openMs, int penalty) {
    PhGraph graph = question.graph();
    double meanS =
        MeanTree.lastShare(question.destination(), network, edge) * graph.meanS(edge, openMs);
    double turnS =
        before.before == null
            ? question.approach().turnS(graph, edge, meanS, question.atMs())
            : graph.turnS(network.turn(before.edge, edge), before.meanS, meanS);
    double exitS = Math.max(before.exitS + turnS, (openMs - question.atMs()) / 1000.0) + meanS;
    double cost = before.cost + exitS - before.exitS + Exits.PENALTY_S * penalty;
    return new Label(
        edge, question.exits().rules().extend(before.trail, edge), meanS, exitS, cost, before);
  }

  private void offer(Label label, double beyondS) {
    // The approach is left out, since a route may have to come round to its edge again.
    Label known = best.get(label.trail);
    if (known == null || label.cost < known.cost - 1e-3) {
      if (label.before != null) {
        best.put(label.trail, label);
      }
      queue.push(labels.size(), label.cost + beyondS);
      labels.add(label);
    }
  }

  private @Nullable Label next() {
    return queue.isEmpty() ? null : labels.get(queue.pop());
  }

  private boolean arrives(Label label) {
    return label.before != null
        && !Double.isNaN(question.destination().fractionOn(network, label.edge));
  }
}
