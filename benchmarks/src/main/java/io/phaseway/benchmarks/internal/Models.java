package io.phaseway.benchmarks.internal;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.FixedGraph;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.PhaseShape;
import io.phaseway.fitting.internal.model.PhaseType;
import io.phaseway.fitting.internal.model.WrittenGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.policy.Corridor;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Effort;
import io.phaseway.solver.internal.policy.ExpectedTimes;
import io.phaseway.solver.internal.policy.MeanTree;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.solver.internal.search.RouteFinder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The PH-graphs on which the solver is measured. */
final class Models {
  private static final double DELAYED = 0.25;

  /** After a delayed traversal the next is delayed with chance 0.55, after another with 0.15. */
  private static final double[] CARRY_OVER = {0.85, 0.15, 0.45, 0.55};

  private static final long MONDAY_MS = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final long HOUR_MS = 3_600_000;

  /** The Monday after that of {@link #learnedCity}, as prices rise steeply along every route. */
  static final long RUSH_BUILDS_MS = MONDAY_MS + (7 * 24 + 7) * HOUR_MS;

  private Models() {}

  /** A morning of six traversals an edge, which take up to twice as long at eight o'clock. */
  static PhGraph learnedCity(Network network) {
    OfflineModel model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    RandomGenerator random = new SplittableRandom(2);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      double rush = random.nextDouble();
      for (int k = 0; k < 6; k++) {
        double hour = 6 + (k + random.nextDouble()) * 4 / 6;
        double seconds =
            network.typicalS(edge)
                * (1 + rush * Math.exp(-2 * Math.pow(hour - 8, 2)))
                * Math.exp(random.nextGaussian(0.2, 0.3));
        model.learn(
            new Lesson.Passage(
                edge,
                MONDAY_MS + (long) (hour * HOUR_MS),
                seconds,
                true,
                -1,
                0,
                random.nextLong()));
      }
    }
    return model.refresh();
  }

  /** A two-way grid of {@code size}² junctions "row.column", with free-flow times of 6 to 14 s. */
  static Network gridNetwork(int size) {
    RandomGenerator random = new SplittableRandom(size);
    NetworkBuilder builder = new NetworkBuilder();
    for (int line = 0; line < size; line++) {
      for (int block = 0; block + 1 < size; block++) {
        for (String[] ends :
            List.of(
                new String[] {line + "." + block, line + "." + (block + 1)},
                new String[] {block + "." + line, (block + 1) + "." + line})) {
          builder.edge(ends[0] + "-" + ends[1], ends[0], ends[1], random.nextDouble(6, 14));
          builder.edge(ends[1] + "-" + ends[0], ends[1], ends[0], random.nextDouble(6, 14));
        }
      }
    }
    // Blocks of 111 m beside the equator, for vehicles that send positions.
    for (int node = 0; node < size * size; node++) {
      int row = node / size;
      builder.position(row + "." + node % size, 1 + 0.001 * (node % size), 0.001 * row, true);
    }
    return builder.build();
  }

  /** The grid with a quarter of traversals delayed, with the mean and spread of 10 to 40 s. */
  static PhGraph grid(int size) {
    return delayed(gridNetwork(size), edge -> 25);
  }

  /**
   * The grid as the paper would give it: each edge has a four-phase generator of its own, with
   * branches of 6 to 14 s and 25 to 50 s. In a dense one every phase leads to every other, and any
   * may be the first or the last.
   */
  static PhGraph writtenGrid(int size, boolean dense) {
    Network network = gridNetwork(size);
    RandomGenerator random = new SplittableRandom(size);
    double[] initial =
        dense ? new double[] {0.6, 0.15, 0.2, 0.05} : new double[] {1 - DELAYED, 0, DELAYED, 0};
    List<PhaseShape> shapes = new ArrayList<>();
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      double quick = 2 / network.typicalS(edge);
      double slow = 2 / random.nextDouble(25, 50);
      double[][] generator = {
        {-quick, quick, 0, 0}, {0, -quick, 0, 0}, {0, 0, -slow, slow}, {0, 0, 0, -slow}
      };
      for (int from = 0; dense && from < 4; from++) {
        for (int to = 0; to < 4; to++) {
          if (to != from) {
            generator[from][to] =
                0.8 * generator[from][to] - generator[from][from] * random.nextDouble(0.02, 0.05);
          }
        }
      }
      shapes.add(new PhaseShape(new PhaseType(initial, generator), 0));
    }
    return new WrittenGraph(network, shapes, Map.of(), Map.of());
  }

  /** The grid as it is learned from 25 traversals of each edge. */
  static PhGraph learnedGrid(int size) {
    Network network = gridNetwork(size);
    RandomGenerator random = new SplittableRandom(size);
    OfflineModel model = new OfflineModel(network, LearningSettings.defaults(ZoneOffset.UTC));
    for (int trip = 0; trip < network.edgeCount() / 4; trip++) {
      Fleets.drive(
          network, Fleets.walk(network, 100, random), 60_000L * trip, random, model::learn);
    }
    return model.refresh();
  }

  /**
   * A map with a quarter of traversals delayed, by a mean of one to three times the edge's own
   * time.
   */
  static PhGraph city(Network network) {
    RandomGenerator random = new SplittableRandom(1);
    return delayed(network, edge -> network.typicalS(edge) * random.nextDouble(1, 3));
  }

  /** Few phases, which favours the reference solver: two for flowing and eight for delayed. */
  private static PhGraph delayed(Network network, IntToDoubleFunction delayS) {
    FixedGraph.Builder graph = FixedGraph.on(network);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      double freeS = Math.max(0.01, network.typicalS(edge));
      double[] rates = {2 / 0.3, 8 / (0.3 + delayS.applyAsDouble(edge) / freeS)};
      graph
          .shape(
              edge,
              new HyperErlang(0.7, new double[] {1 - DELAYED, DELAYED}, new int[] {2, 8}, rates))
          .level(edge, freeS);
    }
    for (int turn = 0; turn < network.turnCount(); turn++) {
      graph.transfer(turn, CARRY_OVER);
    }
    return graph.build();
  }

  /**
   * The paper's ladder from "start" to "goal": two nodes a rung, each joined to both of the next.
   * Edges have ten phases in two branches.
   */
  static PhGraph ladder(int edges) {
    int rungs = edges / 4;
    NetworkBuilder builder = new NetworkBuilder();
    RandomGenerator random = new SplittableRandom(edges);
    for (int rung = 0; rung <= rungs; rung++) {
      for (int from = 0; from < (rung == 0 ? 1 : 2); from++) {
        for (int to = 0; to < (rung == rungs ? 1 : 2); to++) {
          builder.edge(
              "e" + builder.edgeCount(),
              rung == 0 ? "start" : rung + "." + from,
              rung == rungs ? "goal" : (rung + 1) + "." + to,
              random.nextDouble(9, 11));
        }
      }
    }
    Network network = builder.build();
    FixedGraph.Builder graph = FixedGraph.on(network);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      double[] rates = {5 / random.nextDouble(0.8, 1.2), 5 / random.nextDouble(3, 5)};
      graph
          .shape(
              edge,
              new HyperErlang(0, new double[] {1 - DELAYED, DELAYED}, new int[] {5, 5}, rates))
          .level(edge, network.typicalS(edge));
    }
    for (int turn = 0; turn < network.turnCount(); turn++) {
      graph.transfer(turn, random.nextBoolean() ? CARRY_OVER : null);
    }
    return graph.build();
  }

  /**
   * Least-mean routes of a mean time within the limits, so many to each of as many different
   * destinations.
   */
  static List<int[]> routes(
      PhGraph graph, int destinations, int each, double leastS, double mostS) {
    Network network = graph.network();
    List<Integer> nodes = new ArrayList<>(IntStream.range(0, network.nodeCount()).boxed().toList());
    Random random = new Random(destinations);
    Collections.shuffle(nodes, random);
    List<int[]> routes = new ArrayList<>();
    for (int destination : nodes) {
      MeanTree tree =
          new MeanTree(
              graph, Exits.of(network, Conditions.NONE), Waypoint.junction(destination), 0, 0);
      tree.complete();
      List<int[]> found =
          random
              .ints(200L * each, 0, network.edgeCount())
              .filter(
                  edge ->
                      tree.secondsFrom(edge) >= leastS
                          && tree.secondsFrom(edge) <= mostS
                          && network.from(edge) != destination)
              .limit(each)
              .mapToObj(tree::route)
              .toList();
      if (found.size() == each && routes.addAll(found) && routes.size() == destinations * each) {
        return routes;
      }
    }
    throw new BadInputException(
        "the network is too small for trips of "
            + (long) leastS
            + " s to "
            + destinations
            + " destinations");
  }

  /**
   * Random trips whose least-mean time is within a tenth of {@code seconds}, as demands with a
   * deadline.
   */
  static List<Demand> trips(PhGraph graph, int count, double seconds) {
    Network network = graph.network();
    return routes(graph, count, 1, 0.9 * seconds, 1.1 * seconds).stream()
        .map(route -> demand(network.from(route[0]), network.to(route[route.length - 1])))
        .toList();
  }

  /** The demand of a trip with a deadline, from a standing start. */
  static Demand demand(int origin, int destination) {
    return new Demand("", VehicleKind.CAR, Waypoint.junction(destination), origin, -1, 0, 0, 0);
  }

  /** The least-expected-time policy for every edge that leads to the destination. */
  static ExpectedTimes leastExpected(PhGraph graph, int destination) {
    return ExpectedTimes.solve(whole(graph, destination));
  }

  static Corridor whole(PhGraph graph, int destination) {
    return Corridor.whole(
        new MeanTree(
            graph,
            Exits.of(graph.network(), Conditions.NONE),
            Waypoint.junction(destination),
            0,
            0));
  }

  /** With no lower bound, as for a first question. */
  static Policy solve(PhGraph graph, Demand demand, Effort effort) {
    return solve(graph, demand, effort, new RouteFinder(never -> {}));
  }

  static Policy solve(PhGraph graph, Demand demand, Effort effort, RouteFinder finder) {
    return PolicySolver.solve(graph, Conditions.NONE, List.of(demand), 0, effort, finder);
  }

  /** The policy's on-time chance from the demand's origin. */
  static double chance(PhGraph graph, Demand demand, Policy policy, double budgetS) {
    int[] exits = Exits.of(graph.network(), Conditions.NONE).from(demand.node(), -1);
    return Arrays.stream(exits)
        .map(policy::index)
        .filter(place -> place >= 0)
        .mapToDouble(place -> policy.onTime(place, budgetS))
        .max()
        .orElse(0);
  }

  /**
   * The largest gap between two policies' chances, over budgets of 0.5 to 1.5 times the given one.
   */
  static double gap(PhGraph graph, Demand demand, Policy first, Policy second, double budgetS) {
    return IntStream.rangeClosed(50, 150)
        .mapToDouble(
            percent ->
                Math.abs(
                    chance(graph, demand, first, budgetS * percent / 100)
                        - chance(graph, demand, second, budgetS * percent / 100)))
        .max()
        .orElseThrow();
  }
}
