package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.forecast.Approach;
import io.phaseway.solver.internal.forecast.Drive;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.forecast.Forecaster;
import io.phaseway.solver.internal.forecast.RouteTotals;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.search.SearchInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request as the planner's steps need it: for one direction of travel, with the model priced and
 * the vehicle's belief worked out.
 *
 * @param node the junction that the vehicle is at or approaching
 * @param trail its last edges, as far as they can matter to a ban; empty at a standing start
 * @param lastEdge whether it reaches the destination without passing that junction
 * @param budgetS the time left until its deadline; NaN if it has none
 * @param present what remains of the route that it was last given; empty if none
 * @param advised whether the route is the planner's to choose
 */
record Question(
    PhGraph graph,
    Exits exits,
    Tracker tracker,
    Approach approach,
    List<Integer> trail,
    int node,
    Waypoint destination,
    boolean lastEdge,
    long atMs,
    double budgetS,
    int[] present,
    boolean advised) {

  private static final int[] NO_ROUTE = {};

  /** One for each direction in which the vehicle can set off. */
  static List<Question> of(Request request, PhGraph model, Conditions conditions) {
    List<Question> questions = new ArrayList<>(2);
    if (request.from().isJunction()) {
      questions.add(of(request, model, conditions, null));
    }
    for (Place place : request.from().places()) {
      questions.add(of(request, model, conditions, place));
    }
    return questions;
  }

  private static Question of(
      Request request, PhGraph model, Conditions conditions, @Nullable Place place) {
    PhGraph graph = conditions.priced(model);
    Network network = graph.network();
    int node = place == null ? request.from().node() : network.to(place.edge());
    boolean lastEdge = node == request.to().node();
    Approach approach = Approach.START;
    if (place != null) {
      double end = request.to().fractionOn(network, place.edge());
      lastEdge = end >= place.fraction() && request.edges().length == 0;
      approach = approach(request, graph, conditions, place, lastEdge ? end : 1);
    }
    return new Question(
        graph,
        Exits.of(network, conditions),
        request.progress().tracker(),
        approach,
        trail(request, approach.edge()),
        node,
        request.to(),
        lastEdge,
        request.atMs(),
        request.budgetS(),
        present(request, network, node, approach.edge()),
        request.method() != Request.Method.GIVEN);
  }

  private static List<Integer> trail(Request request, int edge) {
    List<Integer> trail = request.progress().trail();
    return edge < 0
        ? List.of()
        : trail.isEmpty() || trail.get(trail.size() - 1) != edge ? List.of(edge) : trail;
  }

  private static Approach approach(
      Request request, PhGraph graph, Conditions conditions, Place place, double end) {
    Request.TripProgress progress = request.progress();
    if (place.fraction() >= end) {
      return progress.tracker().atEndOf(graph, place.edge());
    }
    Site site = conditions.hazards().sites().get(graph.network().from(place.edge()));
    long enteredMs = request.atMs() - (long) (1000 * (progress.beforeS() + progress.sinceS()));
    return progress
        .tracker()
        .on(
            site == null ? graph : site.entered(graph, place.edge(), enteredMs),
            place,
            end,
            request.atMs(),
            progress.beforeS(),
            progress.sinceS());
  }

  /** What remains of the previous route for a vehicle that is still on it. */
  private static int[] present(Request request, Network network, int node, int edge) {
    Plan previous = request.previous();
    if (previous == null || request.method() != Request.Method.SHARED_POLICY) {
      return NO_ROUTE;
    }
    int[] route = previous.route();
    if (route.length > 0 && network.from(route[0]) == node && edge != route[0]) {
      return route;
    }
    for (int k = 0; k < route.length; k++) {
      if (route[k] == edge) {
        return Arrays.copyOfRange(route, k + 1, route.length);
      }
    }
    return NO_ROUTE;
  }

  boolean hasDeadline() {
    return !Double.isNaN(budgetS);
  }

  Question toward(Waypoint target, Exits open) {
    return new Question(
        graph, open, tracker, approach, trail, node, target, false, atMs, budgetS, present,
        advised);
  }

  /**
   * The question of a vehicle that has driven on, and sets off again with this trail at a later
   * moment.
   */
  Question after(List<Integer> driven, long laterMs) {
    int last = driven.isEmpty() ? -1 : driven.get(driven.size() - 1);
    return new Question(
        graph,
        exits,
        tracker,
        new Tracker().atEndOf(graph, last),
        driven,
        last < 0 ? node : graph.network().to(last),
        destination,
        false,
        laterMs,
        budgetS - (laterMs - atMs) / 1000.0,
        NO_ROUTE,
        advised);
  }

  Demand demand(String key, long arrivalMs) {
    long deadlineMs = hasDeadline() ? atMs + (long) (1000 * budgetS) : Demand.NO_DEADLINE;
    return new Demand(
        key, exits.rules().kind(), destination, node, approach.edge(), atMs, arrivalMs, deadlineMs);
  }

  /** The edges that the vehicle may take at the junction. */
  int[] choices() {
    int[] open = exits.from(node, approach.edge());
    return trail.size() < 2
        ? open
        : Arrays.stream(open)
            .filter(edge -> exits.rules().hoursInto(trail, edge) != null)
            .toArray();
  }

  /** The search for a route that begins with one of these edges. */
  SearchInput search(int... edges) {
    return new SearchInput(graph, exits, List.of(start(edges)), atMs);
  }

  /** The search by any exit of any of these directions. */
  static SearchInput search(List<Question> directions) {
    Question any = directions.get(0);
    return new SearchInput(
        any.graph,
        any.exits,
        directions.stream().map(each -> each.start(each.choices())).toList(),
        any.atMs);
  }

  SearchInput.Start start(int[] edges) {
    return new SearchInput.Start(approach, trail, edges);
  }

  /** What a search counts for a route. */
  double costS(int[] route) {
    return drive(route).meanS() + Exits.PENALTY_S * exits.penalties(approach.edge(), route);
  }

  /** The edge that it has been told to take, or -1. */
  int presentEdge() {
    return present.length == 0 ? -1 : present[0];
  }

  /** The drive along a route from the junction, which stops at the destination if it ends there. */
  Drive drive(int[] route) {
    double share =
        route.length == 0 ? 1 : destination.drivenShare(graph.network(), route[route.length - 1]);
    return new Drive(graph, approach, route, share, atMs, advised);
  }

  Forecast forecast(int[] route, @Nullable RouteTotals known) {
    return Forecaster.forecast(drive(route), tracker, known);
  }

  Plan.Choice choice(int edge, Forecast forecast) {
    return new Plan.Choice(edge, chance(forecast), forecast.meanS());
  }

  /** The chance of being on time; NaN without a deadline. */
  double chance(Forecast forecast) {
    return hasDeadline() ? forecast.probability(budgetS) : Double.NaN;
  }
}
