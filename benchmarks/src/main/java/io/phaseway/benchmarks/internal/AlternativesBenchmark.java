package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.EdgeQueue;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.alternatives.Alternatives;
import io.phaseway.solver.internal.alternatives.EdgeTimes;
import io.phaseway.solver.internal.alternatives.RouteSpace;
import io.phaseway.solver.internal.alternatives.Sampled;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.policy.Demand;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Sampled alternatives across a map, against one Dijkstra run for each sample. The baseline draws
 * an edge only when it meets it, stops at the destination, and takes as many samples, so that the
 * standard errors are equal; the gap between the two shows what the candidates cost in bias.
 */
final class AlternativesBenchmark implements Benchmark {
  private static final int TRIPS = 9;
  private static final int COMPARED_SAMPLES = 2000;
  private static final double TRIP_S = 1200;
  private static final double NOISE = 0.2;

  @Override
  public String name() {
    return "alternatives";
  }

  @Override
  public void run(Bench bench) {
    PhGraph graph = Models.city(bench.city());
    List<Demand> trips = Models.trips(graph, TRIPS, TRIP_S);
    EdgeTimes noise = new EdgeTimes.Noise(bench.city(), NOISE, false);
    time(bench, "noise 0.2", noise, trips);
    time(bench, "correlated PH-graph", new EdgeTimes.Model(graph, 0), trips);
    double ours = 0;
    double plain = 0;
    double squares = 0;
    double expected = 0;
    for (int k = 0; k < TRIPS; k++) {
      Demand trip = trips.get(k);
      Alternatives answer = sampled(noise, trip, COMPARED_SAMPLES);
      int samples = requireNonNull(answer.sampling()).samples();
      int[] uses = new int[bench.city().edgeCount()];
      ours += Bench.onceMs(() -> sampled(noise, trip, samples));
      plain += Bench.onceMs(() -> count(noise, trip, samples, uses));
      for (int edge = 0; edge < uses.length; edge++) {
        double theirs = (double) uses[edge] / samples;
        double mine = answer.edgeUsage().getOrDefault(bench.city().edgeId(edge), 0.0);
        squares += Math.pow(mine - theirs, 2);
        expected += (mine * (1 - mine) + theirs * (1 - theirs)) / samples;
      }
    }
    bench.report("one Dijkstra run a sample, mean of " + TRIPS + " trips", plain / TRIPS, "ms");
    bench.report("Dijkstra over sampled", plain / ours, "x");
    bench.report(
        "gap in edge usage, over what sampling error alone gives",
        Math.sqrt(squares / expected),
        "x");
  }

  private static void time(Bench bench, String label, EdgeTimes times, List<Demand> trips) {
    double[] timings =
        trips.stream()
            .mapToDouble(trip -> Bench.medianMs(1, () -> sampled(times, trip, 0)))
            .toArray();
    bench.report(label + ": median of " + TRIPS + " trips", Bench.quantile(timings, 0.5), "ms");
    bench.report(label + ": slowest", Bench.quantile(timings, 1), "ms");
    List<Alternatives.Sampling> samplings =
        trips.stream().map(trip -> requireNonNull(sampled(times, trip, 0).sampling())).toList();
    bench.report(
        label + ": mean probability missed",
        samplings.stream()
            .mapToDouble(sampling -> requireNonNull(sampling.missedProbability()))
            .average()
            .orElseThrow(),
        "");
    bench.report(
        label + ": mean candidate edges",
        samplings.stream().mapToInt(Alternatives.Sampling::candidateEdges).average().orElseThrow(),
        "");
  }

  private static Alternatives sampled(EdgeTimes times, Demand trip, int samples) {
    return Sampled.of(
        new RouteSpace(times, Conditions.NONE, trip.node(), trip.destination().node()),
        20,
        samples,
        1);
  }

  private static int[] count(EdgeTimes times, Demand trip, int samples, int[] uses) {
    Network network = times.network();
    Exits exits = Exits.of(network, Conditions.NONE);
    RandomGenerator random = new SplittableRandom(2);
    int[] parents = new int[network.edgeCount()];
    for (int sample = 0; sample < samples; sample++) {
      Arrays.fill(parents, -2);
      EdgeQueue queue = new EdgeQueue();
      for (int edge : exits.from(trip.node(), -1)) {
        parents[edge] = -1;
        queue.push(edge, network.typicalS(edge) * times.draw(edge, 0, random));
      }
      double seconds = queue.topKey();
      int edge = queue.pop();
      while (network.to(edge) != trip.destination().node()) {
        for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
          int next = network.turnTo(turn);
          if (parents[next] == -2 && exits.allows(turn)) {
            parents[next] = edge;
            queue.push(next, seconds + network.typicalS(next) * times.draw(next, 0, random));
          }
        }
        seconds = queue.topKey();
        edge = queue.pop();
      }
      for (; edge >= 0; edge = parents[edge]) {
        uses[edge]++;
      }
    }
    return uses;
  }
}
