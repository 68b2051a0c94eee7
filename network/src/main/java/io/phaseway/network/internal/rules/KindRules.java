package io.phaseway.network.internal.rules;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.PlaceNames;
import io.phaseway.network.internal.rules.RoadRule.Effect;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of a network that bind one kind of vehicle. Safe for several threads. */
public final class KindRules {
  /** A road counts as one for local traffic from this long before its hours begin. */
  private static final long LOCAL_AHEAD_MS = 3_600_000;

  /** Questions about other days must not displace the present. */
  private static final int KEPT_STATES = 16;

  private final Network network;
  private final RoadRules.Given given;
  private final VehicleKind kind;
  private final BitSet closed = new BitSet();
  private final BitSet local = new BitSet();
  private final BitSet banned = new BitSet();
  private final Map<Integer, Schedule> edgeHours = new HashMap<>();
  private final Map<Integer, Schedule> localHours = new HashMap<>();
  private final Map<Integer, Schedule> turnHours = new HashMap<>();
  private final Map<Integer, List<Sequence>> sequences = new HashMap<>();
  private final Map<Integer, Double> speedsKmh = new HashMap<>();
  private final BitSet watched = new BitSet();
  private final BitSet continuing = new BitSet();
  private final State untimed;
  private final Deque<Period> periods = new ConcurrentLinkedDeque<>();

  /** Three or more edges that may not be driven in a row: always, or at these hours. */
  public record Sequence(List<Integer> edges, @Nullable Schedule hours) {}

  /**
   * What is closed, banned or for local traffic at one time. The same object for the same state.
   */
  public final class State {
    private final BitSet closedEdges;
    private final BitSet localEdges;
    private final BitSet bannedTurns;

    private State(BitSet closedEdges, BitSet localEdges, BitSet bannedTurns) {
      this.closedEdges = closedEdges;
      this.localEdges = localEdges;
      this.bannedTurns = bannedTurns;
    }

    public KindRules rules() {
      return KindRules.this;
    }

    public boolean closed(int edge) {
      return closedEdges.get(edge);
    }

    public boolean local(int edge) {
      return localEdges.get(edge);
    }

    public boolean banned(int turn) {
      return bannedTurns.get(turn);
    }

    private boolean sameAs(State other) {
      return closedEdges.equals(other.closedEdges)
          && localEdges.equals(other.localEdges)
          && bannedTurns.equals(other.bannedTurns);
    }
  }

  /** A state and how long it lasts, with the same state less its closures by the hour. */
  private record Period(long fromMs, long toMs, State state, State open) {}

  KindRules(Network network, RoadRules.Given given, VehicleKind kind, Almanac almanac) {
    this.network = network;
    this.given = given;
    this.kind = kind;
    Map<List<RoadRule>, Schedule> shared = new HashMap<>();
    Function<List<RoadRule>, Schedule> hours =
        rules -> shared.computeIfAbsent(rules, key -> new Schedule(key, almanac));
    given.edges().forEach((edge, rules) -> addEdge(edge, rules, hours));
    given.turns().forEach(turn -> addTurn(turn, hours));
    for (int edge = 0; kind.avoidsFerries() && edge < network.edgeCount(); edge++) {
      closed.set(edge, closed.get(edge) || network.isFerry(edge));
    }
    untimed = new State(closed, local, banned);
  }

  private void addEdge(int edge, List<RoadRule> rules, Function<List<RoadRule>, Schedule> hours) {
    binding(rules, Effect.SPEED).forEach(rule -> speedsKmh.merge(edge, rule.kmh(), Math::min));
    List<RoadRule> closing = closing(rules);
    List<RoadRule> limiting = binding(rules, Effect.LOCAL);
    if (isAlways(closing)) {
      closed.set(edge);
      return;
    }
    if (!closing.isEmpty()) {
      edgeHours.put(edge, hours.apply(closing));
      watched.set(edge);
    }
    if (isAlways(limiting)) {
      local.set(edge);
    } else if (!limiting.isEmpty()) {
      localHours.put(edge, hours.apply(limiting));
    }
  }

  private void addTurn(RoadRules.TurnRules turn, Function<List<RoadRule>, Schedule> hours) {
    List<RoadRule> closing = closing(turn.rules());
    List<Integer> edges = turn.edges();
    int first = network.turn(edges.get(0), edges.get(1));
    if (closing.isEmpty() || first < 0) {
      return;
    }
    if (edges.size() > 2) {
      sequences
          .computeIfAbsent(edges.get(0), unused -> new ArrayList<>())
          .add(new Sequence(edges, isAlways(closing) ? null : hours.apply(closing)));
      watched.set(edges.get(edges.size() - 1));
      edges.stream().skip(1).forEach(continuing::set);
    } else if (isAlways(closing)) {
      banned.set(first);
    } else {
      turnHours.put(first, hours.apply(closing));
      watched.set(edges.get(1));
    }
  }

