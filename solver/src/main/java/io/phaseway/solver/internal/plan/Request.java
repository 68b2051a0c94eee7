package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.forecast.Tracker;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the planner is asked. Begin with {@link #between} or {@link #along}. A request that differs
 * from another is a copy with one field changed: only the planner can read enough of a request to
 * rebuild it, so no field is lost on the way. Immutable.
 */
public final class Request implements Cloneable {
  private final long atMs;
  private final Method method;
  private final int[] edges;
  private Waypoint from;
  private Waypoint to;
  private double budgetS = Double.NaN;
  private @Nullable VehicleKind kind;
  private TripProgress progress = new TripProgress(new Tracker(), 0, 0, List.of());
  private @Nullable Plan previous;
  private boolean drivesOn;

  /** How the route is chosen. */
  public enum Method {
    /** By the fleet's shared policy if one covers the vehicle, else by the least-mean paths. */
    SHARED_POLICY,
    /** By a policy that is solved for this request, or was for the previous one. */
    OWN_POLICY,
    /** By the paper's algorithms, whose values are bounds that no vehicle quite reaches. */
    REFERENCE,
    /** The least-mean route, which needs no solve and names no rival. */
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

  private Request(Waypoint from, Waypoint to, long atMs, Method method, int[] edges) {
    this.from = from;
    this.to = to;
    this.atMs = atMs;
    this.method = method;
    this.edges = edges;
  }

  /** The way with the least expected time, for a vehicle of which nothing is known. */
  public static Request between(Waypoint from, Waypoint to, long atMs, Method method) {
    return new Request(from, to, atMs, method, new int[0]);
  }

  /**
   * The time of holding to consecutive edges, which begin at the junction that follows {@code
   * from}.
   */
  public static Request along(Waypoint from, int[] edges, Waypoint to, long atMs) {
    return new Request(from, to, atMs, Method.GIVEN, edges);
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

  /** Null stands for the network's default kind. */
  public Request by(@Nullable VehicleKind vehicle) {
    return with(copy -> copy.kind = vehicle);
  }

  /** With so long until the deadline; NaN if there is none. */
  public Request within(double seconds) {
    return with(copy -> copy.budgetS = seconds);
  }

  /** For a trip that has shown so much, and is at {@code from} at this very moment. */
  public Request after(Tracker tracker) {
    return after(new TripProgress(tracker, 0, 0, List.of()));
  }

  public Request after(TripProgress shown) {
    return with(copy -> copy.progress = shown);
  }

  /** Building on the last plan to the same destination, if there is one. */
  public Request following(@Nullable Plan plan) {
    return with(copy -> copy.previous = plan);
  }

  /** For a vehicle that must be able to drive on from its destination, as from a tour's stop. */
  public Request drivingOn(boolean must) {
    return with(copy -> copy.drivesOn = must);
  }

  /** With a junction from which it must drive on narrowed to the edges that allow that. */
  Request leavable(Network network, Conditions conditions) {
    boolean open =
        drivesOn
            && to.isJunction()
            && from.node() != to.node()
            && from.places().stream().noneMatch(place -> network.to(place.edge()) == to.node());
    Waypoint narrowed = open ? Exits.of(network, conditions).leavable(to) : to;
    return narrowed.equals(to) ? this : with(copy -> copy.to = narrowed);
  }

  /** For the same vehicle, which is at another point at this very moment. */
  public Request startingAt(Waypoint start) {
    return with(copy -> copy.from = start).after(progress.tracker());
  }

  /** For the same vehicle, which is turning from the edge that it is on into another. */
  public Request entering(int edge, List<Integer> trail) {
    return startingAt(Waypoint.on(edge, 0))
        .after(new TripProgress(progress.tracker(), 0, 0, trail));
  }

  public Waypoint to() {
    return to;
  }

  public long atMs() {
    return atMs;
  }

  Waypoint from() {
    return from;
  }

  double budgetS() {
    return budgetS;
  }

  @Nullable VehicleKind kind() {
    return kind;
  }

  Method method() {
    return method;
  }

  /** The route to hold to, for {@link Method#GIVEN}; otherwise empty. */
  int[] edges() {
    return edges;
  }

  TripProgress progress() {
    return progress;
  }

  @Nullable Plan previous() {
    return previous;
  }

  private Request with(Consumer<Request> change) {
    try {
      Request copy = (Request) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }
}
