package io.phaseway.network.internal.osm;

import static org.assertj.core.api.Assertions.assertThat;

import com.graphhopper.GHRequest;
import com.graphhopper.GHResponse;
import com.graphhopper.GraphHopper;
import com.graphhopper.config.Profile;
import com.graphhopper.json.Statement;
import com.graphhopper.util.CustomModel;
import com.graphhopper.util.TurnCostsConfig;
import io.phaseway.network.Samples;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Routes between 200 random pairs of junctions on each real map. Free-flow routes are checked
 * against the raw tags. GraphHopper is compared on shortest routes, so that the two programs'
 * default speeds play no part. Each pair that differs is printed with its likely cause.
 */
class GraphHopperComparisonTest {
  private static final int PAIRS = 200;

  @TempDir Path folder;

  private Network network;
  private RawMap raw;

  /** Monaco has the restrictions; the others are slow, and run with -Dphaseway.allMaps. */
  static Stream<String> maps() {
    return Stream.of(
            "monaco.osm.pbf", "andorra.osm.pbf", "campo-grande.osm.gz", "porto-alegre.osm.pbf")
        .limit(Boolean.getBoolean("phaseway.allMaps") ? 4 : 1);
  }

  @ParameterizedTest
  @MethodSource("maps")
  void routesAreLegalAndAsLongAsGraphHoppers(String name) throws Exception {
    Path file = Samples.data("osm/" + name);
    network = NetworkFiles.read(file).network();
    raw = new RawMap(file);
    for (int turn = 0; turn < network.turnCount(); turn++) {
      assertLegal(List.of(network.turnFrom(turn), network.turnTo(turn)));
    }
    assertThat(
            network.bannedTurns().stream()
                .anyMatch(turn -> raw.isBanned(network, turn[0], turn[1])))
        .as("the map has restrictions")
        .isEqualTo(name.startsWith("monaco"));
    GraphHopper hopper = hopper(file);
    Map<String, Integer> outcomes = new TreeMap<>();
    Random random = new Random(1);
    try {
      for (int pair = 0; pair < PAIRS; pair++) {
        int from = random.nextInt(network.nodeCount());
        int to = (from + 1 + random.nextInt(network.nodeCount() - 1)) % network.nodeCount();
        assertLegal(route(from, to, network::typicalS));
        GHRequest request =
            new GHRequest(network.y(from), network.x(from), network.y(to), network.x(to));
        request
            .setProfile("car")
            .setPathDetails(List.of("osm_way_id"))
            .putHint("instructions", false);
        outcomes.merge(
            compare(route(from, to, edge -> network.road(edge).lengthM()), hopper, request),
            1,
            Integer::sum);
      }
    } finally {
      hopper.close();
    }
    outcomes.forEach((outcome, count) -> System.out.println(name + ": " + count + " " + outcome));
    assertThat(outcomes.get("within 1%") + outcomes.getOrDefault("no route in either", 0))
        .isGreaterThan(PAIRS * 8 / 10);
  }

  private void assertLegal(List<Integer> route) {
    for (int i = 0; i < route.size(); i++) {
      int edge = route.get(i);
      assertThat(raw.isWrongWay(network, edge))
          .as("wrong way on " + network.edgeId(edge))
          .isFalse();
      assertThat(i > 0 && raw.isBanned(network, route.get(i - 1), edge))
          .as("banned turn into " + network.edgeId(edge))
          .isFalse();
    }
  }

  private static boolean movesAnEnd(GHRequest request, GHResponse response) {
    var ends = response.getBest().getWaypoints();
    return IntStream.range(0, 2)
        .anyMatch(
            i ->
                Math.hypot(
                        ends.getLat(i) - request.getPoints().get(i).lat,
                        ends.getLon(i) - request.getPoints().get(i).lon)
                    > 1e-5);
  }

  private String compare(List<Integer> ours, GraphHopper hopper, GHRequest request) {
    GHResponse theirs = hopper.route(request);
    if (theirs.hasErrors()) {
      return ours.isEmpty() ? "no route in either" : "only Phaseway has a route";
    }
    double ratio =
        ours.stream().mapToDouble(edge -> network.road(edge).lengthM()).sum()
            / theirs.getBest().getDistance();
    if (Math.abs(ratio - 1) <= 0.01) {
      return "within 1%";
    }
    if (!ours.isEmpty() && ratio < 1) {
      return "Phaseway's is shorter";
    }
    Set<Long> known =
        IntStream.range(0, network.edgeCount())
            .mapToObj(edge -> RawMap.way(network, edge))
            .collect(Collectors.toSet());
    String cause =
        theirs.getBest().getPathDetails().get("osm_way_id").stream()
            .map(detail -> ((Number) detail.getValue()).longValue())
            .filter(way -> !known.contains(way))
            .map(way -> ": GraphHopper drives " + raw.describe(way))
            .findFirst()
            .orElse(
                movesAnEnd(request, theirs) ? ": GraphHopper moves an end to another road" : "");
    return (ours.isEmpty() ? "only GraphHopper has a route" : "Phaseway's is longer") + cause;
  }

  /** Dijkstra's algorithm over the open turns; empty if there is no route. */
  private List<Integer> route(int from, int to, IntToDoubleFunction cost) {
    record Label(int edge, double cost, Label before) {}
    Queue<Label> queue = new PriorityQueue<>(Comparator.comparingDouble(Label::cost));
    BitSet reached = new BitSet();
    for (int k = network.outStart(from); k < network.outEnd(from); k++) {
      reached.set(network.outEdge(k));
      queue.add(new Label(network.outEdge(k), cost.applyAsDouble(network.outEdge(k)), null));
    }
    while (!queue.isEmpty() && network.to(queue.peek().edge()) != to) {
      Label label = queue.remove();
      for (int turn = network.turnStart(label.edge());
          turn < network.turnEnd(label.edge());
          turn++) {
        int next = network.turnTo(turn);
        if (network.isOpenTurn(turn) && !reached.get(next)) {
          reached.set(next);
          queue.add(new Label(next, label.cost() + cost.applyAsDouble(next), label));
        }
      }
    }
    List<Integer> edges = new ArrayList<>();
    for (Label label = queue.peek(); label != null; label = label.before()) {
      edges.add(0, label.edge());
    }
    return edges;
  }

  private GraphHopper hopper(Path file) {
    CustomModel shortest =
        new CustomModel()
            .addToPriority(Statement.If("!car_access", Statement.Op.MULTIPLY, "0"))
            .addToSpeed(Statement.If("true", Statement.Op.LIMIT, "50"));
    GraphHopper hopper = new GraphHopper();
    hopper.setOSMFile(file.toString()).setGraphHopperLocation(folder.toString());
    hopper.setEncodedValuesString("car_access, osm_way_id");
    hopper.setProfiles(
        new Profile("car").setTurnCostsConfig(TurnCostsConfig.car()).setCustomModel(shortest));
    hopper.setMinNetworkSize(0);
    return hopper.importOrLoad();
  }
}
