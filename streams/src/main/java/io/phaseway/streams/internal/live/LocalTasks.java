package io.phaseway.streams.internal.live;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The advisor tasks that run in this process, by partition. They decide which partitions of the
 * policies and the advice it reads. Thread-safe.
 */
public final class LocalTasks {
  /** A rebalance may give a task straight back, and its partitions need not be read again. */
  private static final long LINGER_MS = 5000;

  private final List<Integer> running = new ArrayList<>();
  private final Map<Integer, Long> closedMs = new HashMap<>();

  public synchronized void opened(int task) {
    running.add(task);
  }

  public synchronized void closed(int task) {
    running.remove(Integer.valueOf(task));
    closedMs.put(task, System.currentTimeMillis());
  }

  public synchronized int count() {
    return running.size();
  }

  /** Whether a task here is served by this one of a topic's partitions. */
  public synchronized boolean need(int partition, int partitions) {
    closedMs.values().removeIf(atMs -> Math.abs(System.currentTimeMillis() - atMs) > LINGER_MS);
    return Stream.concat(running.stream(), closedMs.keySet().stream())
        .anyMatch(task -> task % partitions == partition);
  }
}
