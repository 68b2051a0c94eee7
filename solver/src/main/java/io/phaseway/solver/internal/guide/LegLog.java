package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.MatchedEdge;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.plan.PlanOutcomes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a trip's driving into legs, from one stop to the next. Each says whether its vehicle kept to
 * the advice. If it did not, or had none, the leg shows how a plan between its ends comes out.
 */
final class LegLog {
  /** Reports that are further apart hide whatever the vehicle did between them. */
  private static final double LONGEST_GAP_S = 60;

  private final LastAdvice lastAdvice;

  /** Legs that have ended in the present step. They are not stored. */
  private final List<PlanOutcomes.Leg> ended = new ArrayList<>(0);

  private @Nullable Start start;
  private double drivenS;
  private Place last = new Place(-1, 0);
  private long lastMs;

  /** Where a leg began, and what the trip had shown until then. */
  private record Start(Place place, long atMs, double pastS, double pace) {}

  LegLog(LastAdvice lastAdvice) {
    this.lastAdvice = lastAdvice;
  }

  /**
   * Takes the next part of an edge. A stop on it ends the leg before that edge.
   *
   * @param toleratedS how long the vehicle may stand or go unseen while its leg goes on
   */
  void drove(
      PhGraph graph,
      MatchedEdge part,
      Tracker tracker,
      double toleratedS,
      Consumer<Lesson> lessons) {
    boolean stopped = part.pausedMs() > 1000 * toleratedS;
    if (stopped || part.enteredMs() - lastMs > 1000 * Math.max(LONGEST_GAP_S, toleratedS)) {
      end(graph.network(), lessons);
    }
    if (!stopped) {
      if (start == null) {
        start =
            new Start(
                new Place(part.edge(), part.from()),
                part.enteredMs(),
                tracker.pastS(),
                tracker.pace());
      }
      drivenS += (part.to() - part.from()) * graph.meanS(part.edge(), part.enteredMs());
      last = new Place(part.edge(), part.to());
      lastMs = part.exitedMs();
    }
  }

  /** The leg has gone on until an instant, on no edge. */
  void lingeredUntil(long atMs) {
    lastMs = Math.max(lastMs, atMs);
  }

  void end(Network network, Consumer<Lesson> lessons) {
    if (start != null && lastAdvice.wasAdvised()) {
      lessons.accept(new Lesson.AdvisedTrip(drivenS, lastAdvice.followed()));
    }
    // A change of the map may have taken away either end.
    if (start != null && !lastAdvice.followed() && start.place.edge() >= 0 && last.edge() >= 0) {
      ended.add(
          new PlanOutcomes.Leg(
              asAsked(start.place, network),
              asAsked(last, network),
              start.atMs,
              lastMs,
              drivenS,
              start.pastS,
              start.pace));
    }
    start = null;
    drivenS = 0;
  }

  /** Hands over the legs that have ended since the last call. */
  void drain(Consumer<PlanOutcomes.Leg> legs) {
    ended.forEach(legs);
    ended.clear();
  }

  /** A question names a junction or a point, and not the direction in which it is passed. */
  private static Waypoint asAsked(Place place, Network network) {
    int edge = place.edge();
    if (place.fraction() <= 0 || place.fraction() >= 1) {
      return Waypoint.junction(place.fraction() <= 0 ? network.from(edge) : network.to(edge));
    }
    List<Place> places = new ArrayList<>(List.of(place));
    IntStream.range(network.turnStart(edge), network.turnEnd(edge))
        .filter(network::isUTurn)
        .forEach(turn -> places.add(new Place(network.turnTo(turn), 1 - place.fraction())));
    return new Waypoint(-1, places, null);
  }

  void write(ByteWriter out, Network network) {
    out.flag(start != null);
    if (start != null) {
      out.real(drivenS).edge(network, last.edge()).real(last.fraction()).whole(lastMs);
      out.edge(network, start.place.edge()).real(start.place.fraction()).whole(lastMs - start.atMs);
      out.real(start.pastS).real(start.pace);
    }
  }

  void read(ByteReader in, Network network) {
    if (in.version() > 2 && in.flag()) {
      drivenS = in.real();
      last = new Place(in.edge(network), in.real());
      lastMs = in.whole();
      start =
          new Start(
              new Place(in.edge(network), in.real()), lastMs - in.whole(), in.real(), in.real());
    }
  }
}
