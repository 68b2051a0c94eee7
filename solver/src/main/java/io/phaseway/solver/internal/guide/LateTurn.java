package io.phaseway.solver.internal.guide;

import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.match.MatchedPosition;
import io.phaseway.network.internal.match.StandTuning;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps advice drivable: a vehicle that is about to enter a junction is past choosing there. */
final class LateTurn {
  private static final double STRAIGHT_DEGREES = 45;

  private LateTurn() {}

  /**
   * The edge that the vehicle will take whatever the new plan says: the one that it was last told,
   * else the one straight on. It is -1 if the plan agrees with that, or there is still time to
   * turn.
   */
  static int committedEdge(Trip trip, @Nullable Plan last, Plan plan, Situation situation) {
    MatchedPosition at = trip.matchedPosition();
    if (at == null
        || at.offRoad()
        || at.edge() != plan.edge()
        || plan.route().length == 0
        || plan.waits()
        || at.speedKmh() < StandTuning.DEFAULT.movingKmh()) {
      return -1;
    }
    Network network = situation.graph().network();
    if ((1 - at.fraction()) * network.spatialIndex().lengthM(at.edge())
        > GpsTuning.GPS.reactionS() * at.speedKmh() / 3.6) {
      return -1;
    }
    int told =
        last == null
            ? -1
            : IntStream.concat(IntStream.of(last.edge()), Arrays.stream(last.route()))
                .filter(edge -> edge >= 0 && network.turn(at.edge(), edge) >= 0)
                .findFirst()
                .orElse(-1);
    int edge = told >= 0 ? told : straightOn(network, at.edge());
    if (edge < 0 || edge == plan.route()[0]) {
      return -1;
    }
    // A turn that is closed to this vehicle is never advised, however late.
    Conditions conditions = situation.forKind(trip.kindIn(network), trip.eventMs).conditions();
    return Exits.of(network, conditions).allows(at.edge(), new int[] {edge}) ? edge : -1;
  }

  /** The request of a vehicle that is entering the edge. */
  static Request onto(int edge, Trip trip, Request request, Network network) {
    KindRules rules = network.rules().of(trip.kindIn(network));
    return request.entering(edge, rules.extend(trip.position.trail, edge));
  }

  private static int straightOn(Network network, int edge) {
    SpatialIndex index = network.spatialIndex();
    int straightest = -1;
    double least = STRAIGHT_DEGREES;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      int next = network.turnTo(turn);
      double angle =
          index.covers(next)
              ? Geometry.angle(index.lastBearing(edge), index.firstBearing(next))
              : 180;
      if (angle < least) {
        least = angle;
        straightest = next;
      }
    }
    return straightest;
  }
}
