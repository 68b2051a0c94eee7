package io.phaseway.solver.internal.conditions;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.KindRules;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The turns that advice may use for one kind of vehicle: none that is banned or leads into a closed
 * edge, and a U-turn only at a dead end, which is a junction with no other open exit.
 *
 * <p>Turning round, and entering a road for local traffic, carry a penalty that outweighs any usual
 * detour. So a route does either only where it must.
 */
public final class Exits {
  /** What one point of penalty counts as in a search. */
  public static final double PENALTY_S = 1800;

  /** An edge that leads on to so many others is no trap. */
  private static final int ENOUGH_ONWARD = 100;

  private static final int TURN_ROUND = 1;
  private static final int LOCAL_ENTRY = 4;
  private static final Cache<Key, Exits> RECENT =
      Caffeine.newBuilder()
          .maximumWeight(64 << 20)
          .weigher((Key key, Exits exits) -> Math.max(1 << 19, exits.penalties.length))
          .executor(Runnable::run)
          .build();

  private final Network network;
  private final Conditions conditions;
  private final KindRules.State rules;
  private final KindRules.State openRules;

  /** By turn, or -1 for one that is not allowed. */
  private final byte[] penalties;

  private final Map<Integer, Waypoint> leavable = new ConcurrentHashMap<>();

  private record Key(Network network, Conditions conditions) {}

  private Exits(Key key) {
    network = key.network();
    conditions = key.conditions();
    rules =
        requireNonNullElse(conditions.rules(), network.rules().of(network.rules().car()).untimed());
    openRules = requireNonNullElse(conditions.opening(new BitSet()).rules(), rules);
    penalties = new byte[network.turnCount()];
    Arrays.fill(penalties, (byte) -1);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      if (!open(edge, false)) {
        open(edge, true);
      }
    }
  }

  /** Conditions that name no kind are those of a car, without the rules by the hour. */
  public static Exits of(Network network, Conditions conditions) {
    return RECENT.get(new Key(network, conditions.roads()), Exits::new);
  }

  /**
   * Allows an edge's U-turns or its other turns, and returns whether any of them has no penalty.
   */
  private boolean open(int edge, boolean uTurns) {
    boolean any = false;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      int next = network.turnTo(turn);
      if (network.isUTurn(turn) == uTurns && !closed(next) && !rules.banned(turn)) {
        penalties[turn] = (byte) points(turn);
        any |= penalties[turn] == 0;
      }
    }
    return any;
  }

  private int points(int turn) {
    boolean entersLocal = rules.local(network.turnTo(turn)) && !rules.local(network.turnFrom(turn));
    return (network.isUTurn(turn) ? TURN_ROUND : 0) + (entersLocal ? LOCAL_ENTRY : 0);
  }

  /** The map's rules without what is closed by the hour. */
  public KindRules.State openRules() {
    return openRules;
  }

  /**
   * What a turn's penalty counts as in all exits with these {@link #openRules}, whatever is closed;
   * infinite if none of them allows it.
   */
  public double leastPenaltyS(int turn) {
    return openRules.closed(network.turnTo(turn)) || openRules.banned(turn)
        ? Double.POSITIVE_INFINITY
        : PENALTY_S * points(turn);
  }

  public Conditions conditions() {
    return conditions;
  }

  public KindRules rules() {
    return rules.rules();
  }

  /** Whether the conditions or the map's rules close an edge. */
  public boolean closed(int edge) {
    return rules.closed(edge)
        || conditions.closed(edge)
        || conditions.closed(network.rules().whole(edge));
  }

  public boolean allows(int turn) {
    return penalties[turn] >= 0;
  }

  /** The penalty of an allowed turn. */
  public int penalty(int turn) {
    return penalties[turn];
  }

  /**
   * The penalty for going from one edge into another; 0 from a standing start, and for a turn that
   * is not allowed.
   */
  public int penalty(int edge, int next) {
    int turn = edge < 0 ? -1 : network.turn(edge, next);
    return turn < 0 ? 0 : Math.max(0, penalties[turn]);
  }

  /** The penalties along a route that is driven after {@code edge}. */
  public int penalties(int edge, int[] route) {
    int sum = 0;
    for (int k = 0; k < route.length; k++) {
      sum += penalty(k == 0 ? edge : route[k - 1], route[k]);
    }
    return sum;
  }

  /** The edges open to a vehicle at {@code node} that came by {@code edge}, or by none if -1. */
  public int[] from(int node, int edge) {
    if (edge < 0) {
      return IntStream.range(network.outStart(node), network.outEnd(node))
          .map(network::outEdge)
          .filter(out -> !closed(out))
          .toArray();
    }
    int[] open = new int[network.turnEnd(edge) - network.turnStart(edge)];
    int count = 0;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      if (allows(turn)) {
        open[count++] = network.turnTo(turn);
      }
    }
    return Arrays.copyOf(open, count);
  }

  /** Whether the route can be driven after {@code edge}, or from a standing start if that is -1. */
  public boolean allows(int edge, int[] route) {
    int previous = edge;
    for (int next : route) {
      int turn = previous < 0 ? -1 : network.turn(previous, next);
      if (previous < 0 ? closed(next) : turn < 0 || !allows(turn)) {
        return false;
      }
      previous = next;
    }
    return true;
  }

  /**
   * A junction as a vehicle must reach it that is to drive on: by none of the edges into it that
   * are traps, such as a one-way street with all its exits banned. Mostly that is the junction
   * itself.
   */
  public Waypoint leavable(Waypoint junction) {
    Waypoint narrowed =
        leavable.computeIfAbsent(
            junction.node(),
            node -> {
              List<Place> ends = junction.ends(network);
              int[] onward = ends.stream().mapToInt(end -> onward(end.edge())).toArray();
              int most = Arrays.stream(onward).max().orElse(0);
              List<Place> kept =
                  IntStream.range(0, onward.length)
                      .filter(k -> 2 * onward[k] >= most)
                      .mapToObj(ends::get)
                      .toList();
              return kept.equals(ends) ? junction : new Waypoint(-1, kept, null);
            });
    return narrowed.isJunction() ? junction : narrowed;
  }

  /** How many edges can be driven to after one, counted until there are enough. */
  private int onward(int first) {
    Set<Integer> met = new HashSet<>();
    Queue<Integer> open = new ArrayDeque<>(List.of(first));
    while (!open.isEmpty() && met.size() < ENOUGH_ONWARD) {
      int edge = open.remove();
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        if (allows(turn) && met.add(network.turnTo(turn))) {
          open.add(network.turnTo(turn));
        }
      }
    }
    return met.size();
  }
}
