package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.SpatialIndex.Projection;
import io.phaseway.network.internal.manoeuvre.EdgeCourses;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.rules.VehicleKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns what users call a place, a node id or a position, into a waypoint. Thread-safe. */
public final class Places {
  private static final int MAX_DISTANCE_M = 1000;

  /** Most points lie this near a road, and a small search is much the cheaper. */
  private static final double FIRST_SEARCH_M = 150;

  /** A street this much further off is still preferred to a tunnel, a bridge or a motorway. */
  private static final double NO_STOPPING_M = 100;

  /** A driver walks this much further sooner than use a road that cannot be reached and left. */
  private static final double WALK_M = 200;

  /** A vehicle nears a point at a speed between these, as the crow flies. */
  private static final double FASTEST_MS = 20;

  private static final double SLOWEST_MS = 5;

  /** The most that a heading counts against a road: more than a dual carriageway is wide. */
  private static final double WRONG_HEADING_M = 50;

  /** A point this near a junction is that junction. */
  private static final double AT_JUNCTION_M = 5;

  /** Six decimals of a degree do not tell on which side of a line a nearer point lies. */
  private static final double ON_THE_LINE_M = 0.2;

  /** The two directions of one road are drawn no further apart than this. */
  private static final double SAME_ROAD_M = 10;

  /** A part this large is a town of its own, not a car park cut off from the roads around it. */
  private static final int TOWN_EDGES = 1000;

  private static final String DEGREES = "\\s*([-+]?\\d{1,9}(?:\\.\\d{1,30})?)\\s*";
  private static final Pattern POSITION =
      Pattern.compile(DEGREES + "," + DEGREES + "(?:," + DEGREES + ")?");

  private final Network network;
  private final VehicleKind kind;
  private final VehicleKind unlimited;
  private final Map<KindRules.State, Components> parts;
  private final @Nullable Departure departure;

  private record Departure(@Nullable Waypoint origin, long atMs) {}

  /** The places where the default kind of vehicle may stop. */
  public Places(Network network) {
    this(network, network.rules().car(), Collections.synchronizedMap(new WeakHashMap<>()), null);
  }

  private Places(
      Network network,
      VehicleKind kind,
      Map<KindRules.State, Components> parts,
      @Nullable Departure departure) {
    this.network = network;
    this.kind = kind;
    unlimited = VehicleKind.unlimited(kind.vehicleClass());
    this.parts = parts;
    this.departure = departure;
  }

  /** The places where another kind may stop. */
  public Places of(VehicleKind other) {
    return new Places(network, other, parts, departure);
  }

  /** The places to drive to at an hour, with the roads that are closed then avoided. */
  public Places at(long atMs) {
    return reachedFrom(null, atMs);
  }

  /** The same for the hour at which a vehicle that sets off now from an origin would get there. */
  public Places reachedFrom(@Nullable Waypoint origin, long atMs) {
    return new Places(network, kind, parts, new Departure(origin, atMs));
  }

  /** The junction with this id, else the point of a text {@code LAT,LON[,HEADING]}. */
  public Waypoint locate(String place) {
    return locate(place, Side.ANY);
  }

  /** The same, with a point narrowed as by {@link #onSide}. */
  public Waypoint locate(String place, Side side) {
    Matcher position = POSITION.matcher(place);
    if (network.nodeIndex(place) >= 0 || !position.matches()) {
      return Waypoint.junction(network.requireNode(place));
    }
    double lat = Double.parseDouble(position.group(1));
    double lon = Double.parseDouble(position.group(2));
    double heading = position.group(3) == null ? Double.NaN : Double.parseDouble(position.group(3));
    return onSide(locate(lat, lon, heading), lat, lon, side);
  }

