package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.DoubtfulEdges;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.TabulatedForecast;
import io.phaseway.solver.internal.policy.MeanTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Weighs closures by when the vehicle would reach them. Policies and trees know only what is closed
 * at present. Their decision stands unless its route meets a closure that is still to come, or a
 * closure ends before the vehicle would arrive. Safe for several threads.
 */
final class ClosurePlanner {
  /** So many equally likely paces stand for a trip. */
  private static final int PACES = 200;

  /** A closure cannot matter if it begins after this many times the mean time to its edge. */
  private static final double SLOWEST = 3;

  private final PlanCache cache;
  private final PathPlanner paths;

  ClosurePlanner(PlanCache cache, PathPlanner paths) {
    this.cache = cache;
    this.paths = paths;
  }

  /**
   * The better decision, or null if there is no way at any time.
   *
   * @param usual the decision on the roads that are open at present, or null
   * @param searched whether the plan that it builds on has already beaten the closed roads
   */
  @Nullable Decision weigh(
      Question question, Conditions conditions, @Nullable Decision usual, boolean searched) {
    ClosureTimes times = conditions.closureTimes();
    Decision out = usual == null ? ledOut(question, times) : null;
    if (out != null && question.approach().edge() >= 0) {
      return out;
    }
    long atMs = question.atMs();
    long arrivalMs = usual == null ? Notice.FOR_GOOD : atMs + (long) (1000 * usual.expectedS());
    boolean threatened = usual != null && threatened(question, times, usual.route());
    if (!threatened && (searched || !times.anyReopens(atMs, arrivalMs))) {
      return usual == null ? out : usual;
    }
    List<Rival> rivals = rivals(question, conditions, usual, threatened);
    if (rivals.isEmpty()) {
      return out;
    }
    Decision best = Rival.best(question, rivals, Decision.FROM_PATH);
    return usual != null && !threatened && Arrays.equals(best.route(), usual.route())
        ? usual
        : best;
  }

  /**
   * The usual route, the one that arrives first on mean times, and the one that risks no closure.
   */
  private List<Rival> rivals(
      Question question, Conditions conditions, @Nullable Decision usual, boolean threatened) {
    ClosureTimes times = conditions.closureTimes();
    Network network = question.graph().network();
    Exits open = Exits.of(network, conditions.opening(times.closedNow()));
    MeanTree tree =
        cache.tree(
            question.toward(question.destination(), open),
            open.from(question.node(), question.approach().edge()));
    DoubtfulEdges doubts = conditions.hazards().doubts();
    List<int[]> routes = new ArrayList<>();
    Stream.ofNullable(
            new ForwardSearch(question)
                .earliest(tree, times, edge -> !doubts.touch(new int[] {edge})))
        .forEach(routes::add);
    List<Rival> rivals = new ArrayList<>();
    if (usual != null && threatened) {
      routes.add(usual.route());
      Exits safe = Exits.of(network, conditions.closing(times.edges()));
      Stream.ofNullable(paths.extend(question, safe, new int[0], question.destination()))
          .forEach(routes::add);
    } else if (usual != null) {
      rivals.add(
          new Rival(usual.route(), Mixture.of(usual.forecast()), usual.waitS(), usual.choices()));
    }
    for (int[] route : routes) {
      if (rivals.stream().noneMatch(rival -> Arrays.equals(rival.route(), route))) {
        Stream.ofNullable(rival(question, times, route)).forEach(rivals::add);
      }
    }
    return rivals;
  }

  /** The way out for a vehicle on a closed edge, or at a junction that only closed edges enter. */
  private @Nullable Decision ledOut(Question question, ClosureTimes times) {
    Network network = question.graph().network();
    int edge = question.approach().edge();
    List<Place> behind =
        edge >= 0 ? List.of(new Place(edge, 1)) : Waypoint.junction(question.node()).ends(network);
    if (behind.isEmpty()
        || !behind.stream().allMatch(place -> question.exits().conditions().closed(place.edge()))) {
      return null;
    }
    Function<int[], int @Nullable []> onward =
        lead -> paths.extend(question, question.exits(), lead, question.destination());
    int[] lead =
        new ForwardSearch(question)
            .wayOut(times.closedNow(), last -> onward.apply(new int[] {last}) != null);
    return lead == null
        ? null
        : Decision.holding(question, requireNonNull(onward.apply(lead)), null).unkept();
  }

