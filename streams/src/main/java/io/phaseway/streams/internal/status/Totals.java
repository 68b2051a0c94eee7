package io.phaseway.streams.internal.status;

import static java.util.Objects.requireNonNull;

import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The committed counts and levels of all tasks on all instances, read from the status topic. */
public final class Totals implements Follower.Reader {
  private final FleetClock clock;
  private final Map<String, byte[]> unread = new LinkedHashMap<>();
  private final Map<String, TaskStatus> tasks = new ConcurrentHashMap<>();

  /** What the tasks know of fleet time is merged into {@code clock}. */
  public Totals(FleetClock clock) {
    this.clock = clock;
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    unread.put(Topologies.text(record.key()), record.value());
  }

  @Override
  public void settle(boolean caughtUp) {
    for (String task : caughtUp ? List.copyOf(unread.keySet()) : List.<String>of()) {
      TaskStatus status = TaskStatus.decode(requireNonNull(unread.remove(task)));
      tasks.put(task, status);
      if (status.clock() != null) {
        clock.merge(status.clock(), System.currentTimeMillis());
      }
    }
  }

  public long get(Count count) {
    return tasks.values().stream()
        .mapToLong(task -> task.counts().getOrDefault(count.label(), 0L))
        .sum();
  }

  public long get(Level level) {
    return tasks.values().stream()
        .mapToLong(task -> task.levels().getOrDefault(level.label(), 0L))
        .reduce(0, level::combine);
  }

  /** Rejections by the code of their reason; reasons that never arose are left out. */
  public Map<String, Long> rejections() {
    Map<String, Long> sums = new TreeMap<>();
    tasks
        .values()
        .forEach(
            task -> task.rejected().forEach((code, count) -> sums.merge(code, count, Long::sum)));
    return sums;
  }
}
