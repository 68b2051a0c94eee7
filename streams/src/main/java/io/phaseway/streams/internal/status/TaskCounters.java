package io.phaseway.streams.internal.status;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/**
 * One task's counts. They are stored in the transaction of the work that they count, so a crash
 * neither loses nor doubles any; the store's cache makes that one write for each commit.
 */
@SuppressWarnings("EnumOrdinal") // Counts are stored by position, as their enums say.
public final class TaskCounters {

  private static final int FORMAT = 1;
  private static final Bytes KEY = Bytes.wrap(new byte[1]);
  private static final long REPORT_EVERY_MS = 200;

  private final ProcessorContext<byte[], byte[]> context;
  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] name;
  private final long[] counts = new long[Count.values().length];
  private final long[] rejections = new long[Reason.values().length];
  private @Nullable TaskStatus reported;
  private long reportedMs;

  /** The store that a processor with a tally needs. It also needs the sink of the status topic. */
  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
    return Topologies.store(Topologies.COUNTERS_STORE).withCachingEnabled();
  }

  public TaskCounters(ProcessorContext<byte[], byte[]> context, Role role) {
    this.context = context;
    store = context.getStateStore(Topologies.COUNTERS_STORE);
    name = Topologies.utf8(role.label() + "/" + context.taskId().partition());
    byte[] stored = store.get(KEY);
    if (stored != null) {
      ByteReader in = new ByteReader(stored, FORMAT, "a stored tally");
      for (long[] column : List.of(counts, rejections)) {
        long[] read = new long[in.count()];
        Arrays.setAll(read, unused -> in.longCount());
        System.arraycopy(read, 0, column, 0, Math.min(read.length, column.length));
      }
    }
  }

  public long get(Count count) {
    return counts[count.ordinal()];
  }

  /** Counts; {@link #save} must follow before the processor returns. */
  public void add(Count count, long more) {
    counts[count.ordinal()] += more;
  }

  public void reject(Reason reason) {
    rejections[reason.ordinal()]++;
  }

  public void save() {
    ByteWriter out = new ByteWriter(FORMAT);
    for (long[] column : List.of(counts, rejections)) {
      out.count(column.length);
      for (long value : column) {
        out.count(value);
      }
    }
    store.put(KEY, out.toBytes());
  }

  /** Whether {@link #report} is due. */
  public boolean due(long wallMs) {
    return Math.abs(wallMs - reportedMs) >= REPORT_EVERY_MS;
  }

  /** Tells every instance the counts and these levels, if anything has changed. */
  public void report(
      long wallMs, Map<Level, ? extends Number> levels, FleetClock.@Nullable State clock) {
    reportedMs = wallMs;
    TaskStatus status =
        new TaskStatus(TaskStatus.FORMAT, new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), clock);
    for (Count count : Count.values()) {
      status.counts().put(count.label(), get(count));
    }
    for (Reason reason : Reason.values()) {
      status.rejected().put(reason.code(), rejections[reason.ordinal()]);
    }
    status.counts().values().removeIf(count -> count == 0);
    status.rejected().values().removeIf(count -> count == 0);
    levels.forEach((level, value) -> status.levels().put(level.label(), value.longValue()));
    if (!status.equals(reported)) {
      reported = status;
      Topologies.send(context, Topic.STATUS, name, status.encode());
    }
  }
}
