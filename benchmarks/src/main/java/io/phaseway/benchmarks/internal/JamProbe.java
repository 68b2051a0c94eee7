package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.streams.internal.kafka.Topic;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Jams an edge ahead of a vehicle that reports nothing, and times how long its advice takes to turn
 * away.
 */
final class JamProbe {
  private static final int WITNESSES = 4;
  private static final long STUCK_MS = 240_000;
  private static final long BUDGET_MS = 600_000;

  /** The destination lies this many rows and columns away, so that there is a way round. */
  private static final int REACH = 10;

  private final Pipeline pipeline;
  private final Network network;
  private final Inbox inbox;
  private final BitSet busy;
  private final RandomGenerator random = new SplittableRandom(3);
  private int probes;

  /** The {@code busy} edges are left alone: the load's own reports would deny a jam there. */
  JamProbe(Pipeline pipeline, Inbox inbox, BitSet busy) {
    this.pipeline = pipeline;
    this.inbox = inbox;
    this.busy = busy;
    network = pipeline.live().network();
  }

  double secondsToTurnAway() {
    String vehicle = "probe-" + ++probes;
    int row = random.nextInt(81 - REACH);
    int column = random.nextInt(81 - REACH);
    long nowMs = pipeline.live().nowMs();
    Event start =
        Event.Start.between(
            nowMs,
            network.requireNode(row + "." + column),
            network.requireNode((row + REACH) + "." + (column + REACH)),
            nowMs + BUDGET_MS);
    pipeline.inlet().publish(Topic.TELEMETRY, List.of(Messages.of(network, vehicle, "t", start)));
    Rig.secondsUntil(() -> inbox.advice(vehicle).path("basis").asText().equals("policy"));
    OptionalInt ahead = route(vehicle).limit(REACH).filter(edge -> !busy.get(edge)).findFirst();
    if (ahead.isEmpty()) {
      return secondsToTurnAway();
    }
    long exitMs = pipeline.live().nowMs();
    long before = System.nanoTime();
    pipeline
        .inlet()
        .publish(
            Topic.TELEMETRY,
            IntStream.range(0, WITNESSES)
                .mapToObj(
                    k ->
                        Messages.of(
                            network,
                            vehicle + "-" + k,
                            "t",
                            new Event.Traversal(ahead.getAsInt(), exitMs - STUCK_MS, exitMs)))
                .toList());
    Rig.secondsUntil(() -> route(vehicle).noneMatch(edge -> edge == ahead.getAsInt()));
    return (System.nanoTime() - before) / 1e9;
  }

  private IntStream route(String vehicle) {
    return Arrays.stream(Inbox.route(inbox.advice(vehicle), network));
  }
}
