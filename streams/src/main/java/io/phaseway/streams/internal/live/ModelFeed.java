package io.phaseway.streams.internal.live;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The model, as snapshots of the models topic. A snapshot works its figures out as they are asked
 * for, at the cost of whoever asks, so they are made a few times a second at most.
 */
public final class ModelFeed implements Follower.Reader {
  private static final long GAP_MS = 200;
  private static final long GAP_UNDER_LOAD_MS = 4000;

  /** Advice that is late by more than that gap does not need a model that is newer than it is. */
  private static final long LONGEST_GAP_MS = 15_000;

  private final LiveModel model;
  private final LongSupplier behindMs;
  private final Map<String, byte[]> waiting = new LinkedHashMap<>();
  private volatile LearnedGraph graph;
  private volatile boolean changed;
  private volatile long publishedMs;
  private long snapshotMs;

  /** {@code behindMs} is how far the advisor is behind, or 0 if it keeps up. */
  ModelFeed(LiveModel model, LongSupplier behindMs) {
    this.model = model;
    this.behindMs = behindMs;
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
    changed = true;
    publishedMs = record.timestamp();
    waiting.compute(Topologies.text(record.key()), (key, older) -> record.value());
  }

  @Override
  public void settle(boolean caughtUp) {
    // Not before, since a record may be deleted further on, once its id has another meaning.
    for (String key : caughtUp ? List.copyOf(waiting.keySet()) : List.<String>of()) {
      model.apply(key, requireNonNull(waiting.remove(key)));
    }
    long wallMs = System.currentTimeMillis();
    if (caughtUp && changed && Math.abs(wallMs - snapshotMs) >= gapMs()) {
      graph = model.snapshot();
      snapshotMs = wallMs;
      changed = false;
    }
  }

  private long gapMs() {
    long lateMs = behindMs.getAsLong();
    return lateMs == 0 ? GAP_MS : Math.max(GAP_UNDER_LOAD_MS, Math.min(LONGEST_GAP_MS, lateMs));
  }
}