  private List<RoadRule> closing(List<RoadRule> rules) {
    return Stream.concat(
            binding(rules, Effect.CLOSED).stream(),
            binding(kind.avoidsTolls() ? rules : List.of(), Effect.TOLL).stream())
        .toList();
  }

  private List<RoadRule> binding(List<RoadRule> rules, Effect effect) {
    return rules.stream()
        .filter(rule -> rule.effect() == effect)
        .map(rule -> rule.binding(kind))
        .filter(Objects::nonNull)
        .toList();
  }

  private static boolean isAlways(List<RoadRule> rules) {
    return rules.stream().anyMatch(rule -> !rule.isTimed());
  }

  public VehicleKind kind() {
    return kind;
  }

  /** What holds at every hour. */
  public State untimed() {
    return untimed;
  }

  /** What holds at an instant. */
  public State at(long atMs) {
    return isTimed() ? period(atMs).state : untimed;
  }

  /** The same, as if no edge or turn were closed by the hour. */
  public State openAt(long atMs) {
    return isTimed() ? period(atMs).open : untimed;
  }

  private boolean isTimed() {
    return !edgeHours.isEmpty() || !turnHours.isEmpty() || !localHours.isEmpty();
  }

  private Period period(long atMs) {
    for (Period period : periods) {
      if (atMs >= period.fromMs && atMs < period.toMs) {
        return period;
      }
    }
    BitSet localNow = holding(local, localHours, atMs, atMs + LOCAL_AHEAD_MS);
    State state =
        new State(
            holding(closed, edgeHours, atMs, atMs),
            localNow,
            holding(banned, turnHours, atMs, atMs));
    long toMs = Schedule.NEVER;
    for (Map<Integer, Schedule> hours : List.of(edgeHours, turnHours, localHours)) {
      toMs =
          Math.min(
              toMs,
              hours.values().stream()
                  .mapToLong(each -> each.nextChangeMs(atMs))
                  .min()
                  .orElse(toMs));
    }
    for (Schedule hours : localHours.values()) {
      toMs = Math.min(toMs, hours.nextChangeMs(atMs + LOCAL_AHEAD_MS) - LOCAL_AHEAD_MS);
    }
    Period period =
        new Period(atMs, toMs, known(state), known(new State(closed, localNow, banned)));
    long endMs = toMs;
    periods.removeIf(later -> later.toMs == endMs);
    periods.addFirst(period);
    if (periods.size() > KEPT_STATES) {
      periods.pollLast();
    }
    return period;
  }

  private State known(State state) {
    return Stream.concat(
            Stream.of(untimed),
            periods.stream().flatMap(period -> Stream.of(period.state, period.open)))
        .filter(state::sameAs)
        .findFirst()
        .orElse(state);
  }

  private static BitSet holding(
      BitSet always, Map<Integer, Schedule> hours, long fromMs, long toMs) {
    BitSet holding = (BitSet) always.clone();
    hours.forEach(
        (index, schedule) ->
            holding.set(index, holding.get(index) || schedule.holdsBetween(fromMs, toMs)));
    return holding;
  }

  /**
   * Whether an edge or turn that is closed by the hour at {@code atMs} opens before {@code toMs}.
   */
  public boolean anyReopens(long atMs, long toMs) {
    return Stream.concat(edgeHours.values().stream(), turnHours.values().stream())
        .anyMatch(hours -> hours.holdsAt(atMs) && hours.nextChangeMs(atMs) < toMs);
  }

  public Stream<Sequence> sequences() {
    return sequences.values().stream().flatMap(List::stream);
  }

  /** Whether an edge follows another in some banned sequence. */
  public boolean continuesSequence(int edge) {
    return continuing.get(edge);
  }

  /** Whether any entry into an edge depends on the hour, or on more than the edge before. */
  public boolean watchesAny() {
    return !watched.isEmpty();
  }

  /** Whether entering this edge does. */
  public boolean watches(int edge) {
    return watched.get(edge);
  }

  /**
   * The hours at which a vehicle that has just driven the {@code trail} may not enter an edge; null
   * if it never may.
   */
  public @Nullable List<Schedule> hoursInto(List<Integer> trail, int edge) {
    List<Schedule> hours = new ArrayList<>(1);
    Stream.ofNullable(edgeHours.get(edge)).forEach(hours::add);
    if (!trail.isEmpty()) {
      Stream.ofNullable(turnHours.get(network.turn(trail.get(trail.size() - 1), edge)))
          .forEach(hours::add);
    }
    for (int k = 0; k < trail.size(); k++) {
      int driven = trail.size() - k;
      for (Sequence sequence : sequences.getOrDefault(trail.get(k), List.of())) {
        if (sequence.edges.size() == driven + 1
            && sequence.edges.get(driven) == edge
            && sequence.edges.subList(0, driven).equals(trail.subList(k, trail.size()))) {
          if (sequence.hours == null) {
            return null;
          }
          hours.add(sequence.hours);
        }
      }
    }
    return hours;
  }

