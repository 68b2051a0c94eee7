package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.rules.RoadRule;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns barriers and restrictions into banned turns.
 *
 * <p>A restriction through a way bans a sequence of three or more edges. Where banning one turn
 * forbids that sequence and no other, the turn is banned, since every search knows turns.
 */
final class TurnBans {
  private static final String OFF_THE_MAP =
      "turn restrictions on roads that are missing, closed or do not meet";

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
      int point = extract.point(Long.parseLong(network.nodeId(node)));
      if (extract.hasRules(point)) {
        entering(node)
            .flatMap(this::turnsFrom)
            .filter(turn -> !network.isUTurn(turn))
            .forEach(
                turn ->
                    ban(
                        turn,
                        extract.passing(
                            point,
                            roadClass(network.turnFrom(turn)),
                            roadClass(network.turnTo(turn)))));
      }
    }
    network.rules().given().wholes().keySet().forEach(this::keepToJoiningRoads);
    List<Restriction> all = extract.restrictions.values().stream().flatMap(List::stream).toList();
    all.stream().filter(restriction -> restriction.viaWays().isEmpty()).forEach(this::atNode);
    // The bans so far may leave a via way with one way in or one way out.
    network = builder.build();
    all.stream().filter(restriction -> !restriction.viaWays().isEmpty()).forEach(this::throughWays);
  }

  private String roadClass(int edge) {
    return network.road(edge).roadClass();
  }

  /** A part of an edge is no way to drive that edge under other names, nor to turn round on it. */
  private void keepToJoiningRoads(int part) {
    IntStream.concat(
            turnsFrom(part),
            IntStream.range(network.turnInStart(part), network.turnInEnd(part))
                .map(network::turnIn))
        .filter(
            turn -> {
              int before = network.rules().whole(network.turnFrom(turn));
              int after = network.rules().whole(network.turnTo(turn));
              int back = network.turn(before, after);
              return before == after || (back >= 0 && network.isUTurn(back));
            })
        .forEach(turn -> ban(turn, List.of(RoadRule.of(RoadRule.Effect.CLOSED, VehicleClass.ALL))));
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
          .forEach(turn -> ban(turn, restriction.rules()));
    } else {
      Arrays.stream(meant).forEach(turn -> ban(turn, restriction.rules()));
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
    List<List<Integer>> chains = new ArrayList<>();
    restriction
        .from()
        .forEach(way -> edgesOf(way).forEach(edge -> chains.addAll(chainsFrom(edge, restriction))));
    if (chains.isEmpty()) {
      report.leaveOut(OFF_THE_MAP);
    }
    for (List<Integer> turns : chains) {
      for (int k = 0; restriction.isOnly() && k < turns.size(); k++) {
        List<Integer> before = turns.subList(0, k);
        for (int other : turnsFrom(network.turnFrom(turns.get(k))).toArray()) {
          List<Integer> astray = Stream.concat(before.stream(), Stream.of(other)).toList();
          if (chains.stream().noneMatch(chain -> Collections.indexOfSubList(chain, astray) == 0)) {
            ban(astray, restriction.rules());
          }
        }
      }
      if (!restriction.isOnly()) {
        ban(turns, restriction.rules());
      }
    }
  }

  /** Bans consecutive turns, by the shortest run of them that forbids no other drive. */
  private void ban(List<Integer> turns, List<RoadRule> rules) {
    // The earliest end, so that no vehicle is led into a road that it cannot leave.
    int last = turns.size() - 1;
    while (last > 0 && isSoleExit(turns.get(last))) {
      last--;
    }
    int first = 0;
    while (first < last && isSoleEntry(turns.get(first))) {
      first++;
    }
    IntStream edges =
        IntStream.concat(
            IntStream.of(network.turnFrom(turns.get(first))),
            turns.subList(first, last + 1).stream().mapToInt(network::turnTo));
    builder.restrict(edges.mapToObj(network::edgeId).toList(), rules);
  }

  /**
   * The turns from an edge over all the via ways onto the {@code to} way, by the fewest to each
   * edge of that.
   */
  private List<List<Integer>> chainsFrom(int first, Restriction restriction) {
    List<List<Integer>> chains = new ArrayList<>();
    Deque<Integer> queue = new ArrayDeque<>(List.of(first));
    Map<Integer, Integer> turnInto = new HashMap<>();
    while (!queue.isEmpty()) {
      int edge = queue.remove();
      for (int turn : turnsFrom(edge).filter(t -> !network.isUTurn(t)).toArray()) {
        int next = network.turnTo(turn);
        if (edge != first && restriction.to().contains(wayOf[next])) {
          List<Integer> turns = new ArrayList<>();
          for (Integer back = turn; back != null; back = turnInto.get(network.turnFrom(back))) {
            turns.add(0, back);
          }
          if (restriction.viaWays().stream()
              .allMatch(way -> turns.stream().anyMatch(t -> wayOf[network.turnTo(t)] == way))) {
            chains.add(turns);
          }
        } else if (restriction.viaWays().contains(wayOf[next])
            && !restriction.from().contains(wayOf[next])
            && turnInto.putIfAbsent(next, turn) == null) {
          queue.add(next);
        }
      }
    }
    return chains;
  }

  private boolean isSoleEntry(int turn) {
    int edge = network.turnTo(turn);
    return IntStream.range(network.turnInStart(edge), network.turnInEnd(edge))
        .map(network::turnIn)
        .allMatch(other -> other == turn || !network.isOpenTurn(other));
  }

  private boolean isSoleExit(int turn) {
    return !network.isUTurn(turn)
        && turnsFrom(network.turnFrom(turn))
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

  private void ban(int turn, List<RoadRule> rules) {
    ban(List.of(turn), rules);
  }
}