  /**
   * Narrows a located point to the direction of its road that has the address at {@code lat, lon}
   * on the given side of the vehicle. A junction, a one-way street and an address on the road's own
   * line leave no choice, and stay as they are.
   */
  public Waypoint onSide(Waypoint located, double lat, double lon, Side side) {
    if (side == Side.ANY || located.places().size() < 2) {
      return located;
    }
    boolean left =
        EdgeCourses.of(network).keepsLeft(located.places().get(0).edge()) == (side == Side.KERB);
    SpatialIndex index = network.spatialIndex();
    for (Place place : located.places()) {
      Projection on = index.pointAtFraction(place.edge(), place.fraction());
      if (on.toTheRightM(lat, lon) * (left ? -1 : 1) > ON_THE_LINE_M) {
        double offM = Geometry.distanceM(lon, lat, on.lon(), on.lat(), true);
        return new Waypoint(
            -1, List.of(place), new Waypoint.Snap(on.lat(), on.lon(), on.edge(), offM));
      }
    }
    return located;
  }

  /**
   * The nearest point where one may stop, on a road that can reach and be reached from the network
   * at large.
   *
   * @param heading degrees clockwise from north; NaN if either direction serves
   */
  public Waypoint locate(double lat, double lon, double heading) {
    String point = "the point " + lat + "," + lon;
    if (!network.geographic()) {
      throw new BadInputException(
          point + " cannot be placed: the network has no latitudes and longitudes; use a node id");
    }
    if (heading < 0 || heading > 360) {
      throw new BadInputException(
          point + " has the heading " + heading + ", which is not between 0 and 360");
    }
    boolean valid = Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
    Waypoint found = valid ? find(lat, lon, heading) : null;
    if (found != null) {
      return found;
    }
    if (!valid) {
      throw new BadInputException(point + " is not a latitude and a longitude, in that order");
    }
    boolean swapped = Math.abs(lon) <= 90 && find(/* lat= */ lon, /* lon= */ lat, heading) != null;
    throw new BadInputException(
        "%s is more than %d m from any connected road%s"
            .formatted(point, MAX_DISTANCE_M, swapped ? "; latitude comes first" : ""));
  }

  /**
   * For a question that is only asked of junctions: the one named, or the nearer end of a point's
   * road.
   */
  public int junction(String text) {
    Waypoint waypoint = locate(text);
    if (waypoint.isJunction()) {
      return waypoint.node();
    }
    Place place = waypoint.places().get(0);
    return place.fraction() < 0.5 ? network.from(place.edge()) : network.to(place.edge());
  }

  private @Nullable Waypoint find(double lat, double lon, double heading) {
    List<KindRules.State> hours = hours(lat, lon);
    for (double radiusM : new double[] {FIRST_SEARCH_M, MAX_DISTANCE_M}) {
      List<Projection> near = connected(lat, lon, radiusM);
      Predicate<Projection> serves =
          hours.stream().map(rules -> serving(near, rules)).reduce(Predicate::and).orElseThrow();
      ToDoubleFunction<Projection> costM = p -> costM(p, heading) + (serves.test(p) ? 0 : WALK_M);
      // Rounding lets the file's order settle between the two directions of a road.
      Projection best =
          near.stream()
              .min(
                  Comparator.comparingLong(
                          (Projection p) -> Math.round(100 * costM.applyAsDouble(p)))
                      .thenComparingInt(Projection::edge))
              .orElse(null);
      if (best != null && (radiusM == MAX_DISTANCE_M || costM.applyAsDouble(best) <= radiusM)) {
        return on(best, Double.isNaN(heading) ? near : List.of(), lat, lon);
      }
    }
    return null;
  }

  /**
   * The waypoint where the position {@code lat, lon} comes nearest to an edge, with the road's
   * other direction if that is among the {@code others}.
   */
  public Waypoint on(Projection best, List<Projection> others, double lat, double lon) {
    SpatialIndex index = network.spatialIndex();
    double lengthM = index.lengthM(best.edge());
    if (Math.min(best.alongM(), lengthM - best.alongM()) <= AT_JUNCTION_M) {
      boolean atStart = best.alongM() < lengthM / 2;
      Projection end = index.pointAtFraction(best.edge(), atStart ? 0 : 1);
      double offM = Geometry.distanceM(lon, lat, end.lon(), end.lat(), true);
      return new Waypoint(
          atStart ? network.from(best.edge()) : network.to(best.edge()),
          List.of(),
          new Waypoint.Snap(end.lat(), end.lon(), best.edge(), offM));
    }
    List<Projection> directions = new ArrayList<>(List.of(best));
    others.stream().filter(other -> isOpposite(best, other)).findFirst().ifPresent(directions::add);
    return new Waypoint(
        -1,
        directions.stream()
            .map(p -> new Place(p.edge(), index.fraction(p.edge(), p.alongM())))
            .toList(),
        new Waypoint.Snap(best.lat(), best.lon(), best.edge(), best.offM()));
  }

