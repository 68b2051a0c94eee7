package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.policy.EdgeQueue;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searches from the vehicle onward, for what a tree from the destination cannot know. */
final class ForwardSearch {
  private final Question question;
  private final Network network;
  private final EdgeQueue queue = new EdgeQueue();
  private final Map<Integer, Label> labels = new HashMap<>();

  /** An edge driven to its end after so many seconds. The cost counts turning round as well. */
  private record Label(int edge, double meanS, double exitS, double cost, @Nullable Label before) {
    int[] route() {
      int[] back =
          Stream.iterate(this, Objects::nonNull, Label::before).mapToInt(Label::edge).toArray();
      return IntStream.range(0, back.length).map(k -> back[back.length - 1 - k]).toArray();
    }
  }

  ForwardSearch(Question question) {
    this.question = question;
    network = question.graph().network();
  }

  /**
   * The route that arrives first on mean times, if the vehicle waits wherever it finds an edge
   * closed; null if there is none. This is A*, guided by a tree that ignores the closures. Waiting
   * never lets a later vehicle overtake, so the first arrival at each edge is the best.
   */
  int @Nullable [] earliest(MeanTree open, ClosureTimes times, IntPredicate usable) {
    Exits exits = open.exits();
    for (Label label = null; ; ) {
      int last = label == null ? question.approach().edge() : label.edge;
      for (int edge : exits.from(question.node(), last)) {
        long reachedMs = question.atMs() + (long) (1000 * exitS(label));
        long openMs = times.openFromMs(edge, reachedMs);
        if (openMs != Notice.FOR_GOOD
            && usable.test(edge)
            && Double.isFinite(open.secondsFrom(edge))) {
          boolean turnsRound = label != null && exits.turnsRound(network.turn(last, edge));
          Label next = drive(label, edge, openMs, turnsRound ? MeanTree.TURN_ROUND_S : 0);
          offer(next, Math.max(0, open.secondsFrom(edge) - next.meanS));
        }
      }
      if (queue.isEmpty()) {
        return null;
      }
      label = requireNonNull(labels.get(queue.pop()));
      if (arrives(label.edge)) {
        return label.route();
      }
    }
  }

  /**
   * The shortest way over {@code closed} edges that ends at the destination or where {@code
   * leadsOn} holds for its last edge; null if there is none.
   */
  int @Nullable [] wayOut(BitSet closed, IntPredicate leadsOn) {
    for (Label label = null; ; ) {
      int last = label == null ? question.approach().edge() : label.edge;
      int node = label == null ? question.node() : network.to(last);
      for (int k = network.outStart(node); k < network.outEnd(node); k++) {
        int edge = network.outEdge(k);
        if (closed.get(edge) && (last < 0 || network.turn(last, edge) >= 0)) {
          offer(drive(label, edge, question.atMs(), 0), 0);
        }
      }
      if (queue.isEmpty()) {
        return null;
      }
      label = requireNonNull(labels.get(queue.pop()));
      if (arrives(label.edge) || leadsOn.test(label.edge)) {
        return label.route();
      }
    }
  }

  private double exitS(@Nullable Label label) {
    return label == null ? question.approach().remainingS() : label.exitS;
  }

  private Label drive(@Nullable Label before, int edge, long openMs, double penaltyS) {
    PhGraph graph = question.graph();
    double meanS =
        MeanTree.lastShare(question.destination(), network, edge) * graph.meanS(edge, openMs);
    double turnS =
        before == null
            ? question.approach().turnS(graph, edge, meanS, question.atMs())
            : graph.turnS(network.turn(before.edge, edge), before.meanS, meanS);
    double exitS = Math.max(exitS(before) + turnS, (openMs - question.atMs()) / 1000.0) + meanS;
    double penaltiesS = penaltyS + (before == null ? 0 : before.cost - before.exitS);
    return new Label(edge, meanS, exitS, exitS + penaltiesS, before);
  }

  private void offer(Label label, double beyondS) {
    Label known = labels.get(label.edge);
    if (known == null || label.cost < known.cost - 1e-3) {
      labels.put(label.edge, label);
      queue.push(label.edge, label.cost + beyondS);
    }
  }

  private boolean arrives(int edge) {
    return !Double.isNaN(question.destination().fractionOn(network, edge));
  }
}
