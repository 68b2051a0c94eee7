package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.ClosureTimes;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.SharedStarts;
import io.phaseway.solver.internal.search.FoundRoute;
import io.phaseway.solver.internal.search.RouteFinder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least-mean ways between many places, with the forecasts that {@link Planner#plan} gives them.
 * One search from each origin serves its whole row, and routes that begin alike are priced
 * together. A pair whose way may meet a closure, a rule by the hour, a ban on several turns, a site
 * or a doubtful edge is planned on its own.
 */
public final class TablePlanner {
  /** A way is sure if nothing on it closes within so many times its mean. */
  private static final double SLOWEST = 3;

  /** A closure that ends later than this is taken to stay. */
  private static final long HORIZON_MS = Duration.ofHours(12).toMillis();

  private final Planner planner;
  private final RouteFinder finder;
  private final Situation situation;
  private final BiFunction<Waypoint, Waypoint, Request> requests;
  private final List<Waypoint> origins;
  private final List<Waypoint> destinations;
  private final Cells cells;
  private final Network network;

  /** Takes the table as it is worked out. Pairs with no way are left out. */
  public interface Cells {
    void put(int origin, int destination, RoadPath path, Forecast forecast);
  }

  private record Found(int destination, FoundRoute route) {}

  TablePlanner(
      Planner planner,
      RouteFinder finder,
      Situation situation,
      BiFunction<Waypoint, Waypoint, Request> requests,
      List<Waypoint> origins,
      List<Waypoint> destinations,
      Cells cells) {
    this.planner = planner;
    this.finder = finder;
    this.situation = situation;
    this.requests = requests;
    this.origins = origins;
    this.destinations = destinations;
    this.cells = cells;
    network = situation.graph().network();
  }

  /** The conditions are those at the departure, for the requests' vehicle. */
  void fill(Conditions conditions, long atMs) {
    ClosureTimes closures = conditions.closureTimes();
    BitSet reopening = new BitSet();
    closures.closedNow().stream()
        .filter(edge -> closures.openFromMs(edge, atMs) < atMs + HORIZON_MS)
        .forEach(reopening::set);
    // A way that is best with those edges open, and needs none of them, is best whatever they do.
    Conditions open = conditions.opening(reopening);
    BiPredicate<int[], Forecast> unsure = unsure(conditions, atMs);
    Waypoint nowhere = new Waypoint(-1, List.of(), null);
    for (int origin = 0; origin < origins.size(); origin++) {
      Cancellation.check();
      List<Question> questions =
          Question.of(requests.apply(origins.get(origin), nowhere), situation.graph(), open);
      @Nullable FoundRoute[] routes = finder.findAll(Question.search(questions), destinations);
      List<Found> found = new ArrayList<>();
      for (int to = 0; to < routes.length; to++) {
        FoundRoute route = routes[to];
        if (route == null
            || isNear(questions, destinations.get(to))
            || passes(route, destinations.get(to))) {
          planAlone(origin, to);
        } else {
          found.add(new Found(to, route));
        }
      }
      price(origin, questions, found, unsure);
    }
  }

  private void price(
      int origin,
      List<Question> questions,
      List<Found> found,
      BiPredicate<int[], Forecast> unsure) {
    found.sort((one, other) -> Arrays.compare(one.route.edges(), other.route.edges()));
    List<SharedStarts> starts = questions.stream().map(unused -> new SharedStarts()).toList();
    for (Found each : found) {
      Waypoint to = destinations.get(each.destination);
      Question question = questions.get(each.route.start());
      int[] route = each.route.edges();
      Forecast forecast =
          starts
              .get(each.route.start())
              .forecast(question.toward(to, question.exits()).drive(route), question.tracker());
      RoadPath path =
          requireNonNull(
              Plan.path(network, origins.get(origin), question.approach().edge(), route, to));
      if (unsure.test(path.edges(), forecast)) {
        planAlone(origin, each.destination);
      } else {
        cells.put(origin, each.destination, path, forecast);
      }
    }
  }

  private void planAlone(int origin, int to) {
    Plan plan = planner.plan(requests.apply(origins.get(origin), destinations.get(to)), situation);
    if (plan.reachable()) {
      cells.put(
          origin,
          to,
          requireNonNullElse(plan.path(), new RoadPath(new int[1], 0, 0)),
          plan.forecast());
    }
  }

  /** Whether a route meets its destination before its last edge. */
  private boolean passes(FoundRoute route, Waypoint to) {
    for (int k = 0; k < route.edges().length - 1; k++) {
      if (!Double.isNaN(to.fractionOn(network, route.edges()[k]))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the destination is on the origin's own edge or at its end, where there may be no route
   * at all.
   */
  private boolean isNear(List<Question> questions, Waypoint to) {
    for (Question question : questions) {
      int edge = question.approach().edge();
      if (question.node() == to.node()
          || (edge >= 0 && !Double.isNaN(to.fractionOn(network, edge)))) {
        return true;
      }
    }
    return false;
  }

  /** Tells the paths that the planner would not take as they are. */
  private BiPredicate<int[], Forecast> unsure(Conditions conditions, long atMs) {
    EntryTimes times =
        new EntryTimes(network, conditions.closureTimes(), Exits.of(network, conditions).rules());
    BitSet hazards = new BitSet();
    conditions.hazards().doubts().chances().keySet().forEach(hazards::set);
    conditions
        .hazards()
        .sites()
        .values()
        .forEach(site -> site.timesS().keySet().forEach(hazards::set));
    BitSet watched = (BitSet) hazards.clone();
    IntStream.range(0, network.edgeCount()).filter(times::restricts).forEach(watched::set);
    return (edges, forecast) -> {
      if (watched.isEmpty() || Arrays.stream(edges).noneMatch(watched::get)) {
        return false;
      }
      List<List<Integer>> trails = times.trails(List.of(), edges);
      long latestMs = atMs + (long) (1000 * SLOWEST * forecast.meanS());
      return IntStream.range(0, edges.length)
          .anyMatch(
              k ->
                  hazards.get(edges[k])
                      || times.closedBetween(trails.get(k), edges[k], atMs, latestMs));
    };
  }
}
