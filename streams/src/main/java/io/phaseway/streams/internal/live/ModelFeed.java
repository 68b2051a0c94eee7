package io.phaseway.streams.internal.live;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Wiring;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private final Map<String, byte[]> waiting = new LinkedHashMap<>();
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
    changed = true;
    publishedMs = record.timestamp();
    waiting.compute(Wiring.text(record.key()), (key, older) -> record.value());
  }

  @Override
  public void settle(boolean caughtUp) {
    // Not before, since a record may be deleted further on, once its id has another meaning.
    for (String key : caughtUp ? List.copyOf(waiting.keySet()) : List.<String>of()) {
      model.apply(key, requireNonNull(waiting.remove(key)));
    }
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
