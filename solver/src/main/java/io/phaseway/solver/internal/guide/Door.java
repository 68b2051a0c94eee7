package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;

import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.Spots;
import io.phaseway.solver.internal.tour.Stop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where vehicles stand for one stop: near its door on foot, and where they have stood before. */
final class Door {
  private final Network network;
  private final Stop stop;
  private final double offM;
  private final double[] onRoad;

  /** The roads that the door lies on, and the walk to each junction within reach. */
  private final List<Place> roads = new ArrayList<>();

  private final Map<Integer, Double> walksM = new HashMap<>();

  private boolean searched;

  Door(Stop stop, Network network) {
    this.network = network;
    this.stop = stop;
    Waypoint.Snap snap = stop.place().snap();
    offM = snap == null ? 0 : snap.offM();
    onRoad = snap == null ? stop.place().latLon(network) : new double[] {snap.lat(), snap.lon()};
  }

  /** A quick test of whether any of the spots, which are so many metres in all, can be in reach. */
  boolean isNear(List<Halt.Spot> spots, double metres) {
    double straightM = straightM(spots.get(0));
    if (!Double.isNaN(straightM)) {
      return straightM <= metres + VISITS.reachM();
    }
    return spots.stream()
        .anyMatch(
            spot ->
                spot.edge() >= 0
                    && (network.from(spot.edge()) == stop.place().node()
                        || !Double.isNaN(stop.place().fractionOn(network, spot.edge()))));
  }

  /** The walk from a spot: the straight line, unless the way along the roads is much longer. */
  double walkM(Halt.Spot spot) {
    double straightM = straightM(spot);
    if (spot.edge() < 0 || straightM > VISITS.reachM()) {
      return straightM;
    }
    return Double.isNaN(straightM)
        ? alongRoadsM(spot)
        : Math.max(straightM, alongRoadsM(spot) - VISITS.cornerM());
  }

  /** The chance, for each metre of road, that a vehicle which serves the stop stands at a spot. */
  double density(Halt.Spot spot, double walkM, ServiceTime.@Nullable Parking parking) {
    double straightM = straightM(spot);
    if (Double.isNaN(straightM)) {
      return usual(walkM);
    }
    double usual =
        usual(walkM) * (isOwnRoad(spot) ? 1 : VISITS.otherRoad())
            + VISITS.acrossBarrier() * usual(straightM);
    if (parking == null) {
      return usual;
    }
    double barrierM = straightM > VISITS.reachM() ? 0 : walkM - straightM;
    return (1 - trust(parking)) * usual + trust(parking) * density(spot, parking, barrierM);
  }

  /**
   * The same chance around a known space, for a spot whose walk is so much longer than it looks.
   */
  static double density(Halt.Spot spot, ServiceTime.Parking parking, double barrierM) {
    double walkM = metres(spot, parking.lat(), parking.lon()) + barrierM;
    return laplace(walkM, Math.hypot(VISITS.doorM(), parking.spreadM()));
  }

  /** How far the spaces seen so far foretell the next: by half after one visit, 0.9 after three. */
  static double trust(ServiceTime.Parking parking) {
    return 1 - 1 / (1 + parking.visits() * parking.visits());
  }

  /** Whether a spot is on the door's road, in either direction, or as near as a fix is exact. */
  private boolean isOwnRoad(Halt.Spot spot) {
    if (spot.edge() < 0 || straightM(spot) <= 2 * VISITS.doorM()) {
      return true;
    }
    int from = network.from(spot.edge());
    int to = network.to(spot.edge());
    return roads().stream()
        .map(Place::edge)
        .anyMatch(
            edge -> edge == spot.edge() || (network.from(edge) == to && network.to(edge) == from));
  }

  private List<Place> roads() {
    if (roads.isEmpty()) {
      roads.addAll(stop.place().ends(network));
      if (!Double.isNaN(stop.details().lat())) {
        // A door between two roads may belong to the one that is a little further away.
        SpatialIndex index = network.spatialIndex();
        index
            .near(stop.details().lat(), stop.details().lon(), offM + VISITS.doorM())
            .forEach(
                near ->
                    roads.add(new Place(near.edge(), index.fraction(near.edge(), near.alongM()))));
      }
    }
    return roads;
  }

  private double usual(double walkM) {
    // The further a door is from its road, the less sure it is where one stops for it.
    return VISITS.atDoor() * laplace(walkM, Math.hypot(VISITS.doorM(), offM / 2))
        + (1 - VISITS.atDoor()) * laplace(walkM, VISITS.furtherM());
  }

  private static double laplace(double metres, double meanM) {
    return Math.exp(-metres / meanM) / (2 * meanM);
  }

  /** From the door or its place on the road; NaN where the network has no degrees. */
  private double straightM(Halt.Spot spot) {
    double roadM = metres(spot, onRoad[0], onRoad[1]);
    double doorM = metres(spot, stop.details().lat(), stop.details().lon());
    return doorM < roadM ? doorM : roadM;
  }

  private static double metres(Halt.Spot spot, double lat, double lon) {
    return Geometry.flatM(spot.lat() - lat, spot.lon() - lon, Math.cos(Math.toRadians(lat)));
  }

  private double alongRoadsM(Halt.Spot spot) {
    double lengthM = Spots.lengthM(network, spot.edge());
    for (Place place : stop.place().places()) {
      if (place.edge() == spot.edge()) {
        return Math.abs(place.fraction() - spot.fraction()) * lengthM;
      }
    }
    if (!searched) {
      search();
    }
    double leastM =
        Math.min(
            walkM(network.from(spot.edge())) + spot.fraction() * lengthM,
            walkM(network.to(spot.edge())) + (1 - spot.fraction()) * lengthM);
    for (Place road : roads) {
      if (road.edge() == spot.edge()) {
        leastM = Math.min(leastM, Math.abs(road.fraction() - spot.fraction()) * lengthM);
      }
    }
    return leastM;
  }

  private double walkM(int node) {
    return walksM.getOrDefault(node, Double.POSITIVE_INFINITY);
  }

  /** Dijkstra's search in which every road may be walked both ways. */
  private void search() {
    searched = true;
    EdgeQueue queue = new EdgeQueue();
    if (stop.place().isJunction()) {
      queue.push(stop.place().node(), 0);
    }
    for (Place road : roads()) {
      double lengthM = Spots.lengthM(network, road.edge());
      queue.push(network.from(road.edge()), road.fraction() * lengthM);
      queue.push(network.to(road.edge()), (1 - road.fraction()) * lengthM);
    }
    while (!queue.isEmpty() && queue.topKey() <= VISITS.reachM() + VISITS.cornerM()) {
      double walkedM = queue.topKey();
      int node = queue.pop();
      if (walksM.putIfAbsent(node, walkedM) == null) {
        for (int k = network.outStart(node); k < network.outEnd(node); k++) {
          int edge = network.outEdge(k);
          queue.push(network.to(edge), walkedM + Spots.lengthM(network, edge));
        }
        for (int k = network.inStart(node); k < network.inEnd(node); k++) {
          int edge = network.inEdge(k);
          queue.push(network.from(edge), walkedM + Spots.lengthM(network, edge));
        }
      }
    }
  }
}
