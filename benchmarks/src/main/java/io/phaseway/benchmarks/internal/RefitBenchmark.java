package io.phaseway.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.learner.Learner;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The warm refit of one edge with three turns in and three out, after a short history and after a
 * long one. A run reads the edge's state, refits its shape by EM, publishes it, takes a snapshot
 * and fits the six transfer matrices.
 */
@State(Scope.Thread)
public class RefitBenchmark implements Benchmark {
  private static final String HUB = "hub";
  private static final int ARMS = 3;
  private static final LearningSettings SETTINGS = LearningSettings.defaults(ZoneOffset.UTC);

  @Param({"1000", "1000000"})
  int traversals;

  private final Network network = junctions();
  private final LiveModel model = new LiveModel(network, SETTINGS);
  private final Map<String, byte[]> records = new HashMap<>();
  private final Map<String, byte[]> states = new HashMap<>();

  @Override
  public String name() {
    return "refit";
  }

  @Override
  public void run(Bench bench) {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(getClass().getName())
        .forks(1)
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true);
    options.warmupIterations(4).warmupTime(TimeValue.seconds(1));
    options.measurementIterations(3).measurementTime(TimeValue.seconds(1));
    try {
      List<Double> timesMs = new ArrayList<>();
      for (RunResult result : new Runner(options.build()).run()) {
        timesMs.add(1000 / result.getPrimaryResult().getScore());
        bench.report(
            "warm refit after " + result.getParams().getParam("traversals") + " traversals",
            timesMs.get(timesMs.size() - 1),
            "ms");
      }
      bench.report("long history over short", timesMs.get(1) / timesMs.get(0), "x");
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed: " + e.getMessage(), e);
    }
  }

  /** Publishes nine tenths of the history, so that the last tenth makes a refit due. */
  @Setup
  public void learn() {
    Learner learner = new Learner(network, SETTINGS);
    RandomGenerator random = new SplittableRandom(1);
    for (int trip = 0; trip < traversals; trip++) {
      int[] route = {1 + random.nextInt(ARMS), 0, 1 + ARMS + random.nextInt(ARMS)};
      Fleets.drive(
          network,
          route,
          trip * (Duration.ofDays(7).toMillis() / traversals),
          random,
          learner::learn);
      if (trip == traversals * 9 / 10) {
        learner.refit(Integer.MAX_VALUE, records::put);
      }
    }
    records.forEach(model::apply);
    learner.drainState(states::put);
  }

  /** Returns the number of matrices fitted. */
  @org.openjdk.jmh.annotations.Benchmark
  public int refit() {
    model.apply(HUB, requireNonNull(records.get(HUB)));
    Learner learner = new Learner(network, SETTINGS);
    learner.restore(HUB, requireNonNull(states.get(HUB)));
    learner.refit(1, model::apply);
    PhGraph graph = model.snapshot();
    int fitted = 0;
    for (int turn = 0; turn < network.turnCount(); turn++) {
      fitted += graph.transfer(turn) == null ? 0 : 1;
    }
    return fitted;
  }

  private static Network junctions() {
    NetworkBuilder builder = new NetworkBuilder();
    builder.edge(HUB, "west", "east", 10);
    IntStream.range(0, ARMS).forEach(arm -> builder.edge("in" + arm, "from" + arm, "west", 10));
    IntStream.range(0, ARMS).forEach(arm -> builder.edge("out" + arm, "east", "to" + arm, 10));
    return builder.build();
  }
}
