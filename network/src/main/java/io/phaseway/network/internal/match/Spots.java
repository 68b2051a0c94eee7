package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import java.util.ArrayList;
import java.util.List;

/** Collects the places at which a halt may have been, along a way that was driven. */
public final class Spots {
  private static final double SPOT_M = HaltTuning.DEFAULT.spotM();
  private static final int MOST_PER_EDGE = 200;

  /** The metres a second that stand in for an edge's length, or for the time off the roads. */
  static final double TOWN_MS = 8;

  private final Network network;
  private final List<Halt.Spot> spots = new ArrayList<>();
  private double drivingS;

  public Spots(Network network) {
    this.network = network;
  }

  /** An edge's length, also where the network gives only its time. */
  public static double lengthM(Network network, int edge) {
    double lengthM = network.road(edge).lengthM();
    return lengthM > 0 ? lengthM : Math.max(1, TOWN_MS * network.typicalS(edge));
  }

  /** Adds one place on an edge. */
  public Spots at(int edge, double fraction) {
    spots.add(spot(network, edge, fraction, SPOT_M, drivingS));
    return this;
  }

  /** Goes on along a part of an edge, the whole of which takes so long. */
  public Spots along(int edge, double from, double to, double edgeS) {
    double metres = (to - from) * lengthM(network, edge);
    int count = (int) Math.min(MOST_PER_EDGE, Math.ceil(metres / SPOT_M));
    for (int k = 0; k < count; k++) {
      double done = (to - from) * (k + 0.5) / count;
      spots.add(spot(network, edge, from + done, metres / count, drivingS + done * edgeS));
    }
    drivingS += (to - from) * edgeS;
    return this;
  }

  /** Goes straight from one fix to another, where no road is known to join them. */
  Spots across(Fix from, Fix to) {
    double metres = from.distanceM(to.lat(), to.lon());
    int count = (int) Math.min(MOST_PER_EDGE, Math.ceil(metres / SPOT_M));
    for (int k = 0; k < count; k++) {
      double share = (k + 0.5) / count;
      spots.add(
          new Halt.Spot(
              -1,
              0,
              from.lat() + share * (to.lat() - from.lat()),
              from.lon() + share * (to.lon() - from.lon()),
              metres / count,
              share * metres / TOWN_MS));
    }
    drivingS += metres / TOWN_MS;
    return this;
  }

  public List<Halt.Spot> list() {
    return spots;
  }

  public double drivingS() {
    return drivingS;
  }

  private static Halt.Spot spot(
      Network network, int edge, double fraction, double metres, double afterS) {
    if (!network.geographic() || !network.spatialIndex().covers(edge)) {
      return new Halt.Spot(edge, fraction, Double.NaN, Double.NaN, metres, afterS);
    }
    SpatialIndex index = network.spatialIndex();
    SpatialIndex.Projection point = index.pointAtFraction(edge, fraction);
    return new Halt.Spot(edge, fraction, point.lat(), point.lon(), metres, afterS);
  }
}
