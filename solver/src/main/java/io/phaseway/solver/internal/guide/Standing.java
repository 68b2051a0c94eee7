package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.HaltOdds;
import io.phaseway.network.internal.match.HaltTuning;
import io.phaseway.network.internal.match.RoadTimes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a trip's halts were, whether fixes or edge events show them. A halt is weighed as
 * traffic, as a stop that nobody planned, and as each stop of the tour. Time that may have been a
 * stop teaches no road, and the stops' odds go to the tour's {@link StopMatcher}.
 */
final class Standing implements RoadTimes {
  private static final HaltTuning TUNING = HaltTuning.DEFAULT;

  private final Trip trip;
  private final PhGraph graph;
  private final long atMs;
  private final @Nullable TourState tour;

  /**
   * The stand in which the vehicle was last seen.
   *
   * @param planned whether one of the trip's own stops explains it best
   */
  record Present(Halt halt, boolean isStop, boolean planned) {}

  private @Nullable Present present;

  /** What the halts have taught of the places where vehicles stop unannounced. */
  final List<Lesson> lessons = new ArrayList<>(0);

  /** For one event, of that instant. */
  Standing(Trip trip, PhGraph graph, long atMs) {
    this.trip = trip;
    this.graph = graph;
    this.atMs = atMs;
    tour = trip.watchesStopsAt(atMs) ? trip.tour : null;
  }

  @Nullable Present present() {
    return present != null && present.halt.nextMs() == atMs ? present : null;
  }

  @Override
  public double expectedS(int edge) {
    return graph.meanS(edge, atMs);
  }

  @Override
  public double delayS(int edge) {
    return expectedS(edge) - graph.allDayS(edge);
  }

  @Override
  public boolean isStop(Halt halt, Network network) {
    HaltOdds odds =
        HaltOdds.of(
            halt, network, this, tour == null ? TUNING.stopsPerKm() : TUNING.unplannedStopsPerKm());
    odds = missedFix(halt) ? new HaltOdds(odds.traffic() * VISITS.losesFix(), odds.stop()) : odds;
    double planned;
    if (tour != null) {
      VisitOdds visits =
          new VisitOdds(tour, halt, odds, tour.hasBegun() ? null : trip.origin, graph);
      tour.matcher.add(visits.candidates());
      planned = visits.planned();
    } else {
      planned = RecurringStops.likelihood(halt, graph);
      // Fixes that are matched again have taught their halts already.
      if (halt.nextMs() == atMs) {
        Optional.ofNullable(RecurringStops.lesson(halt, odds, planned, network))
            .ifPresent(lessons::add);
      }
    }
    Pauses pauses = trip.driving.pauses;
    boolean announced = pauses.isAnnounced(halt.sinceMs(), halt.nextMs());
    boolean stop = odds.isStop(planned) || (announced && trip.gps != null);
    if (stop
        && halt.kind() != Halt.Kind.ANNOUNCED
        && (!halt.partial() || halt.kind() == Halt.Kind.HIDDEN)) {
      pauses.infer(halt);
    }
    if (halt.open() && !halt.partial() && halt.kind() == Halt.Kind.SEEN) {
      present =
          new Present(
              halt, stop, announced || (tour != null && planned > odds.stop() + odds.traffic()));
    }
    return stop;
  }

  /** A tracker that leaves a fix out is more likely switched off than held up. */
  private boolean missedFix(Halt halt) {
    long intervalMs = trip.gps == null ? 0 : trip.gps.trace().intervalMs();
    return halt.kind() == Halt.Kind.HIDDEN
        && intervalMs > 0
        && 2 * (halt.nextMs() - halt.sinceMs()) > 3 * intervalMs;
  }

  @Override
  public void forgetHaltsAfter(long sinceMs) {
    if (tour != null) {
      tour.matcher.remove(each -> each.endMs() > sinceMs && each.kind() != Halt.Kind.ANNOUNCED);
    }
  }
}
