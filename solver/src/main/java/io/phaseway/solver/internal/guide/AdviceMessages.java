package io.phaseway.solver.internal.guide;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.policy.Demand;
import org.jspecify.annotations.Nullable;

/** Words a trip's plan, or its end, as advice. */
final class AdviceMessages {
  private AdviceMessages() {}

  /** The plan is null unless the trip is under way in this network. */
  static Advice of(Trip trip, @Nullable Plan plan, Network network) {
    int node = plan == null ? trip.position.node(network) : plan.node();
    int edge = plan == null ? trip.position.edge() : plan.edge();
    Waypoint destination = trip.destination;
    // A vehicle that was first seen past its destination has arrived there, not where it is now.
    if (trip.stage == Trip.Stage.ARRIVED
        && destination != null
        && (edge < 0 || Double.isNaN(destination.fractionOn(network, edge)))) {
      edge = destination.isJunction() ? -1 : destination.places().get(0).edge();
      node = edge < 0 ? destination.node() : network.to(edge);
    }
    long atMs = trip.lastAdvice.atMs;
    Advice.Header header =
        new Advice.Header(
            trip.vehicle(),
            trip.id(),
            trip.lastAdvice.seq,
            atMs,
            network,
            node,
            edge,
            trip.origin,
            destination);
    if (plan != null) {
      return header.of(plan);
    }
    double missed = trip.deadlineMs == Demand.NO_DEADLINE ? Double.NaN : 0;
    return switch (trip.stage) {
      case ARRIVED ->
          header.closing(Advice.ARRIVED, null, atMs <= trip.deadlineMs ? 1 - missed : missed);
      case ENDED -> header.closing(Advice.ENDED, null, Double.NaN);
      case EXPIRED -> header.closing(Advice.ENDED, "expired", Double.NaN);
      default ->
          header.closing(
              Advice.UNREACHABLE,
              "the "
                  + (destination == null
                      ? "destination"
                      : node < 0 ? "vehicle's position" : "kind '" + trip.kind() + "'")
                  + " is no longer in the network",
              missed);
    };
  }
}
