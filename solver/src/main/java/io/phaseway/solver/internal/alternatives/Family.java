package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Advice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Routes that spend most of their time on the edges of one leading route. */
final class Family {
  private static final double SHARED = 0.75;
  private static final int MOST = 100;

  final List<Wins.Winner> members = new ArrayList<>();
  private final BitSet leaderEdges = new BitSet();

  /** Groups routes, taken in order of frequency, and returns the likeliest family first. */
  static List<Family> of(List<Wins.Winner> ranked, RouteSpace space) {
    List<Family> families = new ArrayList<>();
    for (Wins.Winner winner : ranked) {
      Family closest = null;
      double most = SHARED * space.meanS(winner.route);
      for (Family family : families) {
        double sharedS = family.sharedS(winner.route, space);
        if (sharedS >= most) {
          most = sharedS;
          closest = family;
        }
      }
      if (closest == null && families.size() < MOST) {
        closest = new Family();
        Arrays.stream(winner.route).forEach(closest.leaderEdges::set);
        families.add(closest);
      }
      if (closest != null) {
        closest.members.add(winner);
      }
    }
    families.sort(Comparator.comparingInt(family -> -family.count()));
    return families;
  }

  Alternatives.Family describe(Wins wins, Network network) {
    double meanS =
        members.stream().mapToDouble(member -> member.count * member.meanS).sum() / count();
    return new Alternatives.Family(
        Alternatives.ids(network, members.get(0).route),
        wins.share(count()),
        wins.standardError(count()),
        Advice.seconds(meanS));
  }

  private int count() {
    return members.stream().mapToInt(member -> member.count).sum();
  }

  private double sharedS(int[] route, RouteSpace space) {
    double sum = 0;
    for (int edge : route) {
      sum += leaderEdges.get(edge) ? space.meansS[edge] : 0;
    }
    return sum;
  }
}