  /** The rules at the earliest and the latest moment at which the vehicle may be at a point. */
  private List<KindRules.State> hours(double lat, double lon) {
    KindRules rules = network.rules().of(kind);
    Departure leaving = departure;
    if (leaving == null) {
      return List.of(rules.untimed());
    }
    double[] from =
        leaving.origin == null ? new double[] {lat, lon} : leaving.origin.latLon(network);
    double metres = Geometry.distanceM(from[1], from[0], lon, lat, true);
    return DoubleStream.of(FASTEST_MS, SLOWEST_MS)
        .mapToObj(speed -> rules.at(leaving.atMs + Math.round(1000 * metres / speed)))
        .distinct()
        .toList();
  }

  /** By class alone: an address far behind a low bridge is unreachable, not somewhere else. */
  private List<Projection> connected(double lat, double lon, double radiusM) {
    KindRules.State own = network.rules().of(kind).untimed();
    KindRules.State rules = network.rules().of(unlimited).untimed();
    List<Projection> open =
        network.spatialIndex().near(lat, lon, radiusM).stream()
            .filter(p -> !network.isFerry(p.edge()) && !own.closed(p.edge()))
            .toList();
    Predicate<Projection> serves = serving(open, rules);
    return open.stream().filter(serves).toList();
  }

  /**
   * Whether one can drive from the network at large to an edge, and back. On a small map, where the
   * ways round a block in the two senses may never meet, it is enough that the other direction can.
   */
  private Predicate<Projection> serving(List<Projection> near, KindRules.State rules) {
    Components known = parts.computeIfAbsent(rules, this::parts);
    // In a network without any round trip every edge is a largest part.
    int enough = Math.min(known.largestSize(), TOWN_EDGES);
    return p ->
        !rules.closed(p.edge())
            && (known.sizeAround(p.edge()) >= enough
                || (enough < TOWN_EDGES
                    && near.stream()
                        .anyMatch(
                            other ->
                                isOpposite(p, other) && known.sizeAround(other.edge()) >= enough)));
  }

  private double costM(Projection p, double heading) {
    boolean noStopping =
        network.structure(p.edge()) != Structure.GROUND
            || network.road(p.edge()).roadClass().startsWith("motorway");
    double against = Double.isNaN(heading) ? 0 : Geometry.angle(heading, p.bearing()) / 180;
    return p.offM() + (noStopping ? NO_STOPPING_M : 0) + WRONG_HEADING_M * against * against;
  }

  private boolean isOpposite(Projection one, Projection other) {
    return one.edge() != other.edge()
        && network.from(one.edge()) == network.to(other.edge())
        && network.to(one.edge()) == network.from(other.edge())
        && Geometry.angle(one.bearing(), other.bearing()) > 90
        && Geometry.distanceM(one.lon(), one.lat(), other.lon(), other.lat(), true) <= SAME_ROAD_M;
  }

  private Components parts(KindRules.State rules) {
    IntPredicate open = turn -> !rules.banned(turn) && !rules.closed(network.turnTo(turn));
    IntPredicate deadEnd =
        edge ->
            IntStream.range(network.turnStart(edge), network.turnEnd(edge))
                .noneMatch(
                    turn ->
                        open.test(turn)
                            && !network.isUTurn(turn)
                            && !rules.local(network.turnTo(turn)));
    return new Components(
        network,
        turn ->
            open.test(turn) && (!network.isUTurn(turn) || deadEnd.test(network.turnFrom(turn))));
  }
}
