package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.HaltTuning;
import io.phaseway.network.internal.match.Spots;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the halts that edge events, pauses and silence show, and has {@link Standing} weigh them.
 */
final class ReportedHalts {
  private static final double SHORTEST_S = HaltTuning.DEFAULT.shortestS();

  /** Since its last report a vehicle may have driven so many times as fast as is usual. */
  private static final double FASTEST = 2;

  private final Trip trip;
  private final Position position;
  private final PhGraph graph;
  private final Network network;
  private final Standing standing;

  ReportedHalts(Trip trip, PhGraph graph, long atMs) {
    this.trip = trip;
    this.graph = graph;
    position = trip.position;
    network = graph.network();
    standing = new Standing(trip, graph, atMs);
  }

  /** Looks at the time up to an edge event, before that moves the vehicle. */
  void before(Event.OnEdge report, boolean newer) {
    int edge = report.edge();
    boolean driven = report instanceof Event.Traversal;
    double meanS = graph.meanS(edge, report.enteredMs());
    double from = position.isOn(edge) && position.partial ? position.fractionOn(edge) : 0;
    long leftMs =
        position.isOn(edge) && driven
            ? report.atMs() - Math.round(1000 * (1 - from) * meanS)
            : report.enteredMs();
    Pauses pauses = trip.driving.pauses;
    if (newer && pauses.openAt(report.atMs())) {
      // Its resumed was lost, or is yet to come.
      boolean over = driven || pauses.openAt(report.enteredMs());
      paused(pauses.openAt(leftMs) ? leftMs : report.atMs(), !over);
    }
    if (newer && position.place != null) {
      if (!position.onEdge() || position.standing) {
        boolean joined = position.isOn(edge) || position.leadsTo(edge, network);
        at(
            position.place,
            joined ? Halt.Kind.ANNOUNCED : Halt.Kind.SEEN,
            position.atMs,
            leftMs,
            false);
      } else if (!position.isOn(edge) && !position.partial) {
        // A device that sends only progress has ended one edge by entering the next.
        within(position.edge(), position.enteredMs, report.enteredMs(), false);
      }
    }
    if (!(position.isOn(edge) && position.partial) && (driven || newer)) {
      within(edge, report.enteredMs(), report.atMs(), !driven);
    }
  }

  /** The vehicle stands, or stood, at a place. */
  void at(Waypoint place, Halt.Kind kind, long fromMs, long untilMs, boolean open) {
    if (!open && untilMs - fromMs < 1000 * SHORTEST_S) {
      return;
    }
    List<Place> ends = place.ends(network);
    Place end =
        ends.isEmpty()
            ? new Place(network.outEdge(network.outStart(place.node())), 0)
            : ends.get(0);
    tell(
        Halt.between(
            kind, fromMs, untilMs, open, new Spots(network).at(end.edge(), end.fraction()).list()));
  }

  /** The announced pause that is open goes on at this instant, or ends. */
  void paused(long untilMs, boolean open) {
    long fromMs = trip.driving.pauses.openSinceMs();
    if (position.place == null || fromMs == Long.MIN_VALUE || untilMs < fromMs) {
      return;
    }
    // A vehicle that has not yet reported is taken to be at its origin.
    boolean unheard = position.atMs <= trip.startedMs;
    double reachS = unheard ? 0 : FASTEST * (fromMs - position.seenMs) / 1000.0;
    if (!position.onEdge() || reachS < SHORTEST_S) {
      at(
          position.place,
          Halt.Kind.ANNOUNCED,
          position.onEdge() ? fromMs : Math.min(fromMs, position.atMs),
          untilMs,
          open);
    }
    if (reachS >= SHORTEST_S || (reachS > 0 && !position.onEdge())) {
      tell(Halt.between(Halt.Kind.ANNOUNCED, fromMs, untilMs, open, ahead(reachS, fromMs)));
    }
  }

  /** Where the vehicle can have got in so many seconds of driving, up to the next edge's end. */
  private List<Halt.Spot> ahead(double reachS, long atMs) {
    List<Halt.Spot> spots = new ArrayList<>();
    double leftS = reachS;
    if (position.onEdge()) {
      double from = position.fractionOn(position.edge());
      double meanS = graph.meanS(position.edge(), atMs);
      spots.addAll(
          new Spots(network)
              .along(position.edge(), from, Math.min(1, from + reachS / meanS), meanS)
              .list());
      // An edge event would have told of the next edge, where a fix need not.
      leftS = trip.gps == null ? 0 : reachS - (1 - from) * meanS;
    }
    int node = position.node(network);
    for (int k = network.outStart(node); k < network.outEnd(node) && leftS > 0; k++) {
      double meanS = graph.meanS(network.outEdge(k), atMs);
      spots.addAll(
          new Spots(network)
              .along(network.outEdge(k), 0, Math.min(1, leftS / meanS), meanS)
              .list());
    }
    return spots;
  }

  /** The pauses on an edge, and the time there that neither they nor driving explain. */
  private void within(int edge, long enteredMs, long untilMs, boolean open) {
    double meanS = graph.meanS(edge, enteredMs);
    double lostS = trip.driving.pauses.unannouncedS(enteredMs, untilMs) - meanS;
    List<long[]> announced = trip.driving.pauses.within(enteredMs, untilMs);
    if (lostS >= SHORTEST_S || !announced.isEmpty()) {
      List<Halt.Spot> spots = new Spots(network).along(edge, 0, 1, meanS).list();
      announced.forEach(
          pause -> tell(Halt.between(Halt.Kind.ANNOUNCED, pause[0], pause[1], false, spots)));
      tell(Halt.hidden(enteredMs, untilMs, (untilMs - enteredMs) / 1000.0 - lostS, open, spots));
    }
  }

  private void tell(Halt halt) {
    if (halt.seconds() >= (halt.open() && halt.kind() != Halt.Kind.HIDDEN ? 0 : SHORTEST_S)) {
      standing.isStop(halt, network);
    }
  }
}
