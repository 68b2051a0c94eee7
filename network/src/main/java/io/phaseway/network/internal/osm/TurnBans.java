package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns barriers and restrictions into banned turns.
 *
 * <p>A restriction through a way bans a sequence of three or more edges. It is honoured where
 * banning single turns forbids that sequence and no other; the rest are counted in the report.
 */
final class TurnBans {
  private static final String OFF_THE_MAP =
      "turn restrictions on roads that are missing, closed or do not meet";
  private static final String THROUGH_WAYS =
      "turn restrictions through a way that no single banned turn expresses";
  private static final double STRAIGHT_DEGREES = 35;

  private final NetworkBuilder builder;
  private final long[] wayOf;
  private final SkippedRows report;
  private Network network;

  /** The builder holds edges way by way, in order of way id; {@code wayOf} gives each one's way. */
  TurnBans(NetworkBuilder builder, long[] wayOf, SkippedRows report) {
    this.builder = builder;
    this.wayOf = wayOf;
    this.report = report;
    network = builder.build();
  }

  void apply(Extract extract) {
    for (int node = 0; node < network.nodeCount(); node++) {
      if (extract.isBarrier(extract.point(Long.parseLong(network.nodeId(node))))) {
        entering(node)
            .flatMap(this::turnsFrom)
            .filter(turn -> !network.isUTurn(turn))
            .forEach(this::ban);
      }
    }
    Collection<Restriction> all = extract.restrictions.values();
    all.stream().filter(restriction -> restriction.viaWays().isEmpty()).forEach(this::atNode);
    // The bans so far may leave a via way with one way in or one way out.
    network = builder.build();
    all.stream().filter(restriction -> !restriction.viaWays().isEmpty()).forEach(this::throughWays);
  }

  private void atNode(Restriction restriction) {
    int via = network.nodeIndex(restriction.viaNodes().get(0).toString());
    int[] named =
        (via < 0 ? IntStream.empty() : entering(via))
            .filter(edge -> restriction.from().contains(wayOf[edge]))
            .flatMap(this::turnsFrom)
            .filter(turn -> restriction.to().contains(wayOf[network.turnTo(turn)]))
            .toArray();
    if (named.length == 0) {
      report.leaveOut(OFF_THE_MAP);
      return;
    }
    // A way that runs on through the node meets the other twice; the turn's side says which is
    // meant.
    int[] fitting = Arrays.stream(named).filter(turn -> goes(turn, restriction.kind())).toArray();
    boolean single = restriction.from().size() == 1 && restriction.to().size() == 1;
    int[] meant = single && fitting.length > 0 ? fitting : named;
    if (restriction.isOnly()) {
      Arrays.stream(meant)
          .map(network::turnFrom)
          .flatMap(this::turnsFrom)
          .filter(turn -> Arrays.stream(meant).noneMatch(allowed -> allowed == turn))
          .forEach(this::ban);
    } else {
      Arrays.stream(meant).forEach(this::ban);
    }
  }

  private boolean goes(int turn, String kind) {
    if (kind.endsWith("u_turn") || network.isUTurn(turn)) {
      return kind.endsWith("u_turn") && network.isUTurn(turn);
    }
    double[] in = network.shape(network.turnFrom(turn));
    double left =
        Math.IEEEremainder(
            heading(network.shape(network.turnTo(turn)), 0) - heading(in, in.length - 4), 360);
    return kind.contains("left")
        ? left > 0
        : kind.contains("right")
            ? left < 0
            : kind.contains("straight") && Math.abs(left) < STRAIGHT_DEGREES;
  }

  /** Degrees anticlockwise from east of the segment that starts at {@code shape[at]}. */
  private static double heading(double[] shape, int at) {
    double east = (shape[at + 2] - shape[at]) * Math.cos(Math.toRadians(shape[at + 1]));
    return Math.toDegrees(Math.atan2(shape[at + 3] - shape[at + 1], east));
  }

  private void throughWays(Restriction restriction) {
    List<Integer> turns = turnsAlong(restriction);
    if (turns.isEmpty()) {
      report.leaveOut(OFF_THE_MAP);
      return;
    }
    // Whoever takes a turn up to `known` has come from the `from` way.
    int known = 0;
    while (known + 1 < turns.size() && isSoleEntry(turns.get(known))) {
      known++;
    }
    boolean honoured = turns.stream().skip(known + 1L).allMatch(this::isSoleExit);
    if (restriction.isOnly()) {
      for (int turn : turns.subList(0, known + 1)) {
        turnsFrom(network.turnFrom(turn)).filter(other -> other != turn).forEach(this::ban);
      }
    } else if (honoured) {
      // The earliest such turn, so that no vehicle is led into a road that it cannot leave.
      while (known > 0 && isSoleExit(turns.get(known))) {
        known--;
      }
      ban(turns.get(known));
    }
    if (!honoured) {
      report.leaveOut(THROUGH_WAYS, "relation " + restriction.id());
    }
  }

  /** The fewest turns from the {@code from} way over the via ways onto the {@code to} way. */
  private List<Integer> turnsAlong(Restriction restriction) {
    Deque<Integer> queue = new ArrayDeque<>();
    Map<Integer, Integer> turnInto = new HashMap<>();
    restriction.from().forEach(way -> edgesOf(way).forEach(queue::add));
    while (!queue.isEmpty()) {
      int edge = queue.remove();
      for (int turn : turnsFrom(edge).filter(t -> !network.isUTurn(t)).toArray()) {
        int next = network.turnTo(turn);
        if (turnInto.containsKey(edge) && restriction.to().contains(wayOf[next])) {
          List<Integer> turns = new ArrayList<>();
          for (Integer back = turn; back != null; back = turnInto.get(network.turnFrom(back))) {
            turns.add(0, back);
          }
          if (restriction.viaWays().stream()
              .allMatch(way -> turns.stream().anyMatch(t -> wayOf[network.turnTo(t)] == way))) {
            return turns;
          }
        } else if (restriction.viaWays().contains(wayOf[next])
            && !restriction.from().contains(wayOf[next])
            && turnInto.putIfAbsent(next, turn) == null) {
          queue.add(next);
        }
      }
    }
    return List.of();
  }

  private boolean isSoleEntry(int turn) {
    int edge = network.turnTo(turn);
    return IntStream.range(network.turnInStart(edge), network.turnInEnd(edge))
        .map(network::turnIn)
        .allMatch(other -> other == turn || !network.isOpenTurn(other));
  }

  private boolean isSoleExit(int turn) {
    return turnsFrom(network.turnFrom(turn))
        .allMatch(other -> other == turn || network.isUTurn(other));
  }

  private IntStream edgesOf(long way) {
    int first = Arrays.binarySearch(wayOf, way);
    while (first > 0 && wayOf[first - 1] == way) {
      first--;
    }
    return first < 0
        ? IntStream.empty()
        : IntStream.range(first, wayOf.length).takeWhile(edge -> wayOf[edge] == way);
  }

  private IntStream entering(int node) {
    return IntStream.range(network.inStart(node), network.inEnd(node)).map(network::inEdge);
  }

  private IntStream turnsFrom(int edge) {
    return IntStream.range(network.turnStart(edge), network.turnEnd(edge));
  }

  private void ban(int turn) {
    builder.ban(network.edgeId(network.turnFrom(turn)), network.edgeId(network.turnTo(turn)));
  }
}
