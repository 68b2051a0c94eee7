package io.phaseway.network.internal.change;

import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;

/**
 * Which stretches of road two versions of a network have in common, whatever their ids.
 *
 * <p>An edge is <i>kept</i> if it has the same id, the same junctions and about the same course.
 * The others are matched among themselves by where they run, and where that is unknown, by their
 * junctions. An edge that cannot be matched with certainty is matched to nothing.
 */
public final class MapChange {
  private static final ChangeTuning TUNING = ChangeTuning.DEFAULT;

  private final Network before;
  private final Network after;
  private final Plane oldPlane;
  private final Plane newPlane;
  private final int[] newNodes;
  private final BitSet kept = new BitSet();
  private final Map<Integer, List<Overlap>> successors = new HashMap<>();
  private final Map<Integer, List<Overlap>> predecessors = new TreeMap<>();

  public MapChange(Network before, Network after) {
    this.before = before;
    this.after = after;
    List<Plane> planes = Plane.of(before, after);
    oldPlane = planes.get(0);
    newPlane = planes.get(1);
    newNodes = IntStream.range(0, before.nodeCount()).map(this::sameNode).toArray();
    BitSet oldLeft = new BitSet();
    BitSet newLeft = new BitSet();
    newLeft.set(0, after.edgeCount());
    for (int edge = 0; edge < before.edgeCount(); edge++) {
      int namesake = after.edgeIndex(before.edgeId(edge));
      if (namesake >= 0 && sameRoad(edge, namesake)) {
        kept.set(edge);
        newLeft.clear(namesake);
      } else {
        oldLeft.set(edge);
      }
    }
    take(LineOverlaps.find(oldPlane, oldLeft, newPlane, newLeft), oldLeft, newLeft);
    matchByJunctions(oldLeft, newLeft);
  }

  public Network before() {
    return before;
  }

  public Network after() {
    return after;
  }

  /** Whether an old edge is the same road under the same id. */
  public boolean kept(int oldEdge) {
    return kept.get(oldEdge);
  }

  /** The new edges that an old one has become; none if it is gone. */
  public List<Overlap> successors(int oldEdge) {
    return kept(oldEdge)
        ? List.of(new Overlap(oldEdge, after.edgeIndex(before.edgeId(oldEdge)), 1, 1))
        : successors.getOrDefault(oldEdge, List.of());
  }

  /**
   * By new edge, the old edges that it was made of. Edges that were kept or are wholly new are left
   * out.
   */
  public Map<Integer, List<Overlap>> predecessors() {
    return Collections.unmodifiableMap(predecessors);
  }

  /** Whether an old edge is gone, and its id is free. */
  public boolean vanished(int oldEdge) {
    return successors(oldEdge).isEmpty() && after.edgeIndex(before.edgeId(oldEdge)) < 0;
  }

  /**
   * False if edges were only added and removed, so that every id still means what it did, or
   * nothing.
   */
  public boolean movesIds() {
    return IntStream.range(0, before.edgeCount()).anyMatch(edge -> !kept(edge) && !vanished(edge))
        || IntStream.range(0, before.nodeCount())
            .anyMatch(node -> newNodes[node] != after.nodeIndex(before.nodeId(node)));
  }

  /** The new number of an old junction, or -1. */
  public int node(int oldNode) {
    return newNodes[oldNode];
  }

  /**
   * The new network, but looked up by the old ids of its junctions and of the edges that are whole.
   * A stored value that is read with it and written again has the new ids.
   */
  public Network underOldIds() {
    Map<String, Integer> edges = new HashMap<>();
    for (int edge = 0; edge < before.edgeCount(); edge++) {
      successors(edge).stream()
          .filter(Overlap::whole)
          .forEach(same -> edges.put(before.edgeId(same.oldEdge()), same.newEdge()));
    }
    Map<String, Integer> nodes = new HashMap<>();
    IntStream.range(0, before.nodeCount())
        .filter(node -> newNodes[node] >= 0)
        .forEach(node -> nodes.put(before.nodeId(node), newNodes[node]));
    return after.lookedUpBy(edges, nodes);
  }

  private int sameNode(int oldNode) {
    int namesake = after.nodeIndex(before.nodeId(oldNode));
    return namesake >= 0
            && oldPlane.node(oldNode).distance(newPlane.node(namesake)) > TUNING.redrawnM()
        ? -1
        : namesake;
  }

  private boolean sameRoad(int oldEdge, int newEdge) {
    if (newNodes[before.from(oldEdge)] != after.from(newEdge)
        || newNodes[before.to(oldEdge)] != after.to(newEdge)) {
      return false;
    }
    Coordinate[] oldLine = oldPlane.line(oldEdge);
    Coordinate[] newLine = newPlane.line(newEdge);
    return !before.hasOwnShape(oldEdge)
        || !after.hasOwnShape(newEdge)
        || Arrays.equals(oldLine, newLine)
        || (follows(oldLine, newLine) && follows(newLine, oldLine));
  }

  private static boolean follows(Coordinate[] line, Coordinate[] other) {
    return Arrays.stream(line)
        .allMatch(point -> Distance.pointToSegmentString(point, other) <= TUNING.redrawnM());
  }

  /** Edges that were split or renamed, then those that were merged. */
  private void matchByJunctions(BitSet oldLeft, BitSet newLeft) {
    int[] oldNodes = new int[after.nodeCount()];
    Arrays.fill(oldNodes, -1);
    IntStream.range(0, before.nodeCount())
        .filter(node -> newNodes[node] >= 0)
        .forEach(node -> oldNodes[newNodes[node]] = node);
    PathOverlaps splits = new PathOverlaps(before, after, newLeft, newNodes);
    take(unrivalled(oldLeft, splits).toList(), oldLeft, newLeft);
    PathOverlaps merges = new PathOverlaps(after, before, oldLeft, oldNodes);
    take(unrivalled(newLeft, merges).map(Overlap::reversed).toList(), oldLeft, newLeft);
  }

  /** The pieces of those edges that share none with another edge. */
  private static Stream<Overlap> unrivalled(BitSet edges, PathOverlaps finder) {
    List<List<Overlap>> paths = edges.stream().mapToObj(finder::of).toList();
    Map<Integer, Long> claims =
        paths.stream()
            .flatMap(List::stream)
            .collect(Collectors.groupingBy(Overlap::newEdge, Collectors.counting()));
    return paths.stream()
        .filter(
            path -> path.stream().allMatch(piece -> claims.getOrDefault(piece.newEdge(), 0L) == 1))
        .flatMap(List::stream);
  }

  private void take(List<Overlap> overlaps, BitSet oldLeft, BitSet newLeft) {
    for (Overlap overlap : overlaps) {
      successors.computeIfAbsent(overlap.oldEdge(), unused -> new ArrayList<>()).add(overlap);
      predecessors.computeIfAbsent(overlap.newEdge(), unused -> new ArrayList<>()).add(overlap);
      oldLeft.clear(overlap.oldEdge());
      newLeft.clear(overlap.newEdge());
      if (overlap.whole()) {
        renumber(before.from(overlap.oldEdge()), after.from(overlap.newEdge()));
        renumber(before.to(overlap.oldEdge()), after.to(overlap.newEdge()));
      }
    }
  }

  private void renumber(int oldNode, int newNode) {
    if (newNodes[oldNode] < 0
        && oldPlane.node(oldNode).distance(newPlane.node(newNode)) <= TUNING.besideM()) {
      newNodes[oldNode] = newNode;
    }
  }
}
