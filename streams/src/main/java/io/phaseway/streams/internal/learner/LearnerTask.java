package io.phaseway.streams.internal.learner;

import io.phaseway.fitting.internal.learner.Learner;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.kafka.InputPositions;
import io.phaseway.streams.internal.kafka.Ticker;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Level;
import io.phaseway.streams.internal.status.TaskCounters;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Learns the edges of one partition. Each lesson goes into running statistics at once; refits are
 * coalesced, and get a share of the time.
 */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
public final class LearnerTask implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(LearnerTask.class);
  static final String EDGES = "edges";
  static final String JOURNAL = "journal";
  private static final Duration TICK = Duration.ofMillis(100);

  /** Refits take so much of each tick while lessons keep coming, and all of it once they stop. */
  private static final long REFIT_NANOS = 8_000_000;

  private static final long IDLE_REFIT_NANOS = 100_000_000;
  private static final int REFIT_BATCH = 64;
  private static final long CHECKPOINT_MS = 30_000;
  private static final int CHECKPOINT_LESSONS = 300_000;

  private final Live live;
  private final Learner learner;
  private ProcessorContext<byte[], byte[]> context;
  private KeyValueStore<Bytes, byte[]> edges;
  private Journal journal;
  private TaskCounters tally;
  private InputPositions positions;
  private Ticker ticker;
  private long checkpointMs;
  private long warnedMs;
  private boolean heard;
  private int batch = REFIT_BATCH;

  private LearnerTask(Live live) {
    this.live = live;
    learner = new Learner(live.network(), live.learning());
  }

  public static Topology topology(Function<Topic, String> names, Live live) {
    Topology topology =
        new Topology()
            .addSource(Topologies.SAFE_TIMESTAMP, "lessons", names.apply(Topic.LESSONS))
            .addProcessor("learn", () -> new LearnerTask(live), "lessons")
            .addStateStore(Topologies.store(EDGES), "learn")
            .addStateStore(Topologies.store(JOURNAL).withCachingEnabled(), "learn")
            .addStateStore(TaskCounters.store(), "learn");
    return Topologies.addSinks(topology, "learn", names, Topic.MODELS, Topic.STATUS);
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    edges = context.getStateStore(EDGES);
    tally = new TaskCounters(context, Role.LEARNER);
    positions = new InputPositions(context);
    try (KeyValueIterator<Bytes, byte[]> stored = edges.all()) {
      stored.forEachRemaining(edge -> learner.restore(Topologies.text(edge.key.get()), edge.value));
    }
    journal = new Journal(context.getStateStore(JOURNAL));
    journal.replay(this::learn);
    checkpointMs = context.currentSystemTimeMs();
    ticker = new Ticker(context, TICK, this::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (!positions.advance(context.recordMetadata().orElseThrow())) {
      return;
    }
    if (learn(record.value())) {
      journal.append(record.value());
    }
    tally.add(Count.LESSONS, 1);
    tally.save();
    heard = true;
    ticker.wake();
  }

  private boolean learn(byte[] value) {
    try {
      Lesson lesson = Lesson.decode(live.network(), value);
      if (lesson != null) {
        learner.learn(lesson);
      }
      return lesson != null;
    } catch (NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      failed("A lesson", e);
      return false;
    }
  }

  private boolean tick(long wallMs) {
    boolean busy = heard || learner.pending() > 0;
    if (learner.pending() > 0) {
      refit(heard ? REFIT_NANOS : IDLE_REFIT_NANOS);
    }
    heard = false;
    if (journal.length() >= CHECKPOINT_LESSONS
        || Math.abs(wallMs - checkpointMs) >= CHECKPOINT_MS) {
      learner.drainState((key, state) -> edges.put(Bytes.wrap(Topologies.utf8(key)), state));
      journal.clear();
      checkpointMs = wallMs;
    }
    if (tally.due(wallMs)) {
      tally.report(wallMs, Map.of(Level.PENDING_REFITS, learner.pending()), null);
    }
    return busy;
  }

  private void refit(long budgetNanos) {
    Map<String, byte[]> records = new LinkedHashMap<>();
    long start = System.nanoTime();
    try {
      // One call, sized by the last: a second would be taken for idleness, and bring out every
      // edge.
      learner.refit(batch, records::put);
    } catch (RuntimeException e) {
      failed("A refit", e);
    }
    long tookNanos = Math.max(1, System.nanoTime() - start);
    if (records.size() >= REFIT_BATCH / 4) {
      batch =
          (int)
              Math.max(REFIT_BATCH, Math.min(2L * batch, records.size() * budgetNanos / tookNanos));
    }
    records.forEach(
        (key, value) -> Topologies.send(context, Topic.MODELS, Topologies.utf8(key), value));
    tally.add(Count.REFITS, records.size());
    tally.save();
  }

  private void failed(String what, RuntimeException failure) {
    tally.add(Count.FIT_FAILURES, 1);
    if (Math.abs(context.currentSystemTimeMs() - warnedMs) > CHECKPOINT_MS) {
      warnedMs = context.currentSystemTimeMs();
      LOG.warn("{} failed and was skipped: {}", what, failure.toString());
    }
  }
}
