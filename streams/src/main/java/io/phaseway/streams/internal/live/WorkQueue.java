package io.phaseway.streams.internal.live;

import io.phaseway.streams.internal.kafka.Threads;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Tasks that are run in turn by threads that give way to advice, and exist only while needed. */
public final class WorkQueue implements Executor {
  private final ThreadPoolExecutor pool;

  private record Queued(Runnable task, long sinceNanos) implements Runnable {
    @Override
    public void run() {
      task.run();
    }
  }

  /** It takes up to half the processors. */
  WorkQueue(String name) {
    int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Threads.yielding(name));
    pool.allowCoreThreadTimeOut(true);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(new Queued(task, System.nanoTime()));
  }

  /** How long the oldest task has been waiting for its turn. */
  public long waitMs() {
    return pool.getQueue().peek() instanceof Queued oldest
        ? (System.nanoTime() - oldest.sinceNanos) / 1_000_000
        : 0;
  }
}