  /**
   * The trail after one more edge: that edge, and as many before it as may yet be part of a banned
   * sequence.
   */
  public List<Integer> extend(List<Integer> trail, int edge) {
    for (int k = 0; !sequences.isEmpty() && k < trail.size(); k++) {
      for (Sequence sequence : sequences.getOrDefault(trail.get(k), List.of())) {
        int length = trail.size() - k + 1;
        if (sequence.edges.size() > length
            && sequence.edges.get(length - 1) == edge
            && sequence.edges.subList(0, length - 1).equals(trail.subList(k, trail.size()))) {
          return sequence.edges.subList(0, length);
        }
      }
    }
    return List.of(edge);
  }

  /**
   * Whether a vehicle that is caught among closed edges may drive this one to get out: unless it is
   * closed for a reason other than the hour. Only one that is {@code onClosedRoad} already may also
   * exceed a weight limit.
   */
  public boolean mayLeaveBy(int edge, boolean onClosedRoad) {
    return !(kind.avoidsFerries() && network.isFerry(edge))
        && closing(given.edges().getOrDefault(edge, List.of())).stream()
            .allMatch(
                rule ->
                    rule.isTimed()
                        || (onClosedRoad && reason(rule).equals(Dimension.WEIGHT.text()))
                        || rule.effect() == Effect.TOLL);
  }

  /**
   * The speed that the kind may not exceed on an edge; infinite if it may drive as fast as a car.
   */
  public double speedKmh(int edge) {
    return speedsKmh.isEmpty()
        ? kind.maxSpeedKmh()
        : Math.min(kind.maxSpeedKmh(), speedsKmh.getOrDefault(edge, Double.POSITIVE_INFINITY));
  }

  public boolean limitsSpeed() {
    return !speedsKmh.isEmpty() || Double.isFinite(kind.maxSpeedKmh());
  }

  /**
   * In words, what keeps the kind from an edge, or from the turn into it after {@code before}; null
   * if nothing does.
   */
  public @Nullable String obstacle(int before, int edge) {
    String location = PlaceNames.road(network, edge);
    if (kind.avoidsFerries() && network.isFerry(edge)) {
      return "the ferry " + location;
    }
    Stream<RoadRule> onTurn =
        given.turns().stream()
            .filter(turn -> turn.edges().equals(List.of(before, edge)))
            .flatMap(turn -> closing(turn.rules()).stream());
    return closing(given.edges().getOrDefault(edge, List.of())).stream()
        .map(rule -> describe(rule) + " on " + location)
        .findFirst()
        .or(() -> onTurn.map(rule -> describe(rule) + " at the turn into " + location).findFirst())
        .orElse(null);
  }

  /** How many edges are closed for each reason, at all hours or by the hour. */
  public Map<String, Long> closedByReason() {
    return IntStream.range(0, network.edgeCount())
        .filter(edge -> closed.get(edge) || edgeHours.containsKey(edge))
        .mapToObj(
            edge ->
                edgeHours.containsKey(edge) && !closed.get(edge)
                    ? "hours"
                    : closing(given.edges().getOrDefault(edge, List.of())).stream()
                        .filter(rule -> !rule.isTimed())
                        .map(KindRules::reason)
                        .findFirst()
                        .orElse("ferry"))
        .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()));
  }

  /** How many turns and longer sequences are banned to this kind and not to all, at any hour. */
  public int bannedTurnCount() {
    return banned.cardinality()
        + turnHours.size()
        + sequences.values().stream().mapToInt(List::size).sum();
  }

  private static String reason(RoadRule rule) {
    List<Condition.Comparison> sizes = rule.when().sizes();
    return rule.effect() == Effect.TOLL
        ? "toll"
        : sizes.isEmpty() ? "access" : sizes.get(0).dimension().text();
  }

  private String describe(RoadRule rule) {
    List<Condition.Comparison> sizes = rule.when().sizes();
    if (rule.effect() == Effect.TOLL || sizes.isEmpty()) {
      return rule.effect() == Effect.TOLL
          ? "the toll"
          : "the ban on the class " + kind.vehicleClass().text();
    }
    Condition.Comparison size = sizes.get(0);
    return "the %s limit of %s %s"
        .formatted(
            size.dimension().text(),
            size.toString().replaceAll(".*[<>=]", ""),
            size.dimension().unit());
  }
}
