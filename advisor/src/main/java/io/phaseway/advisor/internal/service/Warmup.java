package io.phaseway.advisor.internal.service;

import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.streams.internal.intake.HistoryFiles;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.learner.HistoryLog;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Level;

/** Learns the history files before a pipeline gives its first advice. */
public final class Warmup {
  /** How long learners may show no progress, as when other instances hold them and are down. */
  private static final long PATIENCE_MS = 90_000;

  /** A backlog that other instances' live traffic can account for. */
  private static final long FEW = 2000;

  private final Pipeline pipeline;
  private long progress = -1;
  private long progressMs;

  private Warmup(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  /** Returns the number of items that were new, once the model holds them. */
  public static int learn(Pipeline pipeline, HistoryFiles history) {
    Live live = pipeline.live();
    pipeline.awaitEarlierRuns();
    long before = live.totals().get(Count.LESSONS);
    HistoryLog.Taught taught = HistoryLog.teach(pipeline.cluster(), live, history);
    Warmup warmup = new Warmup(pipeline);
    long sentMs = System.currentTimeMillis();
    // With nothing new, an earlier run may still have died before its lessons were learned.
    pipeline
        .health()
        .await(
            () ->
                warmup.stalled()
                    || (live.totals().get(Count.LESSONS) >= before + taught.lessons()
                        && pipeline.lagMeasuredMs() > sentMs
                        && pipeline.lag(Topic.LESSONS) < FEW));
    long refitsDue = live.totals().get(Count.REFITS) + live.totals().get(Level.PENDING_REFITS);
    pipeline.health().await(() -> warmup.stalled() || live.totals().get(Count.REFITS) >= refitsDue);
    long publishedMs = System.currentTimeMillis();
    pipeline.health().await(() -> pipeline.lagMeasuredMs() > publishedMs);
    pipeline.health().await(() -> pipeline.lag(Topic.MODELS) < FEW);
    LearnedGraph seen = live.graph();
    pipeline.health().await(() -> live.models().current() || !live.graph().equals(seen));
    pipeline.health().await(() -> pipeline.lag(Topic.HISTORY) == 0);
    return taught.records();
  }

  private boolean stalled() {
    long wallMs = System.currentTimeMillis();
    long now =
        pipeline.live().totals().get(Count.LESSONS) + pipeline.live().totals().get(Count.REFITS);
    if (now != progress) {
      progress = now;
      progressMs = wallMs;
    }
    return wallMs - progressMs > PATIENCE_MS;
  }
}
