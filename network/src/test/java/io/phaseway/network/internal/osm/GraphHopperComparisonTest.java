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
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.text.ReadOptions;
import java.nio.file.Path;
import java.time.ZoneOffset;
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
 * Shortest routes of a car and a lorry between 200 random pairs of junctions on each real map, so
 * that the two programs' default speeds play no part. Each pair that differs is printed with its
 * likely cause.
 */
class GraphHopperComparisonTest {
  private static final int PAIRS = 200;

  @TempDir Path folder;

  private Network network;
  private RawMap raw;
  private KindRules.State rules;

  /** Monaco has the restrictions; the others are slow, and run with -Dphaseway.allMaps. */
  static Stream<String> maps() {
    return Stream.of(
            "monaco.osm.pbf", "andorra.osm.pbf", "campo-grande.osm.gz", "porto-alegre.osm.pbf")
        .limit(Boolean.getBoolean("phaseway.allMaps") ? 4 : 1);
  }

  @ParameterizedTest
  @MethodSource("maps")
  void routesAreAsLongAsGraphHoppers(String name) throws Exception {
    Path file = Samples.data("osm/" + name);
    network =
        NetworkFiles.read(
                file,
                null,
                Path.of(System.getProperty("phaseway.root"), "examples", "vehicle-kinds.csv"),
                new ReadOptions(ZoneOffset.UTC, null, null, null))
            .network();
    raw = new RawMap(file);
    GraphHopper hopper = hopper(file);
    try {
      for (String kind : List.of("car", "truck")) {
        rules = network.rules().of(network.rules().kind(kind)).untimed();
        Map<String, Integer> outcomes = outcomes(hopper, kind);
        outcomes.forEach(
            (outcome, count) ->
                System.out.println(name + ", " + kind + ": " + count + " " + outcome));
        assertThat(outcomes.get("within 1%") + outcomes.getOrDefault("no route in either", 0))
            .isGreaterThan(PAIRS * 7 / 10);
      }
    } finally {
      hopper.close();
    }
  }

  private Map<String, Integer> outcomes(GraphHopper hopper, String kind) {
    Map<String, Integer> outcomes = new TreeMap<>();
    Random random = new Random(1);
    KindRules.State car = network.rules().of(network.rules().car()).untimed();
    int[] junctions =
        IntStream.range(0, network.edgeCount())
            .filter(edge -> !car.closed(edge))
            .map(network::from)
            .distinct()
            .toArray();
    for (int pair = 0; pair < PAIRS; pair++) {
      int first = random.nextInt(junctions.length);
      int from = junctions[first];
      int to = junctions[(first + 1 + random.nextInt(junctions.length - 1)) % junctions.length];
      GHRequest request =
          new GHRequest(network.y(from), network.x(from), network.y(to), network.x(to));
      request.setProfile(kind).setPathDetails(List.of("osm_way_id")).putHint("instructions", false);
      outcomes.merge(compare(route(from, to), hopper, request), 1, Integer::sum);
    }
    return outcomes;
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
      return "Phaseway's is shorter"
          + (movesAnEnd(request, theirs) ? ": GraphHopper moves an end to another road" : "");
    }
    Set<Long> known =
        IntStream.range(0, network.edgeCount())
            .filter(edge -> !rules.closed(edge))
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

  /** The shortest way over the open turns, by Dijkstra's algorithm; empty if there is none. */
  private List<Integer> route(int from, int to) {
    record Label(int edge, double cost, Label before) {}

    IntToDoubleFunction cost = edge -> network.road(edge).lengthM();
    Queue<Label> queue = new PriorityQueue<>(Comparator.comparingDouble(Label::cost));
    BitSet reached = new BitSet();
    for (int k = network.outStart(from); k < network.outEnd(from); k++) {
      if (!rules.closed(network.outEdge(k))) {
        reached.set(network.outEdge(k));
        queue.add(new Label(network.outEdge(k), cost.applyAsDouble(network.outEdge(k)), null));
      }
    }
    while (!queue.isEmpty() && network.to(queue.peek().edge()) != to) {
      Label label = queue.remove();
      for (int turn = network.turnStart(label.edge());
          turn < network.turnEnd(label.edge());
          turn++) {
        int next = network.turnTo(turn);
        if (network.isOpenTurn(turn)
            && !rules.banned(turn)
            && !rules.closed(next)
            && !reached.get(next)) {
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
    GraphHopper hopper = new GraphHopper();
    hopper.setOSMFile(file.toString()).setGraphHopperLocation(folder.toString());
    hopper.setEncodedValuesString(
        "car_access, osm_way_id, hgv, max_height, max_width, max_length, max_weight, max_weight_except");
    hopper.setProfiles(
        shortest("car", "max_height < 2 || max_width < 1.9")
            .setTurnCostsConfig(TurnCostsConfig.car()),
        shortest(
                "truck",
                "hgv == NO || max_height < 4 || max_width < 2.5 || max_length < 10 || max_weight < 18 && max_weight_except == NONE")
            .setTurnCostsConfig(new TurnCostsConfig(List.of("hgv", "motor_vehicle"))));
    hopper.setMinNetworkSize(0);
    return hopper.importOrLoad();
  }

  private static Profile shortest(String kind, String closed) {
    return new Profile(kind)
        .setCustomModel(
            new CustomModel()
                .addToPriority(Statement.If("!car_access || " + closed, Statement.Op.MULTIPLY, "0"))
                .addToSpeed(Statement.If("true", Statement.Op.LIMIT, "50")));
  }
}
