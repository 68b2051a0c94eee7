package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;

import io.phaseway.fitting.internal.codec.Fingerprints;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.HaltOdds;
import io.phaseway.network.internal.match.HaltTuning;
import io.phaseway.network.internal.match.Spots;
import org.jspecify.annotations.Nullable;

/**
 * Stops that nobody announces, but that recur at one place. Each edge is learned as if it were a
 * customer, whose vehicles park at one spot for a usual time. Queues end here one day and there the
 * next, and an edge with such a spread has no such spot.
 */
final class RecurringStops {
  private static final HaltTuning TUNING = HaltTuning.DEFAULT;

  private RecurringStops() {}

  /** How well such a stop explains a halt, in the terms of {@link HaltOdds}. */
  static double likelihood(Halt halt, PhGraph graph) {
    double sum = 0;
    int edge = -1;
    ServiceTime usual = null;
    for (Halt.Spot spot : halt.spots()) {
      if (spot.edge() != edge) {
        edge = spot.edge();
        usual = edge < 0 ? null : graph.service(key(edge, graph.network()), TUNING.stopS());
      }
      ServiceTime.Parking parking = usual == null ? null : usual.parking();
      if (usual != null && parking != null && parking.spreadM() <= TUNING.spotM()) {
        double logSd = Math.max(VISITS.leastLogSd(), usual.logSd());
        sum +=
            VISITS.recurs()
                * Door.trust(parking)
                * spot.metres()
                * Door.density(spot, parking, 0)
                * HaltOdds.lasting(
                    halt, halt.seconds(), usual.meanS() * Math.exp(-logSd * logSd / 2), logSd);
      }
    }
    return sum;
  }

  /** What a halt that is over teaches of its place, or null. A stop line is no such place. */
  static @Nullable Lesson lesson(Halt halt, HaltOdds odds, double recurring, Network network) {
    if (halt.kind() != Halt.Kind.SEEN || halt.open() || halt.partial()) {
      return null;
    }
    Halt.Spot spot = halt.spots().get(0);
    // A halt that is only a little odd for traffic is noted too, or no short stop would be found.
    boolean odd = odds.isStop(recurring + odds.stop() / VISITS.caution());
    return odd
            && spot.edge() >= 0
            && (1 - spot.fraction()) * Spots.lengthM(network, spot.edge()) > TUNING.queueM()
        ? new Lesson.Visit(
            key(spot.edge(), network), halt.untilMs(), 0, halt.seconds(), spot.lat(), spot.lon())
        : null;
  }

  private static long key(int edge, Network network) {
    return Fingerprints.of("unannounced", network.edgeId(edge), 0);
  }
}
