package io.phaseway.solver.internal.alternatives;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.rules.Schedule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The turns that are left out so that no route breaks a rule by the hour, or a restriction through
 * a way. The samplers know only single turns, so such a restriction loses one of its turns: one
 * that no least-mean way from the origin takes.
 */
final class IllegalTurns {
  private final EdgeTimes times;
  private final Network network;
  private final KindRules rules;
  private final BitSet turns = new BitSet();
  private final Map<Integer, List<Integer>> trails = new HashMap<>();

  IllegalTurns(EdgeTimes times, KindRules rules) {
    this.times = times;
    this.rules = rules;
    network = times.network();
  }

  boolean has(int turn) {
    return turns.get(turn);
  }

  void clear() {
    turns.clear();
    trails.clear();
  }

  /**
   * Judges the turns out of an edge, whose least-mean way comes by {@code parent} and ends so many
   * seconds after the start.
   */
  void leave(int edge, int parent, double afterS) {
    if (!rules.watchesAny()) {
      return;
    }
    List<Integer> trail =
        parent < 0
            ? List.of(edge)
            : rules.extend(trails.getOrDefault(parent, List.of(parent)), edge);
    if (trail.size() > 1) {
      trails.put(edge, trail);
    }
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      if (rules.watches(network.turnTo(turn))) {
        List<Schedule> hours = rules.hoursInto(trail, network.turnTo(turn));
        turns.set(
            turn,
            hours == null
                || (times instanceof EdgeTimes.Model model
                    && hours.stream()
                        .anyMatch(each -> each.holdsAt(model.atMs() + Math.round(1000 * afterS)))));
      }
    }
  }

  /** Takes a turn from each restriction that still has all of its own. */
  void breakSequences(int[] parents) {
    rules
        .sequences()
        .map(KindRules.Sequence::edges)
        .forEach(
            edges -> {
              int[] along =
                  IntStream.range(1, edges.size())
                      .map(k -> network.turn(edges.get(k - 1), edges.get(k)))
                      .toArray();
              if (Arrays.stream(along).noneMatch(turn -> turn < 0 || has(turn))) {
                Arrays.stream(along)
                    .filter(turn -> parents[network.turnTo(turn)] != network.turnFrom(turn))
                    .findFirst()
                    .ifPresent(turns::set);
              }
            });
  }
}
