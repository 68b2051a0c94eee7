package io.phaseway.streams.internal.live;

import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Wiring;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The model, as snapshots of the models topic. A snapshot works its figures out as they are asked
 * for, at the cost of whoever asks, so they are made a few times a second at most.
 */
public final class ModelFeed implements Follower.Reader {
  private static final long GAP_MS = 200;
  private static final long GAP_UNDER_LOAD_MS = 4000;

  private final LiveModel model;
  private final BooleanSupplier underLoad;
  private volatile LearnedGraph graph;
  private volatile boolean changed;
  private volatile long publishedMs;
  private long snapshotMs;

  ModelFeed(LiveModel model, BooleanSupplier underLoad) {
    this.model = model;
    this.underLoad = underLoad;
    graph = model.snapshot();
  }

  public LearnedGraph graph() {
    return graph;
  }

  /** Whether the snapshot holds every record read. */
  public boolean current() {
    return !changed;
  }

  /** When the newest record was published, by the wall clock; 0 before the first. */
  public long publishedMs() {
    return publishedMs;
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() != null) {
      changed = true;
      model.apply(Wiring.text(record.key()), record.value());
      publishedMs = record.timestamp();
    }
  }

  @Override
  public void settle(boolean caughtUp) {
    long wallMs = System.currentTimeMillis();
    if (caughtUp
        && changed
        && Math.abs(wallMs - snapshotMs)
            >= (underLoad.getAsBoolean() ? GAP_UNDER_LOAD_MS : GAP_MS)) {
      graph = model.snapshot();
      snapshotMs = wallMs;
      changed = false;
    }
  }
}
