package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.solver.internal.policy.WaypointCodec;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a vehicle is. Reports may come in any order; only a newer one moves it. */
final class Position {
  /**
   * A junction at a standing start, else a point of an edge or its end. Null if it is not known.
   */
  @Nullable Waypoint place;

  /** Whether it is still where its trip was announced from. */
  boolean standing;

  /** When it entered the edge, when it was at {@code place}, and when it last reported. */
  long enteredMs = Long.MIN_VALUE;

  long seenMs = Long.MIN_VALUE;
  long atMs = Long.MIN_VALUE;

  /** The time of the last report from before this edge. */
  private long earlierMs = Long.MIN_VALUE;

  /**
   * Whether the trip began part of the way along this edge, so that its time there teaches nothing.
   */
  boolean partial;

  /**
   * Its last edges, the present one included, while they are the start of a banned sequence;
   * otherwise empty.
   */
  List<Integer> trail = List.of();

  /** The edge that it is on or at the end of, or -1. */
  int edge() {
    return place == null || place.isJunction() ? -1 : place.places().get(0).edge();
  }

  /** The junction that it is at or approaching, or -1. */
  int node(Network network) {
    return place == null ? -1 : place.isJunction() ? place.node() : network.to(edge());
  }

  /** Whether it has yet to reach the end of an edge. */
  boolean onEdge() {
    return place != null && !place.isJunction() && place.places().get(0).fraction() < 1;
  }

  /** How far it has got along an edge whose end it has yet to reach; NaN if it is not on it. */
  double fractionOn(int edge) {
    for (Place each : places()) {
      if (each.edge() == edge && each.fraction() < 1) {
        return each.fraction();
      }
    }
    return Double.NaN;
  }

  boolean isOn(int edge) {
    return !Double.isNaN(fractionOn(edge));
  }

  /** Whether an edge leaves the junction ahead. */
  boolean leadsTo(int edge, Network network) {
    for (Place each : places()) {
      if (network.to(each.edge()) == network.from(edge)) {
        return true;
      }
    }
    return place != null && place.node() == network.from(edge);
  }

  /** Both directions of the road while it stands at a point with no heading. */
  List<Place> places() {
    return place == null ? List.of() : place.places();
  }

  /** Whether the vehicle was already driving at that instant. */
  boolean movedSince(long instantMs) {
    return place != null && (atMs > instantMs || (!standing && enteredMs >= instantMs));
  }

  void start(Waypoint origin, long instantMs) {
    place = origin;
    trail = List.of();
    standing = true;
    partial = onEdge();
    enteredMs = instantMs;
    seenMs = instantMs;
    atMs = instantMs;
    earlierMs = instantMs;
  }

  /** Notes the edge that the vehicle is about to be moved to. */
  void enter(int edge, KindRules rules) {
    if (edge != edge() && edge() >= 0 && rules.watchesAny()) {
      List<Integer> longer = rules.extend(trail.isEmpty() ? List.of(edge()) : trail, edge);
      trail = longer.size() > 1 ? longer : List.of();
    }
  }

  void move(Event.OnEdge report) {
    double before = fractionOn(report.edge());
    if (Double.isNaN(before)) {
      partial = false;
      earlierMs = Math.min(atMs, report.enteredMs());
    }
    // Without a fraction it is known only that the vehicle has gone on from where it was last seen.
    if (!Double.isNaN(report.fraction())) {
      place = Waypoint.on(report.edge(), report.fraction());
      seenMs = report.atMs();
    } else {
      place = Waypoint.on(report.edge(), Double.isNaN(before) ? 0 : before);
      seenMs = before > 0 ? Math.max(seenMs, report.enteredMs()) : report.enteredMs();
    }
    standing = false;
    enteredMs = report.enteredMs();
    atMs = report.atMs();
  }

  /**
   * Whether a report is newer. Clocks are coarse, so among equal times the order of the roads
   * decides.
   */
  boolean precedes(Event.OnEdge report, Network network) {
    int edge = report.edge();
    boolean next = leadsTo(edge, network);
    if (next && outvotedBy(report, network)) {
      return true;
    }
    if (report instanceof Event.Traversal) {
      return report.atMs() > atMs
          || (onEdge()
              ? report.enteredMs() > enteredMs || (isOn(edge) && report.atMs() >= enteredMs)
              : report.atMs() == atMs && next);
    }
    if (report.atMs() > atMs) {
      return onEdge() || edge != edge() || report.enteredMs() > enteredMs;
    }
    return report.atMs() == atMs
        ? report.enteredMs() >= enteredMs && (next || (standing && isOn(edge)))
        : report.enteredMs() > enteredMs && next;
  }

  /**
   * Whether a report of the next edge shows that this position was dated too late: it fits the
   * report before, and is not of the way here.
   */
  private boolean outvotedBy(Event.OnEdge report, Network network) {
    return !standing
        && atMs > report.atMs() + TUNING.aheadMs()
        && report.enteredMs() >= earlierMs
        && earlierMs > Long.MIN_VALUE
        && network.to(report.edge()) != network.from(edge());
  }

  void write(ByteWriter out, Network network) {
    WaypointCodec.write(out, network, place);
    out.flag(standing).flag(partial).whole(enteredMs).whole(seenMs).whole(atMs).whole(earlierMs);
    out.count(trail.size());
    trail.forEach(edge -> out.edge(network, edge));
  }

  void read(ByteReader in, Network network) {
    place = WaypointCodec.read(in, network);
    if (in.version() == 1) {
      // A junction, the edge that leads there, and whether the vehicle is still on it.
      int edge = in.edge(network);
      boolean onEdge = in.flag();
      standing = place == null || edge < 0 || network.to(edge) != place.node();
      place = standing ? place : Waypoint.on(edge, onEdge ? 0 : 1);
      enteredMs = in.whole();
      atMs = in.whole();
      seenMs = onEdge ? enteredMs : atMs;
      return;
    }
    standing = in.flag();
    partial = in.flag();
    enteredMs = in.whole();
    seenMs = in.whole();
    atMs = in.whole();
    earlierMs = in.whole();
    trail = IntStream.range(0, in.count()).mapToObj(k -> in.edge(network)).toList();
    trail = trail.contains(-1) ? List.of() : trail;
  }
}
