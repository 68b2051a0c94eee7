package io.phaseway.solver.internal.conditions;

import io.phaseway.solver.internal.problem.Scenarios;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The edges that may or may not be closed, under independent sets of scenarios. Immutable. */
public final class DoubtfulEdges {
  public static final DoubtfulEdges NONE = new DoubtfulEdges(List.of());

  private final List<Scenarios> sets;
  private final BitSet edges = new BitSet();
  private final Map<Integer, List<Integer>> setsOfEdge = new HashMap<>();

  /** What a vehicle would know on top of the fleet: for some sets, the scenarios still possible. */
  public record Knowledge(Map<Integer, Long> possible) {
    public static final Knowledge FLEETS = new Knowledge(Map.of());

    private Knowledge with(int set, long scenarios) {
      Map<Integer, Long> more = new HashMap<>(possible);
      more.put(set, scenarios);
      return new Knowledge(more);
    }
  }

  /** The edge at {@code index} in a route is the first that turns out closed. */
  public record Failure(int index, double probability, Knowledge after) {}

  /** Each set holds the fleet's belief, and only the edges that it leaves in doubt. */
  DoubtfulEdges(List<Scenarios> sets) {
    this.sets = sets;
    for (int set = 0; set < sets.size(); set++) {
      for (int edge : sets.get(set).closedIn().keySet()) {
        edges.set(edge);
        setsOfEdge.computeIfAbsent(edge, unused -> new ArrayList<>()).add(set);
      }
    }
  }

  public boolean isEmpty() {
    return edges.isEmpty();
  }

  public boolean touch(int[] route) {
    return !isEmpty() && Arrays.stream(route).anyMatch(edges::get);
  }

  /** The ways in which a route can fail from {@code start} on; they exclude each other. */
  public List<Failure> failures(int[] route, int start, Knowledge known) {
    List<Failure> failures = new ArrayList<>();
    Knowledge through = known;
    double reaching = 1;
    for (int index = start; index < route.length; index++) {
      for (int set : setsOfEdge.getOrDefault(route[index], List.of())) {
        long possible = possible(through, set);
        long failing = possible & sets.get(set).closedIn().getOrDefault(route[index], 0L);
        if (failing != 0 && reaching > 0) {
          double chance = sets.get(set).mass(failing) / sets.get(set).mass(possible);
          failures.add(new Failure(index, reaching * chance, through.with(set, failing)));
          reaching *= 1 - chance;
          through = through.with(set, possible & ~failing);
        }
      }
    }
    return failures;
  }

  /** The edges that are closed for sure with this knowledge or, if not {@code surely}, may be. */
  public BitSet closed(Knowledge known, boolean surely) {
    BitSet closed = new BitSet();
    for (int set = 0; set < sets.size(); set++) {
      long possible = possible(known, set);
      sets.get(set)
          .closedIn()
          .forEach(
              (edge, scenarios) -> {
                if (surely ? (possible & ~scenarios) == 0 : (possible & scenarios) != 0) {
                  closed.set(edge);
                }
              });
    }
    return closed;
  }

  /** Each doubtful edge's chance of being closed. */
  public Map<Integer, Double> chances() {
    Map<Integer, Double> chances = new TreeMap<>();
    edges.stream()
        .forEach(
            edge ->
                chances.put(
                    edge,
                    failures(new int[] {edge}, 0, Knowledge.FLEETS).stream()
                        .mapToDouble(Failure::probability)
                        .sum()));
    return chances;
  }

  /** Whether the other holds the same belief. */
  boolean sameAs(DoubtfulEdges other) {
    return sets.size() == other.sets.size()
        && IntStream.range(0, sets.size())
            .allMatch(
                k ->
                    sets.get(k).closedIn().equals(other.sets.get(k).closedIn())
                        && Arrays.equals(
                            sets.get(k).probabilities(), other.sets.get(k).probabilities()));
  }

  private long possible(Knowledge known, int set) {
    Long possible = known.possible().get(set);
    return possible == null ? sets.get(set).possible() : possible;
  }
}
