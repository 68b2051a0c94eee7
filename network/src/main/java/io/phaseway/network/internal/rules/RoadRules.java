package io.phaseway.network.internal.rules;

import ch.poole.openinghoursparser.Holiday;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network's rules for all vehicles, with the fleet's kinds and time zone. Safe for several
 * threads.
 */
public final class RoadRules {
  private final Network network;
  private final Given given;
  private final Map<VehicleKind, KindRules> byKind = new ConcurrentHashMap<>();
  private final VehicleKind car;
  private final BitSet parts = new BitSet();
  private volatile @Nullable KindRules carRules;

  /** Rules on driving two or more edges in a row. */
  public record TurnRules(List<Integer> edges, List<RoadRule> rules) {}

  /**
   * What files give.
   *
   * @param wholes for an edge that is only a part of another, that other
   * @param region null unless the user has named one
   */
  public record Given(
      Map<Integer, List<RoadRule>> edges,
      List<TurnRules> turns,
      Map<Integer, Integer> wholes,
      Map<String, VehicleKind> kinds,
      ZoneId zone,
      @Nullable Region region) {}

  public RoadRules(Network network, Given given) {
    this.network = network;
    this.given = given;
    given.wholes.keySet().forEach(parts::set);
    car = given.kinds.getOrDefault(VehicleKind.CAR.name(), VehicleKind.CAR);
  }

  public Given given() {
    return given;
  }

  public List<RoadRule> on(int edge) {
    return given.edges.getOrDefault(edge, List.of());
  }

  /**
   * The edge of which this one is a part, or itself. Where a road joins in the middle of an edge
   * whose id must stay, parts of that edge lead to and from the road.
   */
  public int whole(int edge) {
    return parts.get(edge) ? given.wholes.getOrDefault(edge, edge) : edge;
  }

  /** Whether any rule depends on the time. */
  public boolean hasHours() {
    return hours().findAny().isPresent();
  }

  public boolean namesPublicHolidays() {
    return hours().anyMatch(each -> each.names(Holiday.Type.PH));
  }

  private Stream<OpeningHours> hours() {
    return Stream.concat(given.edges.values().stream(), given.turns.stream().map(TurnRules::rules))
        .flatMap(List::stream)
        .flatMap(RoadRule::hours);
  }

  /** The one that the user has named, else the country of the time zone. */
  public Region region() {
    return given.region != null ? given.region : Region.of(given.zone);
  }

  /** The sun is seen from the first junction. */
  private Almanac almanac() {
    boolean placed = network.geographic() && network.nodeCount() > 0;
    return new Almanac(
        given.zone,
        region(),
        placed ? network.y(0) : Double.NaN,
        placed ? network.x(0) : Double.NaN);
  }

  /** The default kind. */
  public VehicleKind car() {
    return car;
  }

  /** The fleet's kinds, the car first. */
  public List<VehicleKind> kinds() {
    return Stream.concat(Stream.of(car), given.kinds.values().stream()).distinct().toList();
  }

  /** The kind of this name, in any letter case, or null. */
  public @Nullable VehicleKind find(String name) {
    String key = name.strip().toLowerCase(Locale.ROOT);
    return key.equals(car.name()) ? car : given.kinds.get(key);
  }

  /** The same, with null for the default; an unknown name is bad input. */
  public VehicleKind kind(@Nullable String name) {
    VehicleKind kind = name == null ? car : find(name);
    if (kind == null) {
      throw new BadInputException(
          "unknown vehicle kind %s; the kinds are %s, and --vehicle-kinds adds more"
              .formatted(
                  Limits.quote(String.valueOf(name)),
                  kinds().stream().map(VehicleKind::name).collect(Collectors.joining(", "))));
    }
    return kind;
  }

  /** The rules that bind one kind, worked out when they are first asked for. */
  public KindRules of(VehicleKind kind) {
    KindRules known = carRules;
    if (known != null && kind.equals(car)) {
      return known;
    }
    KindRules rules =
        byKind.computeIfAbsent(kind, key -> new KindRules(network, given, key, almanac()));
    if (kind.equals(car)) {
      carRules = rules;
    }
    return rules;
  }
}
