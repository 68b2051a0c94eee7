package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the planner is asked. Begin with {@link #between} or {@link #along}.
 *
 * @param budgetS the time left until the deadline; NaN if there is none
 * @param kind null for the network's default
 * @param edges the route to hold to, for {@link Method#GIVEN}; otherwise empty
 * @param progress what the trip has shown so far
 * @param previous the last plan to the same destination, on which this one builds; or null
 */
public record Request(
    Waypoint from,
    Waypoint to,
    long atMs,
    double budgetS,
    @Nullable VehicleKind kind,
    Method method,
    int[] edges,
    TripProgress progress,
    @Nullable Plan previous) {

  /** How the route is chosen. */
  public enum Method {
    /** By the fleet's shared policy if one covers the vehicle, else by the least-mean paths. */
    SHARED_POLICY,
    /** By a policy that is solved for this request, or was for the previous one. */
    OWN_POLICY,
    /** By the paper's algorithms, whose values are bounds that no vehicle quite reaches. */
    REFERENCE,
    /** By the least-mean paths, which needs no solve. */
    LEAST_MEAN,
    /** Not at all: the vehicle holds to the request's edges, closed or not. */
    GIVEN
  }

  /**
   * How a trip has gone so far.
   *
   * @param beforeS the time that the vehicle had driven on its edge when it reached {@code from}
   * @param sinceS the time that it has driven since
   * @param trail its last edges, if they matter to a ban on what follows; otherwise empty
   */
  public record TripProgress(Tracker tracker, double beforeS, double sinceS, List<Integer> trail) {}

  /** The way with the least expected time, for a vehicle of which nothing is known. */
  public static Request between(Waypoint from, Waypoint to, long atMs, Method method) {
    TripProgress none = new TripProgress(new Tracker(), 0, 0, List.of());
    return new Request(from, to, atMs, Double.NaN, null, method, new int[0], none, null);
  }

  /**
   * The time of holding to consecutive edges, which begin at the junction that follows {@code
   * from}.
   */
  public static Request along(Waypoint from, int[] edges, Waypoint to, long atMs) {
    TripProgress none = new TripProgress(new Tracker(), 0, 0, List.of());
    return new Request(from, to, atMs, Double.NaN, null, Method.GIVEN, edges, none, null);
  }

  /**
   * The same for whole edges, driven after {@code lastEdge}, or from a standing start if that is
   * -1.
   */
  public static Request along(Network network, int lastEdge, int[] edges, long atMs) {
    return along(
        lastEdge < 0 ? Waypoint.junction(network.from(edges[0])) : Waypoint.on(lastEdge, 1),
        edges,
        Waypoint.junction(network.to(edges[edges.length - 1])),
        atMs);
  }

  public Request by(@Nullable VehicleKind vehicle) {
    return new Request(from, to, atMs, budgetS, vehicle, method, edges, progress, previous);
  }

  public Request within(double seconds) {
    return new Request(from, to, atMs, seconds, kind, method, edges, progress, previous);
  }

  /** For a trip that has shown so much, and is at {@code from} at this very moment. */
  public Request after(Tracker tracker) {
    return after(new TripProgress(tracker, 0, 0, List.of()));
  }

  public Request after(TripProgress shown) {
    return new Request(from, to, atMs, budgetS, kind, method, edges, shown, previous);
  }

  public Request following(@Nullable Plan plan) {
    return new Request(from, to, atMs, budgetS, kind, method, edges, progress, plan);
  }
}
