package io.phaseway.solver.internal.conditions;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The turns that advice may use: none into a closed edge, and a U-turn only at a dead end, which is
 * a junction with no other open exit.
 */
public final class Exits {
  private static final byte OPEN = 1;
  private static final byte TURN_ROUND = 2;
  private static final Cache<Key, Exits> RECENT =
      Caffeine.newBuilder()
          .maximumWeight(64 << 20)
          .weigher((Key key, Exits exits) -> Math.max(1 << 19, exits.kinds.length))
          .executor(Runnable::run)
          .build();

  private final Network network;
  private final Conditions conditions;
  private final byte[] kinds;

  private record Key(Network network, Conditions conditions) {}

  private Exits(Key key) {
    network = key.network();
    conditions = key.conditions();
    kinds = new byte[network.turnCount()];
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      if (!open(edge, false, OPEN)) {
        open(edge, true, TURN_ROUND);
      }
    }
  }

  public static Exits of(Network network, Conditions conditions) {
    return RECENT.get(new Key(network, conditions.roads()), Exits::new);
  }

  private boolean open(int edge, boolean uTurns, byte kind) {
    boolean any = false;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      if (network.isUTurn(turn) == uTurns && !conditions.closed(network.turnTo(turn))) {
        kinds[turn] = kind;
        any = true;
      }
    }
    return any;
  }

  public Conditions conditions() {
    return conditions;
  }

  public boolean allows(int turn) {
    return kinds[turn] != 0;
  }

  /** Whether the turn is a U-turn that a dead end permits. */
  public boolean turnsRound(int turn) {
    return kinds[turn] == TURN_ROUND;
  }

  /** The edges open to a vehicle at {@code node} that came by {@code edge}, or by none if -1. */
  public int[] from(int node, int edge) {
    if (edge < 0) {
      return IntStream.range(network.outStart(node), network.outEnd(node))
          .map(network::outEdge)
          .filter(out -> !conditions.closed(out))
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
      if (previous < 0) {
        if (conditions.closed(next)) {
          return false;
        }
      } else {
        int turn = network.turn(previous, next);
        if (turn < 0 || !allows(turn)) {
          return false;
        }
      }
      previous = next;
    }
    return true;
  }
}
