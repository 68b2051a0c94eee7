package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.problem.Figures;
import io.phaseway.solver.internal.query.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Kulkarni's exact analysis. Routes are found likeliest first: the chance that the message follows
 * the beginning of a route bounds that of every route that begins so.
 */
public final class Exact {
  private static final double TOLERANCE = 1e-8;
  private static final long MOST_WORK = 600_000_000;

  private final Network network;
  private final Arcs arcs;
  private final CutChain chain;
  private final Absorption absorption;

  private record Beginning(int[] arcs, double chance) {}

  /** Bad input if the trip is beyond the method. */
  public Exact(RouteSpace space) {
    network = space.network;
    arcs = new Arcs(space);
    chain = new CutChain(arcs);
    absorption = new Absorption(chain);
  }

  public Alternatives answer(int listed) {
    Uniformized time = distribution(TOLERANCE);
    double[] moments = absorption.moments(new BitSet(), 2);
    double[] usage = absorption.usage();
    List<Beginning> routes = likeliest(listed);
    long affordable = MOST_WORK / ((long) time.absorbed().length * chain.moveCount());
    List<Alternatives.Option> paths =
        IntStream.range(0, routes.size())
            .mapToObj(k -> option(routes.get(k).arcs(), k <= affordable))
            .toList();
    return new Alternatives(
        "exact",
        paths,
        new Alternatives.Fastest(
            Advice.seconds(moments[1]),
            sdS(moments),
            Quantiles.of(time::quantile),
            Figures.tidy(time.errorBound())),
        Alternatives.usage(
            network,
            edge -> {
              int arc = Arrays.binarySearch(arcs.edges, edge);
              return arc < 0 ? 0 : usage[arc];
            }),
        Alternatives.unlisted(paths),
        null,
        null,
        chain.size());
  }

  /** The distribution of the fastest time, to within the tolerance. */
  Uniformized distribution(double tolerance) {
    Uniformized time = Uniformized.of(chain, new BitSet(), 1, tolerance, MOST_WORK);
    if (time == null) {
      throw Arcs.refusal("needs too many steps for rates this far apart");
    }
    return time;
  }

  /** Once the work is spent it only completes the likeliest beginning, and so lists fewer. */
  private List<Beginning> likeliest(int listed) {
    Comparator<Beginning> byChance = Comparator.comparingDouble(beginning -> -beginning.chance());
    Queue<Beginning> open = new PriorityQueue<>(byChance);
    open.add(new Beginning(new int[0], 1));
    List<Beginning> routes = new ArrayList<>();
    long limit = absorption.work() + MOST_WORK;
    for (int tried = 0; !open.isEmpty() && routes.size() < listed; tried++) {
      Beginning beginning = open.remove();
      if (absorption.work() > limit || tried > 100_000) {
        open.clear();
      }
      int length = beginning.arcs().length;
      int node = length == 0 ? Arcs.SOURCE : arcs.heads[beginning.arcs()[length - 1]];
      if (node == Arcs.SINK) {
        routes.add(beginning);
      }
      for (int arc : arcs.leaving[node]) {
        if (Arrays.stream(beginning.arcs())
            .noneMatch(earlier -> arcs.heads[earlier] == arcs.heads[arc])) {
          int[] longer = Arrays.copyOf(beginning.arcs(), length + 1);
          longer[length] = arc;
          double chance = absorption.moments(fatal(longer), 0)[0];
          if (chance > 0) {
            open.add(new Beginning(longer, chance));
          }
        }
      }
    }
    return routes;
  }

  /** The jumps that disable a node of the route other than by the route's own arc into it. */
  private BitSet fatal(int[] route) {
    BitSet nodes = new BitSet();
    BitSet own = new BitSet();
    for (int arc : route) {
      nodes.set(arcs.heads[arc]);
      own.set(arc);
    }
    BitSet fatal = new BitSet();
    for (int k = 0; k < chain.jumps.size(); k++) {
      CutChain.Jump jump = chain.jumps.get(k);
      int head = arcs.heads[jump.arc()];
      nodes.set(head, nodes.get(head) && !own.get(jump.arc()));
      fatal.set(k, nodes.intersects(jump.disabled()));
      nodes.set(head, nodes.get(head) || own.get(jump.arc()));
    }
    return fatal;
  }

  private Alternatives.Option option(int[] route, boolean withDistribution) {
    BitSet fatal = fatal(route);
    double[] moments = absorption.moments(fatal, 2);
    Uniformized time =
        withDistribution
            ? Uniformized.of(chain, fatal, moments[0], 100 * TOLERANCE, MOST_WORK)
            : null;
    return new Alternatives.Option(
        Alternatives.ids(network, Arrays.stream(route).map(arc -> arcs.edges[arc]).toArray()),
        Figures.chance(moments[0]),
        Advice.seconds(moments[1] / moments[0]),
        sdS(moments),
        time == null ? null : Quantiles.of(time::quantile),
        null,
        null,
        null);
  }

  private static double sdS(double[] moments) {
    return Advice.seconds(
        Math.sqrt(Math.max(0, moments[2] / moments[0] - Math.pow(moments[1] / moments[0], 2))));
  }
}
