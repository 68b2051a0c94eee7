package io.phaseway.streams.internal.kafka;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Threads for background work. */
public final class Threads {
  private Threads() {}

  /** Numbered daemon threads. */
  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Thread thread = new Thread(work, name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  /** The same at the lowest priority, which Java heeds only if it is told to. */
  @SuppressWarnings("ThreadPriorityCheck") // Nothing but latency rests on it.
  public static ThreadFactory yielding(String name) {
    ThreadFactory plain = named(name);
    return work -> {
      Thread thread = plain.newThread(work);
      thread.setPriority(Thread.MIN_PRIORITY);
      return thread;
    };
  }

  /** One thread, which exists only while there is work. */
  public static Executor onDemand(String name) {
    return new ThreadPoolExecutor(
        0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name));
  }

  /** Does the work on a thread of its own. */
  public static CompletableFuture<Void> start(String name, Runnable work) {
    return CompletableFuture.runAsync(work, task -> named(name).newThread(task).start());
  }
}
