package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Structure;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a car needs of a map. A first pass keeps the roads and restrictions, a second only those
 * roads' nodes, so buildings and coastlines cost no memory.
 */
final class Extract implements Elements {
  /** A road. A direction that cars may not take has the speed NaN. */
  record Way(
      long id,
      long[] nodes,
      String roadClass,
      String name,
      Structure structure,
      double forwardKmh,
      double backwardKmh) {}

  private static final int MISSING = Integer.MIN_VALUE;

  final Map<Long, Way> ways = new TreeMap<>();
  final Map<Long, Restriction> restrictions = new TreeMap<>();
  private final SkippedRows report;
  private final BitSet shared = new BitSet();
  private final BitSet barriers = new BitSet();
  private boolean wantsNodes;
  private long[] ids = {};
  private int[] lats = {};
  private int[] lons = {};

  Extract(SkippedRows report) {
    this.report = report;
  }

  @Override
  public boolean wantsNodes() {
    return wantsNodes;
  }

  @Override
  public void way(long id, long[] nodes, Map<String, String> tags) {
    if (!CarRules.isRoad(tags)) {
      return;
    }
    double forward = CarRules.allows(tags, true) ? Speeds.kmh(tags, true) : Double.NaN;
    double backward = CarRules.allows(tags, false) ? Speeds.kmh(tags, false) : Double.NaN;
    if (Double.isNaN(forward) && Double.isNaN(backward)) {
      report.leaveOut("roads closed to cars");
      return;
    }
    long[] distinct =
        IntStream.range(0, nodes.length)
            .filter(i -> i == 0 || nodes[i] != nodes[i - 1])
            .mapToLong(i -> nodes[i])
            .toArray();
    String name = tags.getOrDefault("name", tags.getOrDefault("ref", ""));
    ways.put(
        id,
        new Way(
            id,
            distinct,
            CarRules.tag(tags, "highway").intern(),
            name,
            CarRules.structure(tags),
            forward,
            backward));
    Limits.checkEdges(ways.size());
  }

  @Override
  public void relation(long id, List<Member> members, Map<String, String> tags) {
    Restriction restriction = Restriction.of(id, members, tags, report);
    if (restriction != null) {
      restrictions.put(id, restriction);
    }
  }

  /** Ends the first pass: from now on only the nodes of the roads seen so far are kept. */
  void awaitNodes() {
    long[] uses =
        ways.values().stream().flatMapToLong(way -> Arrays.stream(way.nodes())).sorted().toArray();
    int count = 0;
    for (long id : uses) {
      if (count > 0 && uses[count - 1] == id) {
        shared.set(count - 1);
      } else {
        uses[count++] = id;
      }
    }
    ids = Arrays.copyOf(uses, count);
    lats = new int[count];
    lons = new int[count];
    Arrays.fill(lats, MISSING);
    wantsNodes = true;
  }

  @Override
  public void node(long id, int lat, int lon, Map<String, String> tags) {
    int point = point(id);
    if (point >= 0) {
      lats[point] = lat;
      lons[point] = lon;
      barriers.set(point, CarRules.blocks(tags));
    }
  }

  /** The number under which a road's node is kept. */
  int point(long id) {
    return Arrays.binarySearch(ids, id);
  }

  long id(int point) {
    return ids[point];
  }

  boolean isMissing(int point) {
    return lats[point] == MISSING;
  }

  /** Whether roads meet here, or one road meets itself. */
  boolean isShared(int point) {
    return shared.get(point);
  }

  boolean isBarrier(int point) {
    return barriers.get(point);
  }

  double lat(int point) {
    return lats[point] / 1e7;
  }

  double lon(int point) {
    return lons[point] / 1e7;
  }
}