  private static boolean threatened(Question question, ClosureTimes times, int[] route) {
    if (Arrays.stream(route).noneMatch(times.edges()::get)) {
      return false;
    }
    double[] exitsS = question.drive(route).exitsS();
    return IntStream.range(0, route.length)
        .anyMatch(
            k ->
                times.closedBetween(
                    route[k],
                    question.atMs(),
                    question.atMs() + (long) (1000 * SLOWEST * exitsS[k])));
  }

  /** Null if the vehicle would most likely find the route closed for good. */
  private @Nullable Rival rival(Question question, ClosureTimes times, int[] route) {
    double[] totalsS = totalsS(question, times, route, true);
    double[] arriving = Arrays.stream(totalsS).filter(Double::isFinite).toArray();
    if (2 * arriving.length < PACES) {
      return null;
    }
    long reachedMs = question.atMs() + (long) (1000 * question.approach().remainingS());
    long openMs = times.openFromMs(route[0], reachedMs);
    if (openMs == Notice.FOR_GOOD) {
      return null;
    }
    Mixture.Part part =
        new Mixture.Part((double) arriving.length / PACES, 0, new TabulatedForecast(arriving));
    double waitS = openMs > reachedMs ? (openMs - question.atMs()) / 1000.0 : 0;
    return new Rival(route, new Mixture(List.of(part)), waitS, List.of());
  }

  /**
   * By pace, from the quickest to the slowest, the time of a route. A vehicle that finds an edge
   * closed waits for it. One that is caught out, where most would have got through, may go round
   * instead.
   */
  private double[] totalsS(Question question, ClosureTimes times, int[] route, boolean mayGoRound) {
    double[] totalsS = quantilesS(question, route);
    BitSet stopped = new BitSet();
    for (int k = 0; k < route.length && stopped.cardinality() < PACES; k++) {
      if (!times.closedBetween(
          route[k], question.atMs(), question.atMs() + (long) (1000 * totalsS[PACES - 1]))) {
        continue;
      }
      int[] lead = Arrays.copyOf(route, k);
      int[] rest = Arrays.copyOfRange(route, k, route.length);
      double[] reachedS = quantilesS(question, lead);
      Map<Long, BitSet> byOpening = new HashMap<>();
      for (int pace = stopped.nextClearBit(0);
          pace < PACES;
          pace = stopped.nextClearBit(pace + 1)) {
        long reachedMs = question.atMs() + (long) (1000 * reachedS[pace]);
        long openMs = times.openFromMs(route[k], reachedMs);
        if (openMs > reachedMs) {
          byOpening.computeIfAbsent(openMs, unused -> new BitSet()).set(pace);
        }
      }
      byOpening.forEach(
          (openMs, paces) -> {
            stopped.or(paces);
            double waitedS = (openMs - question.atMs()) / 1000.0;
            double[] afterS =
                openMs == Notice.FOR_GOOD
                    ? null
                    : totalsS(question.after(lead, openMs), times, rest, false);
            double[] roundS =
                mayGoRound && !paces.get(PACES / 2) ? roundS(question, times, lead) : null;
            paces.stream()
                .forEach(
                    pace -> {
                      double waitingS =
                          afterS == null ? Double.POSITIVE_INFINITY : waitedS + afterS[pace];
                      totalsS[pace] =
                          Math.max(
                              totalsS[pace],
                              Math.min(waitingS, roundS == null ? waitingS : roundS[pace]));
                    });
          });
    }
    return totalsS;
  }

  private double @Nullable [] roundS(Question question, ClosureTimes times, int[] lead) {
    Exits exits =
        Exits.of(question.graph().network(), question.exits().conditions().closing(times.edges()));
    int[] round = paths.extend(question, exits, lead, question.destination());
    return round == null ? null : quantilesS(question, round);
  }

  private static double[] quantilesS(Question question, int[] route) {
    double[] quantilesS = new double[PACES];
    if (route.length > 0 || question.approach().remainingS() > 0) {
      Forecast forecast = question.forecast(route, null);
      Arrays.setAll(quantilesS, pace -> forecast.quantile((pace + 0.5) / PACES));
    }
    return quantilesS;
  }
}
